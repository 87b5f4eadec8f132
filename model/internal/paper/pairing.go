package paper

import (
	"math"
	"slices"

	"github.com/fivenines/fivenines/model/internal/cell"
	"github.com/fivenines/fivenines/model/internal/decode"
	"github.com/fivenines/fivenines/model/internal/matching"
	"github.com/fivenines/fivenines/model/internal/packet"
)

// Pricer says what pairs cost, and how they are sent.
type Pricer interface {
	// Price fills in the costs of pairing the chosen packets: +Inf for two of one user.
	Price(phase *cell.Phase, chosen []packet.Ticket, problem *matching.Problem) error
	// Pair returns the transmission of the packets at two places of that problem.
	Pair(chosen []packet.Ticket, i, j int) cell.Pair
}

// Allotment hands out the blocks, with the cheapest pairs on those that are shared.
type Allotment struct {
	blocks         int
	pairAll, chase bool
	pricer         Pricer
	admit          Admission

	matcher matching.Matcher
	problem matching.Problem
}

// NewAllotment returns an allotment for one goroutine.
func NewAllotment(c Config, pricer Pricer, admit Admission) *Allotment {
	return &Allotment{blocks: c.Cell.Blocks, pairAll: c.PairAll, chase: c.Cell.Combining == decode.Chase, pricer: pricer, admit: admit}
}

// Allot fits the admitted packets, which are in d.Alone, on the blocks.
func (a *Allotment) Allot(phase *cell.Phase, d *cell.Decision) error {
	wanted := len(d.Alone) - a.blocks // q; never positive under OMA
	if a.pairAll {
		wanted = len(d.Alone) / 2
	}
	if wanted > 0 {
		return a.pair(phase, wanted, d)
	}
	return nil
}

// pair makes the cheapest set of that many pairs, or of as many as are allowed.
func (a *Allotment) pair(phase *cell.Phase, wanted int, d *cell.Decision) error {
	chosen, n, problem := d.Alone, len(d.Alone), &a.problem
	problem.Packets, problem.Pairs = n, wanted
	problem.Cost = slices.Grow(problem.Cost[:0], n*n)[:n*n]
	problem.Bound = slices.Grow(problem.Bound[:0], n*n)[:n*n]
	if err := a.pricer.Price(phase, chosen, problem); err != nil {
		return err
	}
	if a.chase {
		forbidFormerPartners(phase.Queue, chosen, problem)
	}
	mates := a.matcher.Match(problem)
	for i, mate := range mates[:n] {
		if j := int(mate); j > i {
			d.Pairs = append(d.Pairs, a.pricer.Pair(chosen, i, j))
		}
	}
	alone := chosen[:0]
	for i, t := range chosen {
		if mates[i] < 0 {
			alone = append(alone, t)
		}
	}
	d.Alone, d.Crowded = a.admit(alone, a.blocks-len(d.Pairs))
	return nil
}

// forbidFormerPartners keeps the interference in a packet's copies uncorrelated,
// without which their SINRs would not add up under Chase combining.
func forbidFormerPartners(queue []packet.Packet, chosen []packet.Ticket, problem *matching.Problem) {
	n := len(chosen)
	for i, t := range chosen {
		p := &queue[t.Place()]
		if !p.WasPaired() {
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

// PriceEach fills a problem with exact costs, one pair at a time.
func PriceEach(queue []packet.Packet, chosen []packet.Ticket, problem *matching.Problem, cost func(i, j int) float64) {
	n := len(chosen)
	clear(problem.Bound)
	for i, t := range chosen {
		problem.Cost[i*n+i] = math.Inf(1)
		for j := range i {
			c := math.Inf(1)
			if queue[t.Place()].User != queue[chosen[j].Place()].User {
				c = cost(j, i)
			}
			problem.Cost[i*n+j], problem.Cost[j*n+i] = c, c
		}
	}
}
