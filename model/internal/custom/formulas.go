package custom

import (
	"fmt"
	"math"
	"slices"

	"github.com/fivenines/fivenines/internal/point/formula"
	"github.com/fivenines/fivenines/model/internal/cell"
	"github.com/fivenines/fivenines/model/internal/packet"
	"github.com/fivenines/fivenines/model/internal/paper"
)

// formulas is a policy that works out a program for each waiting packet.
type formulas struct {
	*Link
	program   formula.Program
	machine   *formula.Machine
	results   [len(formula.Names)]int // their registers
	reads     formula.Slots           // the packets' variables that some formula uses
	allotment *paper.Allotment

	papers          []packet.Plan // the paper's for this phase, if any formula needs them
	regrets         []float64
	needsPaper      bool
	latest          [][4]remembered // by user and attempts
	tickets, places []packet.Ticket
	ranking         ranking
}

// NewFormulas returns the policy of a program, for use by one goroutine.
func NewFormulas(c paper.Config, program formula.Program, users int) cell.Policy {
	f := &formulas{Link: NewLink(c), program: program, machine: formula.NewMachine(), latest: make([][4]remembered, users)}
	if c.Cell.GrantFree {
		f.program = formula.Program{formula.PowerDBm: program[formula.PowerDBm]}
		program = f.program
	}
	for i, n := range program[:formula.PairCost] {
		if n != nil {
			f.results[i], f.reads = f.machine.Add(n), f.reads|n.Reads()
		}
	}
	paired := program[formula.PairCost].Reads()
	f.reads = (f.reads | paired | paired>>formula.PacketVariableCount) & (1<<formula.SNRDB - 1)
	if c.Cell.GrantFree {
		return f
	}
	f.needsPaper = program.NeedsPaper()
	admit := paper.Admit
	if program[formula.Priority] != nil {
		admit = f.ranking.admit
	}
	f.allotment = paper.NewAllotment(c, f.newPricer(c), admit)
	return f
}

// Machine returns the machine of a policy in formulas, whose registers hold the values of
// the latest phase. It is nil for other policies.
func Machine(p cell.Policy) *formula.Machine {
	if f, ok := p.(*formulas); ok {
		return f.machine
	}
	return nil
}

func (f *formulas) result(which int) []float64 {
	if f.program[which] == nil {
		return nil
	}
	return f.machine.Register(f.results[which])
}

func (f *formulas) Decide(phase *cell.Phase, d *cell.Decision) error {
	if len(phase.Queue) == 0 {
		return nil
	}
	f.fill(phase)
	f.machine.Run()
	if f.Cell.GrantFree {
		return f.powerCopies(phase)
	}
	if !f.claimAll() {
		if err := f.claim(phase, d); err != nil {
			return err
		}
	}
	powers := f.result(formula.PowerDBm)
	if f.program[formula.Priority] == nil {
		f.planPowers(phase.Queue, f.tickets, powers)
		f.rankAsThePaper(phase.Queue)
		paper.Rank(phase, d, f.tickets)
		d.Alone, d.Denied = paper.Admit(f.tickets, f.Cell.Capacity)
	} else {
		f.ranking.priorities, f.ranking.sampler = f.result(formula.Priority), phase.Sampler
		if phase.Ranked {
			d.Rank(phase, f.tickets, func(t packet.Ticket) float64 { return f.ranking.priorities[t.Place()] })
		}
		d.Alone, d.Denied = f.ranking.admit(f.tickets, f.Cell.Capacity)
		f.planPowers(phase.Queue, d.Alone, powers)
	}
	return f.allotment.Allot(phase, d)
}

// claim checks the formulas' results, and gives a ticket to each packet that asks for
// a block. It plans them too, unless their power is given: that can wait for admission.
func (f *formulas) claim(phase *cell.Phase, d *cell.Decision) error {
	send, priorities := f.result(formula.Send), f.result(formula.Priority)
	targets, powers := f.result(formula.Target), f.result(formula.PowerDBm)
	tickets := slices.Grow(f.tickets[:0], len(phase.Queue))
	for place := range phase.Queue {
		p, asks := &phase.Queue[place], false
		switch {
		case send != nil && send[place] == 0:
		case send != nil && send[place] != 1:
			return f.fault(phase, formula.Send, place, "true or false")
		case powers != nil && !(powers[place] <= MostDBm):
			return f.fault(phase, formula.PowerDBm, place, fmt.Sprintf("a power up to %d dBm", MostDBm))
		case powers != nil: // −Inf is the paper's, for a packet that it would not send
			asks = powers[place] > math.Inf(-1)
		case targets == nil || f.needsPaper && targets[place] == f.papers[place].Failure:
			p.Plan = f.papers[place]
			asks = p.Plan.SNR > 0
		case !(targets[place] >= LeastTarget && targets[place] <= 1):
			return f.fault(phase, formula.Target, place, fmt.Sprintf("a probability from %g to 1", LeastTarget))
		default:
			p.Plan = f.ForTarget(p, targets[place])
			asks = p.Plan.SNR > 0
		}
		switch {
		case !asks:
			d.Held = append(d.Held, packet.Ticket(place))
		case f.knowsGains && powers == nil && !f.clearsFade(phase, place, d):
		case priorities != nil && math.IsNaN(priorities[place]):
			return f.fault(phase, formula.Priority, place, "a number")
		default:
			tickets = append(tickets, packet.Ticket(place))
		}
	}
	f.tickets = tickets
	return nil
}

func (f *formulas) rankAsThePaper(queue []packet.Packet) {
	for i, t := range f.tickets {
		if p := &queue[t]; p.InLastRound() {
			f.tickets[i] = paper.LastRoundTicket(t.Place(), p.Plan.SNR*p.Price)
		} else {
			f.tickets[i] = paper.RegretTicket(t.Place(), f.regrets[t])
		}
	}
}

// clearsFade settles a packet under the fade threshold, and reports whether it is
// over it. As far as its SNR was chosen without a look at the gain, fade drops and
// the mean of 1/gain are counted in expectation, as the paper's policy does.
func (f *formulas) clearsFade(phase *cell.Phase, place int, d *cell.Decision) bool {
	p := &phase.Queue[place]
	plans := f.finite[p.Class]
	clears, last := p.Gain >= plans.FadeThreshold(), p.InLastRound()
	reads, seeing := f.program[formula.Send].Reads()|f.program[formula.Target].Reads(), formula.Slots(1<<formula.Gain|1<<formula.PaperPowerDBm)
	blind := last && reads&seeing == 0 || f.program[formula.Target] != nil && reads&(seeing|formula.OfThePaper) == 0
	fade := cell.Fade{Place: place, Dropped: last && !clears}
	if last {
		fade.Risk = f.FadeRisk(p, fade.Dropped, blind)
	}
	if blind && f.SmoothsPower(p) && (len(phase.Queue) <= f.Cell.Capacity || last && f.program[formula.Priority] == nil) {
		fade.Offset = float64(p.Plan.SNR * phase.Users.Pathloss[p.User] * plans.MeanInverseGain())
		if clears {
			fade.Offset -= float64(p.Plan.SNR * p.Price)
		}
	}
	if fade.Risk != 0 || fade.Offset != 0 {
		d.Fades = append(d.Fades, fade)
	}
	if !clears && !last {
		d.Held = append(d.Held, packet.Ticket(place))
	}
	return clears
}
