package targets

import (
	"math"

	"github.com/fivenines/fivenines/internal/base/portable"
)

// incremental returns the target of the next attempt that minimises the
// expected SNR under incremental redundancy, and that SNR over γ. It integrates
// the paper's recursion as it stands, so its work grows steeply with rounds.
func (f fading) incremental(residual, budget float64, rounds int) (target, cost float64) {
	if rounds == 1 {
		return budget, f.snrPerResidual(budget)
	}
	failures := f.failedAttempts(residual)
	return bestTarget(func(target float64) float64 {
		snr, later := f.snrPerResidual(target), 0.0
		if target >= 1 {
			return 0
		}
		laterCost := f.snrPerResidual(budget / target)
		for _, x := range failures {
			if rounds > 2 {
				_, laterCost = f.incremental(x.left*residual, budget/target, rounds-1)
			}
			later += float64(x.weight * f.Density(x.received/snr) * x.left * laterCost)
		}
		return snr + later/snr
	}, budget, loosestTarget)
}

// failedAttempt is a quadrature node over the SINRs x < γ, in units of γ.
type failedAttempt struct{ received, left, weight float64 }

// failedAttempts spaces the nodes evenly in ln(1 + x), which removes the pole
// of the new residual (γ − x)/(1 + x) and does not cancel as γ → 0.
func (f fading) failedAttempts(residual float64) []failedAttempt {
	span := portable.Log1p(residual)
	nodes := quadratures[min(f.Antennas(), 2)-1]
	failures := make([]failedAttempt, len(nodes))
	for i, s := range nodes {
		x := portable.Expm1(float64(s.at * span))
		failures[i] = failedAttempt{x / residual, (1 - x/residual) / (1 + x), s.weight * span * (1 + x) / residual}
	}
	return failures
}

const secondRoundSteps = 256

// secondRound tabulates the one plan that depends on γ: after a failed first
// attempt, with two rounds left. Its steps are even in √γ.
type secondRound struct {
	fading
	budget, fullResidual float64
	table                [secondRoundSteps + 2]choice
}

func (f fading) newSecondRound(fullResidual, budget float64) *secondRound {
	r := &secondRound{fading: f, budget: budget, fullResidual: fullResidual}
	for i := range r.table {
		root := float64(i) / secondRoundSteps
		target, cost := f.incremental(max(fullResidual*root*root, leastResidual), budget, 2)
		r.table[i] = choice{target: target, regret: max(f.snrPerResidual(budget)-cost, 0)}
	}
	return r
}

// choose interpolates the target, and derives the SNR from it exactly.
func (r *secondRound) choose(residual float64) choice {
	position := float64(math.Sqrt(residual/r.fullResidual) * secondRoundSteps)
	i := int(position)
	fraction, below, above := position-float64(i), &r.table[i], &r.table[i+1]
	target := below.target + float64(fraction*(above.target-below.target))
	var snr float64
	if r.Antennas() == 1 && target < 1 { // snrPerResidual, spelt out for speed
		snr = 1 / -portable.Log1p(-target)
	} else {
		snr = r.snrPerResidual(target)
	}
	return choice{target, snr, below.regret + float64(fraction*(above.regret-below.regret))}
}
