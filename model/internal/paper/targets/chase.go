package targets

import (
	"slices"

	"github.com/fivenines/fivenines/internal/base/portable"
)

// Chase returns the error targets of the rounds that remain which minimise the
// expected SNR under Chase combining, and that SNR over γ. By the paper's
// Theorem 1 neither depends on γ. The targets multiply to the budget. With a
// loose budget it is cheapest to leave the last rounds unused: their target is 1.
func (f fading) Chase(budget float64, rounds int) (targets []float64, cost float64) {
	for used := 1; used <= rounds; used++ {
		candidate := f.splitBudget(budget, used)
		if c := f.chaseCost(candidate); used == 1 || c < cost {
			targets, cost = candidate, c
		}
	}
	return append(targets, slices.Repeat([]float64{1}, rounds-len(targets))...), cost
}

// splitBudget starts from equal targets and trades between neighbouring rounds
// until nothing is gained (coordinate descent).
func (f fading) splitBudget(budget float64, rounds int) []float64 {
	if rounds == 1 {
		return []float64{budget}
	}
	targets := slices.Repeat([]float64{portable.Pow(budget, 1/float64(rounds))}, rounds)
	for cost, gained := f.chaseCost(targets), true; gained; {
		for i := range rounds - 1 {
			shared, later := targets[i]*targets[i+1], f.chaseCost(targets[i+2:])
			if shared >= loosestTarget*loosestTarget {
				continue
			}
			targets[i], _ = bestTarget(func(target float64) float64 {
				return f.chaseStep(target, f.chaseStep(shared/target, later))
			}, shared/loosestTarget, loosestTarget)
			targets[i+1] = shared / targets[i]
		}
		before := cost
		cost = f.chaseCost(targets)
		gained = cost < before*(1-1e-14)
	}
	return targets
}

func (f fading) chaseCost(targets []float64) (cost float64) {
	for _, target := range slices.Backward(targets) {
		cost = f.chaseStep(target, cost)
	}
	return cost
}

// chaseStep is an attempt's SNR plus the later cost of the share of γ that it
// is expected to leave.
func (f fading) chaseStep(target, later float64) float64 {
	snr := f.snrPerResidual(target)
	if f.Antennas() > 1 && target < 1 {
		return snr + float64(f.Shortfall(1/snr)*later)
	}
	left := 1 - float64(target*snr)
	if target < 1e-4 { // where that difference cancels
		left = float64(target * (0.5 + target/12))
	}
	return snr + float64(left*later)
}
