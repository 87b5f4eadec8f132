package pairpower

import (
	"math/rand/v2"
	"testing"
)

// usualPhase has that many new packets, packets postponed once, and retransmissions.
func usualPhase(r *rand.Rand, gamma float64, fresh, postponed, sent int) []Packet {
	packets := make([]Packet, fresh+postponed+sent)
	for i := range packets {
		p := usualPacket(r, gamma, i >= sent)
		if i >= sent+postponed {
			p.Class = 0
		} else if i >= sent {
			p = newPacket(gamma, 1, 0.0215, p.Pathloss)
			p.Class = 1
		}
		p.User = int32(r.IntN(40))
		packets[i] = p
	}
	return packets
}

func BenchmarkPhase(b *testing.B) {
	for _, c := range []struct {
		name                   string
		gamma                  float64
		fresh, postponed, sent int
	}{
		{"rate=2/packets=10", 3, 8, 0, 2}, {"rate=2/packets=20", 3, 12, 5, 3},
		{"rate=1/packets=10", 1, 8, 0, 2}, {"rate=1/packets=20", 1, 12, 5, 3},
	} {
		b.Run(c.name, func(b *testing.B) {
			r := rand.New(rand.NewPCG(1, 2))
			phases := make([][]Packet, 4096)
			for i := range phases {
				phases[i] = usualPhase(r, c.gamma, c.fresh, c.postponed, c.sent)
			}
			n := len(phases[0])
			s, cost, bound := new(Solver), make([]float64, n*n), make([]bool, n*n)
			for phase := 0; b.Loop(); phase++ {
				s.Costs(phases[phase%len(phases)], cost, bound)
				for i := range n / 2 {
					s.SNRs(i, n-1-i)
				}
			}
		})
	}
}
