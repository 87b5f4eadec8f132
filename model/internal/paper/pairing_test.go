package paper

import (
	"math"
	"math/bits"
	"slices"
	"testing"

	"github.com/fivenines/fivenines/model/internal/cell"
	"github.com/fivenines/fivenines/model/internal/decode"
	"github.com/fivenines/fivenines/model/internal/matching"
	"github.com/fivenines/fivenines/model/internal/packet"
	"github.com/fivenines/fivenines/model/internal/paper/pairpower"
)

// audited is the policy, with each phase that has pairs set against brute force.
type audited struct {
	*policy
	pricer   *cancellingPricer
	t        *testing.T
	excesses []float64 // of a phase's power over the least that brute force finds
	least    float64
}

func (a *audited) Price(phase *cell.Phase, chosen []packet.Ticket, problem *matching.Problem) error {
	err := a.pricer.Price(phase, chosen, problem)
	if a.allotment.chase {
		forbidFormerPartners(phase.Queue, chosen, problem)
	}
	n, candidates := len(chosen), a.pricer.candidates
	alone, paired := make([]float64, n), make([]float64, n*n)
	for i := range n {
		alone[i] = candidates[i].SNR * candidates[i].Pathloss
		for j := i + 1; j < n; j++ {
			if paired[i*n+j] = math.Inf(1); !math.IsInf(problem.Cost[i*n+j], 1) {
				paired[i*n+j] = bruteForcePair(&candidates[i], &candidates[j])
			}
		}
	}
	a.least = exhaustivePairing(alone, paired, problem.Pairs)
	return err
}

func (a *audited) Pair(chosen []packet.Ticket, i, j int) cell.Pair {
	pair, candidates := a.pricer.Pair(chosen, i, j), a.pricer.candidates
	if !meetsTargets(&candidates[i], &candidates[j], pair.SNRs[0], pair.SNRs[1]) {
		a.t.Errorf("%+v and %+v miss a target", candidates[i], candidates[j])
	}
	return pair
}

func (a *audited) Decide(phase *cell.Phase, d *cell.Decision) error {
	a.least = math.Inf(1)
	err, power := a.policy.Decide(phase, d), 0.0
	for _, pair := range d.Pairs {
		for k, place := range pair.Places {
			power += pair.SNRs[k] * phase.Queue[place].Price
		}
	}
	for _, t := range d.Alone {
		power += phase.Queue[t.Place()].Plan.SNR * phase.Queue[t.Place()].Price
	}
	if !math.IsInf(a.least, 1) {
		a.excesses = append(a.excesses, power/a.least-1)
	}
	return err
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

func auditPhases(t *testing.T, config testCell, phases int) {
	audit := &audited{policy: New(config.Config).(*policy), t: t}
	audit.pricer, audit.allotment.pricer = audit.allotment.pricer.(*cancellingPricer), audit
	for c := newCell(config, 40, audit); len(audit.excesses) < phases; {
		c.Advance()
	}
	lowest, highest := slices.Min(audit.excesses), slices.Max(audit.excesses)
	t.Logf("from %.2g to %.2g over brute force", lowest, highest)
	if max(highest, -lowest) > 1e-3 {
		t.Error("that is more than 0.1%")
	}
}

func TestAPhaseSpendsWhatBruteForceWould(t *testing.T) {
	auditPhases(t, noma(decode.Chase, false, 40, 4, 6, 1e-5), 30)
	auditPhases(t, noma(decode.Incremental, true, 40, 4, 5, 1e-5), 30)
}
