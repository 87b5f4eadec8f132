package paper

import (
	"math"

	"github.com/fivenines/fivenines/model/internal/cell"
	"github.com/fivenines/fivenines/model/internal/matching"
	"github.com/fivenines/fivenines/model/internal/paper/pairpower"
	"github.com/fivenines/fivenines/model/internal/paper/targets"
)

// statistical plans where the base station knows only the channel's statistics.
type statistical struct {
	cell    cell.Config
	targets *targets.Policy

	solver     *pairpower.Solver // nil under OMA
	candidates []pairpower.Packet
}

func newStatistical(c Config) *statistical {
	s := &statistical{cell: c.Cell, targets: c.Targets()}
	if c.Cell.Capacity > c.Cell.Blocks {
		s.solver = new(pairpower.Solver)
	}
	return s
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
			tickets = append(tickets, lastRoundTicket(place, plan.SNR*p.Price))
		default:
			tickets = append(tickets, regretTicket(place, plan.Regret*p.Price))
		}
	}
	return tickets
}

func (s *statistical) Price(phase *cell.Phase, chosen []cell.Ticket, problem *matching.Problem) {
	s.candidates = s.candidates[:0]
	for _, t := range chosen {
		p, class := &phase.Queue[t.Place()], int32(-1)
		if p.NeverSent() {
			class = int32(p.Round)
		}
		s.candidates = append(s.candidates, pairpower.Packet{
			Residual: p.Residual, Zeta: s.cell.Zeta(p), Target: p.Plan.Failure, SNR: p.Plan.SNR,
			Pathloss: p.Price, User: int32(p.User), Class: class,
		})
	}
	s.solver.Costs(s.candidates, problem.Cost, problem.Bound)
	problem.Refiner = s.solver
	if s.cell.Combining == cell.Chase {
		ForbidFormerPartners(phase.Queue, chosen, problem)
	}
}

// ForbidFormerPartners keeps the interference in a packet's copies uncorrelated,
// without which their SINRs would not add up under Chase combining.
func ForbidFormerPartners(queue []cell.Packet, chosen []cell.Ticket, problem *matching.Problem) {
	n := len(chosen)
	for i, t := range chosen {
		p := &queue[t.Place()]
		if p.NeverSent() {
			continue
		}
		for j := range i {
			if p.WasPairedWith(&queue[chosen[j].Place()].Header) {
				problem.Cost[i*n+j], problem.Cost[j*n+i] = math.Inf(1), math.Inf(1)
				problem.Bound[i*n+j], problem.Bound[j*n+i] = false, false
			}
		}
	}
}

func (s *statistical) Pair(chosen []cell.Ticket, i, j int) cell.Pair {
	first, second := s.solver.SNRs(i, j)
	return cell.Pair{Places: [2]int{chosen[i].Place(), chosen[j].Place()}, SNRs: [2]float64{first, second}}
}
