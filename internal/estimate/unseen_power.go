package estimate

import (
	"math"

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
func costlyEvents(s model.Scenario) (events []costlyEvent) {
	if s.Load == 0 {
		return nil
	}
	capacity, blocks := float64(s.Capacity()), float64(s.Blocks)
	residual := portable.Expm1(float64(s.Rate * math.Ln2))
	usualTarget := firstTarget(s, 0)
	add := func(queue, snr float64) {
		events = append(events, costlyEvent{queueExcess(s, queue, usualTarget) / s.Load, snr * residual * typicalPathloss(s)})
	}
	for postponed := 0; postponed <= s.Retransmissions; postponed++ {
		target, queue := firstTarget(s, postponed), float64(float64(postponed)*capacity)
		if s.Access == model.OMA {
			if postponed > 0 {
				add(queue, costAlone(s, target))
			}
			continue
		}
		if postponed > 0 {
			add(queue, costPaired(s, residual, target, firstTarget(s, postponed-1)))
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
	return float64(3*costAlone(s, target)) + 4*max(residual-1/residual, 0)/(target*otherTarget)
}

func typicalPathloss(s model.Scenario) float64 {
	distances := s.Distances
	if s.Placement != model.Explicit {
		middle := (s.MinDistance + s.MaxDistance) / 2
		distances = []float64{s.MinDistance, middle, middle, s.MaxDistance}
	}
	total := 0.0
	for _, d := range distances {
		total += portable.Pow(d, s.PathlossExponent)
	}
	return total / float64(len(distances))
}

// queueExcess estimates how many packets a phase stand beyond that place in the
// queue. It takes the likeliest length of burst, and lets the retransmissions
// under way, two phases' worth, count as packets already waiting.
func queueExcess(s model.Scenario, place, failure float64) float64 {
	capacity, likeliest := float64(s.Capacity()), 0.0
	place -= float64(2 * failure * s.Load * float64(min(s.Retransmissions, 1)))
	for phases := 1.0; phases < 1e5; phases = math.Ceil(phases * 1.2) {
		likeliest = max(likeliest, arrivalTail(s, phases, place+1+float64((phases-1)*capacity)))
		if s.Retransmissions == 0 {
			break // nothing is carried over
		}
	}
	return likeliest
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
