package finite

import (
	"math/rand/v2"
	"testing"
)

func BenchmarkNewPolicy(b *testing.B) {
	for b.Loop() {
		NewPolicy(paper)
	}
}

// typicalPackets returns the attempts of packets that are never queued.
func typicalPackets(p *Policy, n int) (packets []Packet) {
	rng := rand.New(rand.NewPCG(1, 1))
	for len(packets) < n {
		var s State
		for round := 0; round <= p.retransmissions; round++ {
			gain, distance := rng.ExpFloat64(), 20+100*rng.Float64()
			plan := p.Plan(&s, round, gain)
			if plan.SNR > 0 {
				packets = append(packets, Packet{s, plan, distance * distance / gain, int32(len(packets)), nil})
			}
			if rng.Float64() >= plan.Failure {
				break
			}
			s, _ = p.After(&s, plan.SNR)
		}
	}
	rng.Shuffle(len(packets), func(i, j int) { packets[i], packets[j] = packets[j], packets[i] })
	return packets[:n]
}

func BenchmarkPacket(b *testing.B) {
	const n = 4096
	p, rng := NewPolicy(paper), rand.New(rand.NewPCG(1, 1))
	var gains [n]float64
	var sentOnce [n]State
	for i := range gains {
		gains[i] = rng.ExpFloat64()
		sentOnce[i], _ = p.After(&State{}, 0.5+3*rng.Float64())
	}
	for _, c := range []struct {
		name string
		run  func(i int)
	}{
		{"first_plan", func(i int) { p.Plan(&State{}, 0, gains[i]) }},
		{"second_plan", func(i int) { p.Plan(&sentOnce[i], 1, gains[i]) }},
		{"last_plan", func(i int) { p.Plan(&sentOnce[i], 2, gains[i]) }},
		{"after", func(i int) { p.After(&sentOnce[i], gains[i]) }},
	} {
		b.Run(c.name, func(b *testing.B) {
			for i := 0; b.Loop(); i++ {
				c.run(i % n)
			}
		})
	}
}

func BenchmarkPairs(b *testing.B) {
	const n, phases = 20, 200
	p := NewPolicy(paper)
	packets, solver := typicalPackets(p, n*phases), NewPairSolver(p)
	cost, bound := make([]float64, n*n), make([]bool, n*n)
	b.Run("costs_of_20", func(b *testing.B) {
		for i := 0; b.Loop(); i++ {
			solver.Costs(packets[i%phases*n:][:n], nil, cost, bound)
		}
	})
	b.Run("exact", func(b *testing.B) {
		for i := 0; b.Loop(); i++ {
			if i%100 == 0 {
				solver.Costs(packets[i/100%phases*n:][:n], nil, cost, bound)
			}
			solver.Exact(i%10, 10+i/10%10)
		}
	})
}
