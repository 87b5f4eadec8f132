package finite

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// trial is a packet beside its twin.
type trial struct {
	Packet
	twin twin
}

// drawTrial plays a packet up to a round in which it is sent. Its earlier
// attempts may have been skipped, jammed or boosted by a partner. Extreme trials
// fail whatever the odds, and have gains and distances far from the usual.
func drawTrial(rng *rand.Rand, c Config, p *Policy, extreme bool) trial {
	for {
		t := trial{twin: twin{Config: c}}
		stop := rng.IntN(c.Retransmissions + 1)
		for round := 0; round <= stop; round++ {
			gain, distance := rng.ExpFloat64(), 20+100*rng.Float64()
			if extreme && rng.IntN(2) == 0 {
				gain, distance = logUniform(rng, 1e-6, 45), logUniform(rng, 0.1, 1e5)
			}
			t.Plan, t.Weight = p.Plan(&t.State, round, gain), distance*distance/gain
			if round == stop && t.Plan.SNR > 0 {
				return t
			}
			sinr := t.Plan.SNR * []float64{1, 1, 1, 1, 1, 0, logUniform(rng, 0.05, 1), 1 + rng.Float64()/4}[rng.IntN(8)]
			var failure float64
			t.State, failure = p.After(&t.State, sinr)
			t.twin = t.twin.after(sinr)
			if !extreme && rng.Float64() > failure {
				break
			}
		}
	}
}

// secondIsServed says whether b, decoded after a, meets its OMA error.
func secondIsServed(a, b trial, qa, qb, tolerance float64) bool {
	x, y, w := qa/(1+qb), qb/(1+qa), b.twin
	lost, won := a.twin.failure(x), a.twin.success(x)
	switch want := w.success(b.Plan.SNR); {
	case want < hopeless:
		return qb >= b.Plan.SNR
	case want < 0.5:
		return won*w.success(qb)+lost*w.success(y) >= want*(1-tolerance)
	}
	return won*w.failure(qb)+lost*w.failure(y) <= w.failure(b.Plan.SNR)*(1+tolerance)
}

// bruteForce returns the least summed power with a decoded first.
func bruteForce(a, b trial) float64 {
	sure := leastSuch(a.Plan.SNR, 1e12, func(x float64) bool { return a.twin.failure(x) < 1e-9*b.Plan.Failure })
	possible := leastSuch(a.Plan.SNR, sure, func(x float64) bool { return a.twin.success(x) > 1e-18 })
	var points []float64
	for i := range 61 {
		points = append(points, possible*math.Pow(sure/possible, float64(i)/60))
		if i%4 == 0 {
			points = append(points, a.Plan.SNR*math.Pow(possible/a.Plan.SNR, float64(i)/64))
		}
	}
	slices.Sort(points)
	return minimum(points, func(x float64) float64 {
		served := func(q float64) bool { return secondIsServed(a, b, x*(1+q), q, 0) }
		if !served(1e12) {
			return math.Inf(1)
		}
		q := leastSuch(b.Plan.SNR, 1e12, served)
		return a.Weight*x*(1+q) + b.Weight*q
	})
}

func checkPairs(t *testing.T, rng *rand.Rand, c Config, pairs int) (worst float64) {
	t.Helper()
	p := NewPolicy(c)
	solver := NewPairSolver(p)
	cost, bound := make([]float64, 4), make([]bool, 4)
	for i := range pairs {
		both := [2]trial{drawTrial(rng, c, p, i%2 == 0), drawTrial(rng, c, p, i%2 == 0)}
		both[1].User = 1
		solver.Costs([]Packet{both[0].Packet, both[1].Packet}, cost, bound)
		exact := solver.Exact(1, 0)
		first, second, qa, qb := solver.Solution(0, 1)
		a, b := both[first], both[second]
		power, alone := a.Weight*qa+b.Weight*qb, a.Weight*a.Plan.SNR+b.Weight*b.Plan.SNR
		want := min(bruteForce(a, b), bruteForce(b, a))
		worst = max(worst, power/want-1)
		switch {
		case a.twin.failure(qa/(1+qb)) > a.Plan.Failure*(1+1e-8) || !secondIsServed(a, b, qa, qb, 1e-8):
			t.Errorf("SNRs %v, %v miss an error target\n%+v\n%+v", qa, qb, a, b)
		case !near(power, want, 1e-3):
			t.Errorf("power %v, by brute force %v\n%+v\n%+v", power, want, a, b)
		case !near(alone+exact, power, 5e-4):
			t.Errorf("cost %v, but the solution costs %v", exact, power-alone)
		case !(cost[1] >= 0 && cost[1] <= exact) || cost[1] != cost[2] || (!bound[1] && cost[1] != exact):
			t.Errorf("matrix %v %v against a cost of %v\n%+v\n%+v", cost, bound, exact, a, b)
		}
	}
	return worst
}

func TestPairsAgainstBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, rate := range []float64{0.5, 1, 2} {
		c := paper
		c.Rate = rate
		checkPairs(t, rng, c, 200)
	}
	for i := range 24 {
		c := randomConfig(rng)
		c.Retransmissions = min(i%6, 2)
		checkPairs(t, rng, c, 40)
	}
}
