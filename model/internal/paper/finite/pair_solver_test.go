package finite

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/fivenines/fivenines/model/internal/channel"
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
			gain, distance := channel.NewLaw(max(c.Antennas, 1)).Quantile(rng.Float64()), 20+100*rng.Float64()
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
func secondIsServed(a, b trial, qa, qb, apart, tolerance float64) bool {
	x, y, w := qa*(1+apart*qb)/(1+qb), qb*(1+apart*qa)/(1+qa), b.twin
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
func bruteForce(a, b trial, apart float64) float64 {
	sure := leastSuch(a.Plan.SNR, 1e12, func(x float64) bool { return a.twin.failure(x) < 1e-9*b.Plan.Failure })
	possible := leastSuch(a.Plan.SNR, sure, func(x float64) bool { return a.twin.success(x) > 1e-18 })
	var points []float64
	for x := a.Plan.SNR; x < 0.999*possible; x *= 1.001 * math.Pow(possible/a.Plan.SNR, 0.2) {
		points = append(points, x)
	}
	for i := range 41 {
		points = append(points, possible*math.Pow(sure/possible, float64(i)/40))
	}
	return minimum(points, func(x float64) float64 {
		served := func(q float64) bool { return secondIsServed(a, b, x*(1+q)/(1+apart*q), q, apart, 0) }
		if !served(1e12) {
			return math.Inf(1)
		}
		q := leastSuch(b.Plan.SNR, 1e12, served)
		return a.Weight*x*(1+q)/(1+apart*q) + b.Weight*q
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
		apart := channel.NewLaw(max(c.Antennas, 1)).Separation(rng.Float64())
		solver.Costs([]Packet{both[0].Packet, both[1].Packet}, []float64{apart}, cost, bound)
		exact := solver.Exact(1, 0)
		first, second, qa, qb := solver.Solution(0, 1)
		a, b := both[first], both[second]
		power, alone := a.Weight*qa+b.Weight*qb, a.Weight*a.Plan.SNR+b.Weight*b.Plan.SNR
		want := min(bruteForce(a, b, apart), bruteForce(b, a, apart))
		worst = max(worst, power/want-1)
		switch {
		case a.twin.failure(qa*(1+apart*qb)/(1+qb)) > a.Plan.Failure*(1+1e-8) || !secondIsServed(a, b, qa, qb, apart, 1e-8):
			t.Errorf("SNRs %v, %v miss an error target\n%+v\n%+v", qa, qb, a, b)
		case !near(power, want, 1e-3):
			t.Errorf("power %v, by brute force %v\n%+v\n%+v", power, want, a, b)
		case !near(alone+exact, power, 5e-4):
			t.Errorf("cost %v, but the solution costs %v", exact, power-alone)
		case !(cost[1] >= 0 && cost[1] <= exact && alone+cost[1] <= min(want, power)*(1+1e-9)) || cost[1] != cost[2] || (!bound[1] && cost[1] != exact):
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
		checkPairs(t, rng, c, 120)
	}
	for i := range 18 {
		c := randomConfig(rng)
		c.Retransmissions = min(i%6, 2)
		checkPairs(t, rng, c, 30)
	}
}

func TestPairsAtSeveralAntennasAgainstBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for i := range 16 {
		c := paper
		if i%2 == 1 {
			c = randomConfig(rng)
		}
		c.Antennas = []int{2, 4, 16}[i%3]
		checkPairs(t, rng, c, 40)
	}
}

// A large phase reorders its packets and overflows the solver's memory of pairs.
func TestPairsDoNotDependOnTheRestOfThePhase(t *testing.T) {
	const n = 70
	p := NewPolicy(paper)
	packets, whole, single := typicalPackets(p, n), NewPairSolver(p), NewPairSolver(p)
	for i := range packets {
		packets[i].User = int32(i / 2)
	}
	cost, bound := make([]float64, n*n), make([]bool, n*n)
	whole.Costs(packets, nil, cost, bound)
	for at := range cost {
		i, j := at/n, at%n
		if i/2 == j/2 {
			if !math.IsInf(cost[at], 1) || bound[at] {
				t.Fatalf("packets %d and %d of one user cost %v, bound %v", i, j, cost[at], bound[at])
			}
			continue
		}
		pairCost, pairBound := make([]float64, 4), make([]bool, 4)
		single.Costs([]Packet{packets[i], packets[j]}, nil, pairCost, pairBound)
		first, second, qa, qb := whole.Solution(i, j)
		wantFirst, _, wantA, wantB := single.Solution(0, 1)
		if cost[at] != pairCost[1] || bound[at] != pairBound[1] || whole.Exact(i, j) != single.Exact(0, 1) ||
			first != []int{i, j}[wantFirst] || first+second != i+j || qa != wantA || qb != wantB {
			t.Fatalf("packets %d and %d pair otherwise in company than alone", i, j)
		}
	}
}

func TestCostsAgreeWithSolutions(t *testing.T) { checkCosts(t, rand.New(rand.NewPCG(11, 12)), 16) }

// checkCosts needs no brute force, so it can try many more pairs.
func checkCosts(t *testing.T, rng *rand.Rand, configs int) {
	t.Helper()
	const n = 60
	cost, bound := make([]float64, n*n), make([]bool, n*n)
	for range configs {
		c := randomConfig(rng)
		p := NewPolicy(c)
		packets, solver := make([]Packet, n), NewPairSolver(p)
		for i := range packets {
			packets[i] = drawTrial(rng, c, p, i%2 == 0).Packet
			packets[i].User = int32(i)
		}
		solver.Costs(packets, nil, cost, bound)
		for i := range n {
			for j := range i {
				first, second, qa, qb := solver.Solution(i, j)
				a, b := packets[first], packets[second]
				power, alone := a.Weight*qa+b.Weight*qb, a.Weight*a.Plan.SNR+b.Weight*b.Plan.SNR
				if !(alone+cost[i*n+j] <= power*(1+1e-12)) || !near(alone+solver.Exact(i, j), power, 5e-4) {
					t.Errorf("%+v: bound %v, cost %v, solution %v\n%+v\n%+v", c, cost[i*n+j], solver.Exact(i, j), power-alone, a, b)
				}
			}
		}
	}
}

func TestPhaseDoesNotAllocate(t *testing.T) {
	const n = 40
	p := NewPolicy(paper)
	packets, solver := typicalPackets(p, n), NewPairSolver(p)
	cost, bound := make([]float64, n*n), make([]bool, n*n)
	allocations := testing.AllocsPerRun(5, func() {
		solver.Costs(packets, nil, cost, bound)
		for i := 1; i < n; i++ {
			solver.Exact(i-1, i)
			solver.Solution(i-1, i)
			next, _ := p.After(&State{}, packets[i].Plan.SNR)
			p.Plan(&next, 1+i%2, 1)
		}
		orderedPair{&solver.links[0], &solver.links[1], 0}.scan()
	})
	if allocations > 0 {
		t.Errorf("a phase allocates %v times", allocations)
	}
}
