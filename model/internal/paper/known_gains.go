package paper

import (
	"math"
	"slices"

	"github.com/fivenines/fivenines/model/internal/cell"
	"github.com/fivenines/fivenines/model/internal/packet"
	"github.com/fivenines/fivenines/model/internal/paper/finite"
)

// knownGains plans for short blocks, where the base station knows each packet's
// gain before it decides.
type knownGains struct {
	cell     cell.Config
	finite   *finite.Policy
	fadeDrop float64
	regrets  []float64 // this phase's, by place in the queue
}

// plan works in two passes, so that the slow steps of several packets overlap
// and are done before the unpredictable choices that depend on them.
func (k *knownGains) plan(phase *cell.Phase, d *cell.Decision, tickets []packet.Ticket) []packet.Ticket {
	queue, pathloss := phase.Queue, phase.Users.Pathloss
	k.regrets = slices.Grow(k.regrets[:0], len(queue))[:len(queue)]
	for place := range queue {
		p := &queue[place]
		plan := k.finite.Plan(&p.Gathered, int(p.Round), p.Gain)
		p.Plan, k.regrets[place] = packet.Plan{SNR: plan.SNR, Failure: plan.Failure}, plan.Regret
	}

	// In an outage the deepest fades are dropped, so there the power has no heavy
	// tail to remove. The choice must not look at the gains, or it would bias the mean.
	// Nor has it one under a power limit.
	removeTail := (len(queue) <= k.cell.Capacity || k.inLastRound(queue) <= k.cell.Capacity) && math.IsInf(k.cell.MaxPower, 1)
	for place := range queue {
		switch p := &queue[place]; {
		case p.Plan.SNR == 0:
			d.Held = append(d.Held, packet.Ticket(place))
		case p.Round < k.cell.LastRound:
			tickets = append(tickets, RegretTicket(place, k.regrets[place]*pathloss[p.User]))
		default:
			fade, power := cell.Fade{Place: place, Risk: k.fadeDrop, Dropped: p.Gain < k.finite.FadeThreshold()}, 0.0
			if !fade.Dropped {
				power = float64(p.Plan.SNR * p.Price)
				tickets = append(tickets, LastRoundTicket(place, power))
			}
			if removeTail {
				fade.Offset = float64(p.Plan.SNR*pathloss[p.User]*k.finite.MeanInverseGain()) - power
			}
			d.Fades = append(d.Fades, fade)
		}
	}
	return tickets
}

func (k *knownGains) inLastRound(queue []packet.Packet) (packets int) {
	for i := range queue {
		if queue[i].Round == k.cell.LastRound {
			packets++
		}
	}
	return packets
}
