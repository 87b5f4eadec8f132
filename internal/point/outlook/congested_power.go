package outlook

import (
	"slices"

	"github.com/fivenines/fivenines/internal/base/portable"
	"github.com/fivenines/fivenines/model"
)

// congestedEvents are a packet postponed k times, alone or in a pair, and two such
// packets paired with each other.
func congestedEvents(s model.Scenario, burst float64) (events []CostlyEvent) {
	capacity, blocks := float64(s.Capacity()), float64(s.Blocks)
	residual := fullResidual(s)
	targets := make([]float64, s.Retransmissions+1)
	for postponed := range targets {
		targets[postponed] = chaseTargets(s, postponed)[0]
	}
	backlog := newBacklogTail(s, targets)
	add := func(queue, snr float64) {
		events = append(events, CostlyEvent{min(burst*backlog.queueExceeds(queue)/s.Load, 1), snr * residual * typicalPathloss(s)})
	}
	for postponed, target := range targets {
		queue := float64(float64(postponed) * capacity)
		if s.Access == model.OMA {
			if postponed > 0 {
				add(queue, costAlone(s, target))
			}
			continue
		}
		if postponed > 0 {
			add(queue, costPaired(s, residual, target, targets[postponed-1]))
		}
		if postponed > 0 || s.Access == model.PCNOMA {
			add(queue+blocks, costPaired(s, residual, target, target))
		}
	}
	return events
}

// costAlone is a packet's expected SNR over γ, given its first target.
func costAlone(s model.Scenario, target float64) float64 {
	if s.HARQ == model.FiniteIR { // E[1/z], and a margin for the short block
		return -3 * portable.Log(s.FadeDrop)
	}
	return 1.5 / target
}

// costPaired adds the power that lifts the stronger packet over the error floor,
// which exists where γ > 1.
func costPaired(s model.Scenario, residual, target, otherTarget float64) float64 {
	if s.HARQ == model.FiniteIR {
		return costAlone(s, target) * (2 + residual)
	}
	// The weaker packet also needs room under its own target, unless that is far looser.
	room := 1 + 3*target/otherTarget
	return float64(3*costAlone(s, target)) + room*max(residual-1/residual, 0)/(target*otherTarget)
}

// typicalPathloss is that of a user a third of the way out, since it is the
// near users who are made to wait or to raise their power.
func typicalPathloss(s model.Scenario) float64 {
	distance := s.MinDistance + (s.MaxDistance-s.MinDistance)/3
	if s.Placement == model.Explicit {
		distance = slices.Sorted(slices.Values(s.Distances))[s.Users/3]
	}
	return portable.Pow(distance, s.PathlossExponent)
}
