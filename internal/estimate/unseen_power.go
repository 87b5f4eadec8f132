package estimate

import (
	"math"
	"slices"

	"github.com/fivenines/fivenines/internal/portable"
	"github.com/fivenines/fivenines/model"
)

// costlyEvent is a way in which congestion makes a packet far dearer than usual.
// Both figures are rough and err on the high side.
type costlyEvent struct {
	perPacket float64 // how often it happens
	power     float64 // what it costs, in units of σ²
}

// costlyEvents lists them for a scenario: a packet postponed k times, alone or
// in a pair, and two such packets paired with each other.
func costlyEvents(s model.Scenario, burst float64) (events []costlyEvent) {
	if s.Load == 0 {
		return nil
	}
	capacity, blocks := float64(s.Capacity()), float64(s.Blocks)
	residual := portable.Expm1(float64(s.Rate * math.Ln2))
	targets := make([]float64, s.Retransmissions+1)
	for postponed := range targets {
		targets[postponed] = firstTarget(s, postponed)
	}
	backlog := newBacklogTail(s, targets)
	add := func(queue, snr float64) {
		events = append(events, costlyEvent{min(burst*backlog.queueExceeds(queue)/s.Load, 1), snr * residual * typicalPathloss(s)})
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

// firstTarget is that of Chase combining, which is close enough for every mode.
func firstTarget(s model.Scenario, postponed int) float64 {
	s.HARQ = model.CC
	s.Retransmissions -= postponed
	targets, err := model.Targets(s)
	if err != nil {
		return s.TargetBLER
	}
	return targets[0]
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

// unseenPower is how much the mean power of a packet could owe to events that a
// plain run of that many packets has missed: a few more bursts of each kind, but
// no more than all that the kind is worth.
func unseenPower(events []costlyEvent, burst, packets, z float64) (power float64) {
	missed := skewedArm(0, burst/packets, z)
	for _, e := range events {
		power += float64(e.power * min(e.perPacket, missed))
	}
	return power
}

// rareVariance is the variance that the rare events add to the mean power of that
// many packets, seen or not. Splitting removes nearly all of it.
func rareVariance(events []costlyEvent, burst, packets float64) (variance float64) {
	const rare = 0.01
	for _, e := range events {
		if e.perPacket < rare {
			variance += e.power * e.power * e.perPacket * burst / packets
		}
	}
	return variance
}
