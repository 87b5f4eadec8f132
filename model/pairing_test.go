package model

import (
	"math"
	"math/bits"
	"testing"

	"github.com/fivenines/fivenines/model/internal/matching"
	"github.com/fivenines/fivenines/model/internal/paper/pairpower"
)

// auditedLink notes, for each phase, the least power that brute force finds for
// the chosen packets, and checks each pair that is then sent.
type auditedLink struct {
	*statisticalLink
	t     *testing.T
	least float64
}

func (l *auditedLink) pairCosts(c *cell, chosen []request, problem *matching.Problem) {
	l.statisticalLink.pairCosts(c, chosen, problem)
	n := len(chosen)
	alone, paired := make([]float64, n), make([]float64, n*n)
	for i := range n {
		alone[i] = l.candidates[i].SNR * l.candidates[i].Pathloss
		for j := i + 1; j < n; j++ {
			if paired[i*n+j] = math.Inf(1); !math.IsInf(problem.Cost[i*n+j], 1) {
				paired[i*n+j] = bruteForcePair(&l.candidates[i], &l.candidates[j])
			}
		}
	}
	l.least = exhaustivePairing(alone, paired, problem.Pairs)
}

func (l *auditedLink) sendPair(c *cell, chosen []request, i, j int) {
	if snrI, snrJ := l.solver.SNRs(i, j); !meetsTargets(&l.candidates[i], &l.candidates[j], snrI, snrJ) {
		l.t.Errorf("%+v and %+v miss a target", l.candidates[i], l.candidates[j])
	}
	l.statisticalLink.sendPair(c, chosen, i, j)
}

func meetsTargets(a, b *pairpower.Packet, snrA, snrB float64) bool {
	const rounding = 1 + 1e-9
	return pairpower.Failure(a, b, snrA, snrB) <= a.Target*rounding && pairpower.Failure(b, a, snrB, snrA) <= b.Target*rounding
}

// bruteForcePair scans the ratio of the two SNRs, finer and finer around the best
// on each side, and bisects for the least scale at each.
func bruteForcePair(a, b *pairpower.Packet) float64 {
	powerAt := func(logRatio float64) float64 {
		snrA, snrB := a.SNR*max(math.Exp(logRatio), 1), b.SNR*max(math.Exp(-logRatio), 1)
		low, high := 0.0, 12.0
		if !meetsTargets(a, b, snrA*math.Exp(high), snrB*math.Exp(high)) {
			return math.Inf(1)
		}
		for range 20 {
			if scale := math.Exp((low + high) / 2); meetsTargets(a, b, snrA*scale, snrB*scale) {
				high = (low + high) / 2
			} else {
				low = (low + high) / 2
			}
		}
		return math.Exp(high) * (snrA*a.Pathloss + snrB*b.Pathloss)
	}
	least := math.Inf(1)
	for _, best := range []float64{-8, 8} {
		power := math.Inf(1)
		for step, reach := 0.4, 20; step > 1e-4; step, reach = step/4, 4 {
			centre := best
			for k := -reach; k <= reach; k++ {
				if p := powerAt(centre + float64(k)*step); p < power {
					power, best = p, centre+float64(k)*step
				}
			}
		}
		least = min(least, power)
	}
	return least
}

// exhaustivePairing tries every way to make that many pairs.
func exhaustivePairing(alone, paired []float64, pairs int) float64 {
	n, known := len(alone), map[[2]int]float64{}
	var rest func(left, pairs int) float64
	rest = func(left, pairs int) float64 {
		if 2*pairs > bits.OnesCount(uint(left)) {
			return math.Inf(1)
		}
		least, seen := known[[2]int{left, pairs}]
		if seen || left == 0 {
			return least
		}
		i := bits.TrailingZeros(uint(left))
		least = alone[i] + rest(left&^(1<<i), pairs)
		for j := i + 1; j < n && pairs > 0; j++ {
			if left>>j&1 == 1 {
				least = min(least, paired[i*n+j]+rest(left&^(1<<i|1<<j), pairs-1))
			}
		}
		known[[2]int{left, pairs}] = least
		return least
	}
	return rest(1<<n-1, pairs)
}

func auditPhases(t *testing.T, s Scenario, phases int) {
	sim := newSimulator(s)
	sim.begin(replication{seed: 1})
	c, audited := sim.trunk, 0
	audit := &auditedLink{statisticalLink: newStatisticalLink(s), t: t}
	c.link = audit
	var lowest, highest float64
	for audited < phases {
		c.tally.reset()
		audit.least = math.Inf(1)
		c.phase(sim.arrivals.Draw(&c.traffic))
		if !math.IsInf(audit.least, 1) {
			excess := c.tally.total(c.users).Power/audit.least - 1
			audited, lowest, highest = audited+1, min(lowest, excess), max(highest, excess)
		}
	}
	t.Logf("%s %s at load %g: from %.2g to %.2g over brute force", s.HARQ, s.Access, s.Load, lowest, highest)
	if max(highest, -lowest) > 1e-3 {
		t.Error("that is more than 0.1%")
	}
}

func TestAPhaseSpendsWhatBruteForceWould(t *testing.T) {
	for _, s := range []Scenario{scenarioOf(CC, PCNOMA, 6), scenarioOf(IR, RCNOMA, 5)} {
		s.Blocks = 4
		auditPhases(t, s, 30)
	}
}
