package paper

import (
	"github.com/fivenines/fivenines/model/internal/cell"
	"github.com/fivenines/fivenines/model/internal/paper/targets"
)

// statistical plans where the base station knows only the channel's statistics.
type statistical struct {
	cell    cell.Config
	targets *targets.Policy
}

func (s *statistical) plan(phase *cell.Phase, d *cell.Decision, tickets []cell.Ticket) []cell.Ticket {
	queue, lastRound, fresh := phase.Queue, s.cell.LastRound, s.targets.New
	for place := range queue {
		p, plan := &queue[place], fresh
		if p.Round > 0 {
			plan = s.targets.Plan(p.History, p.Residual, p.Plan.Failure)
		}
		p.Plan = cell.Plan{SNR: plan.SNR, Failure: plan.Target}
		switch {
		case plan.SNR == 0:
			d.Held = append(d.Held, cell.Ticket(place))
		case p.Round == lastRound:
			tickets = append(tickets, LastRoundTicket(place, plan.SNR*p.Price))
		default:
			tickets = append(tickets, RegretTicket(place, plan.Regret*p.Price))
		}
	}
	return tickets
}
