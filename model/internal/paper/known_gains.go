package paper

import (
	"slices"

	"github.com/fivenines/fivenines/model/internal/cell"
	"github.com/fivenines/fivenines/model/internal/packet"
	"github.com/fivenines/fivenines/model/internal/paper/finite"
	"github.com/fivenines/fivenines/model/internal/sample"
)

// knownGains plans for short blocks, where the base station knows each packet's
// gain before it decides.
type knownGains struct {
	Config
	finite  [sample.MostClasses]*finite.Policy
	regrets []float64 // this phase's, by place in the queue
}

// plan works in two passes, so that the slow steps of several packets overlap
// and are done before the unpredictable choices that depend on them.
func (k *knownGains) plan(phase *cell.Phase, d *cell.Decision, tickets []packet.Ticket) []packet.Ticket {
	queue, pathloss := phase.Queue, phase.Users.Pathloss
	k.regrets = slices.Grow(k.regrets[:0], len(queue))[:len(queue)]
	for place := range queue {
		p := &queue[place]
		plan := k.finite[p.Class%sample.MostClasses].Plan(&p.Gathered, int(p.Round), p.Gain)
		p.Plan, k.regrets[place] = packet.Plan{SNR: plan.SNR, Failure: plan.Failure}, plan.Regret
	}

	// In an outage the deepest fades are dropped, so there the power has no heavy
	// tail to remove. The choice must not look at the gains, or it would bias the mean.
	removeTail := len(queue) <= k.Cell.Capacity || k.inLastRound(queue) <= k.Cell.Capacity
	for place := range queue {
		switch p := &queue[place]; {
		case p.Plan.SNR == 0:
			d.Held = append(d.Held, packet.Ticket(place))
		case !p.InLastRound():
			tickets = append(tickets, RegretTicket(place, k.regrets[place]*pathloss[p.User]))
		default:
			plans := k.finite[p.Class]
			fade, power := cell.Fade{Place: place, Dropped: p.Gain < plans.FadeThreshold()}, 0.0
			if fade.Risk = k.FadeRisk(p, fade.Dropped, true); !fade.Dropped {
				power = float64(p.Plan.SNR * p.Price)
				tickets = append(tickets, LastRoundTicket(place, power))
			}
			if removeTail && k.SmoothsPower(p) {
				fade.Offset = float64(p.Plan.SNR*pathloss[p.User]*plans.MeanInverseGain()) - power
			}
			d.Fades = append(d.Fades, fade)
		}
	}
	return tickets
}

func (k *knownGains) inLastRound(queue []packet.Packet) (packets int) {
	for i := range queue {
		if queue[i].InLastRound() {
			packets++
		}
	}
	return packets
}
