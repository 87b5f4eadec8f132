// Package outlook is what theory says of the rare events of the paper's cell.
package outlook

import (
	"math"

	"github.com/fivenines/fivenines/internal/base/portable"
	"github.com/fivenines/fivenines/model"
)

// Outlook is what theory says of a scenario's rare, costly packets. Its figures
// are rough and err on the high side. They only ever widen an interval.
type Outlook struct {
	Targets   []float64
	Congested []CostlyEvent // in units of σ²
	Late      []CostlyEvent // in units of the mean power
}

// CostlyEvent is a way in which a packet comes to cost far more than usual.
type CostlyEvent struct {
	perPacket float64 // how often it happens
	power     float64
}

func New(s model.Scenario, burst float64) Outlook {
	o := Outlook{Targets: chaseTargets(s, 0)}
	if s.Load > 0 {
		o.Congested = congestedEvents(s, burst)
	}
	if s.Load > 0 && s.HARQ != model.FiniteIR {
		o.Late = lateEvents(s, o.Targets)
	}
	return o
}

// chaseTargets are those of a packet postponed that often under Chase combining,
// which are close enough for every mode.
func chaseTargets(s model.Scenario, postponed int) []float64 {
	s.HARQ = model.CC
	s.Retransmissions -= postponed
	targets, err := model.Targets(s)
	if err != nil {
		return []float64{s.TargetBLER}
	}
	return targets
}

func fullResidual(s model.Scenario) float64 { return portable.Expm1(float64(s.Rate * math.Ln2)) }

// lateEvents are packets that fail their way to a late round. The optimal targets
// make those rare and dear, so that each round keeps a fair share of the mean.
func lateEvents(s model.Scenario, targets []float64) (events []CostlyEvent) {
	const unevenness = 2 // of the residual SNR and the path loss among such packets
	var reach, cost []float64
	reached, left := 1.0, 1.0
	for _, target := range targets {
		if target >= 1 {
			break
		}
		snr := -1 / portable.Log1p(-target)
		reach, cost = append(reach, reached), append(cost, float64(left*snr))
		reached, left = reached*target, left*max(1-float64(target*snr), target/2)
	}
	add := func(perPacket, share float64) {
		events = append(events, CostlyEvent{perPacket / unevenness, share * unevenness / perPacket})
	}
	for round := 1; round < len(reach); round++ {
		add(reach[round], cost[round]/cost[0]) // a run that misses them has seen little else
	}
	if s.Access != model.RCNOMA || s.Rate <= 1 {
		return events
	}
	// Above the error floor a pair costs the inverse of both targets, so two late
	// packets matter too. They are paired only where few new ones offer a way out,
	// and under Chase combining their stored copies mostly cancel the floor.
	forced := float64(0.2*s.Load*(1+s.Load)) * portable.Exp(-s.Load)
	share := min(float64(2*(1+s.Load))*portable.Exp(-s.Load), 1) / float64(len(reach)*len(reach))
	if s.HARQ == model.CC {
		share /= 1 + fullResidual(s)
	}
	for i := 1; i < len(reach) && forced > 0; i++ {
		for j := 1; j < len(reach); j++ {
			add(forced*reach[i]*reach[j], share)
		}
	}
	return events
}

// UnseenCost is how much a packet's mean power could owe to events of which a run
// may have missed that many a packet, but no more than all that each is worth.
func UnseenCost(events []CostlyEvent, missed float64) (power float64) {
	for _, e := range events {
		if e.perPacket > 1e-200 {
			power += float64(e.power * min(e.perPacket, missed))
		}
	}
	return power
}

// RareVariance is the variance that the rare events add to the mean power of that
// many packets, seen or not. Splitting removes nearly all of it.
func RareVariance(events []CostlyEvent, burst, packets float64) (variance float64) {
	const rare = 0.01
	for _, e := range events {
		if e.perPacket < rare {
			variance += e.power * e.power * e.perPacket * burst / packets
		}
	}
	return variance
}
