package paper

import (
	"slices"

	"github.com/fivenines/fivenines/model/internal/cell"
	"github.com/fivenines/fivenines/model/internal/packet"
	"github.com/fivenines/fivenines/model/internal/paper/targets"
	"github.com/fivenines/fivenines/model/internal/sample"
)

// statistical plans where the base station knows only the channel's statistics.
type statistical struct {
	targets      [sample.MostClasses]*targets.Policy
	proportional bool
}

func newStatistical(c Config) *statistical {
	s := &statistical{targets: c.Targets()}
	s.proportional = !slices.ContainsFunc(s.targets[:len(c.Cell.Links)], func(t *targets.Policy) bool { return !t.Proportional() })
	return s
}

func (s *statistical) plan(phase *cell.Phase, d *cell.Decision, tickets []packet.Ticket) []packet.Ticket {
	queue := phase.Queue
	if s.proportional && s.planByTable(queue, tickets[:len(queue)]) {
		return tickets[:len(queue)]
	}
	place := 0
	for ; place < len(queue) && queue[place].Round > 0; place++ {
		p := &queue[place]
		plans := s.targets[p.Class%sample.MostClasses]
		plan := plans.Scaled(p.History, p.Residual)
		if !p.NeverSent() {
			plan = plans.Plan(p.History, p.Residual, p.Plan.Failure)
		}
		p.Plan.SNR, p.Plan.Failure = plan.SNR, plan.Target
		switch {
		case !(plan.SNR > 0):
			d.Held = append(d.Held, packet.Ticket(place))
		case p.InLastRound():
			tickets = append(tickets, LastRoundTicket(place, plan.SNR*p.Price))
		default:
			tickets = append(tickets, RegretTicket(place, plan.Regret*p.Price))
		}
	}
	from := len(tickets)
	tickets = tickets[:from+len(queue)-place]
	s.planNew(queue[place:], place, tickets[from:])
	return tickets
}

// planNew plans the new packets, which lie from some place on and are never held.
//
//go:noinline
func (s *statistical) planNew(queue []packet.Packet, from int, tickets []packet.Ticket) {
	tickets = tickets[:len(queue)]
	for i := range queue {
		p := &queue[i]
		plan := &s.targets[p.Class%sample.MostClasses].New
		p.Plan.SNR, p.Plan.Failure, tickets[i] = plan.SNR, plan.Target, RegretTicket(from+i, plan.Regret*p.Price)
		if p.Last == 0 {
			tickets[i] = LastRoundTicket(from+i, plan.SNR*p.Price)
		}
	}
}

// planByTable plans the packets without a call or a branch. It serves
// where the history alone decides, and reports false if some packet is to be held.
//
//go:noinline
func (s *statistical) planByTable(queue []packet.Packet, tickets []packet.Ticket) bool {
	sendable := true
	tickets = tickets[:len(queue)]
	for i := range queue {
		p := &queue[i]
		plan := s.targets[p.Class%sample.MostClasses].Scaled(p.History, p.Residual)
		if p.Plan.SNR, p.Plan.Failure = plan.SNR, plan.Target; plan.SNR == 0 {
			sendable = false
		}
		ticket, last := RegretTicket(i, plan.Regret*p.Price), LastRoundTicket(i, plan.SNR*p.Price)
		if p.InLastRound() {
			ticket = last
		}
		tickets[i] = ticket
	}
	return sendable
}
