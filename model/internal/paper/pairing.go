package paper

import (
	"slices"

	"github.com/fivenines/fivenines/model/internal/cell"
	"github.com/fivenines/fivenines/model/internal/matching"
)

// Pricer says what pairs cost, and how they are sent.
type Pricer interface {
	// Price fills in the costs of pairing the chosen packets.
	Price(phase *cell.Phase, chosen []cell.Ticket, problem *matching.Problem)
	// Pair returns the transmission of the packets at two places of that problem.
	Pair(chosen []cell.Ticket, i, j int) cell.Pair
}

// Allotment hands out the blocks: to the strongest claims, and in the cheapest pairs.
type Allotment struct {
	Blocks, Capacity int
	PairAll          bool
	Pricer           Pricer

	matcher matching.Matcher
	problem matching.Problem
}

// Allot puts each ticket into one of the decision's lists, which then share the
// tickets' memory. A larger ticket is a stronger claim.
func (a *Allotment) Allot(phase *cell.Phase, tickets []cell.Ticket, d *cell.Decision) {
	d.Alone, d.Denied = admit(tickets, a.Capacity)
	wanted := len(d.Alone) - a.Blocks // q; never positive under OMA
	if a.PairAll {
		wanted = len(d.Alone) / 2
	}
	if wanted > 0 {
		a.pair(phase, wanted, d)
	}
}

// pair makes the cheapest set of that many pairs, or of as many as are allowed.
func (a *Allotment) pair(phase *cell.Phase, wanted int, d *cell.Decision) {
	chosen, n, problem := d.Alone, len(d.Alone), &a.problem
	problem.Packets, problem.Pairs = n, wanted
	problem.Cost = slices.Grow(problem.Cost[:0], n*n)[:n*n]
	problem.Bound = slices.Grow(problem.Bound[:0], n*n)[:n*n]
	a.Pricer.Price(phase, chosen, problem)
	mates := a.matcher.Match(problem)
	for i, mate := range mates[:n] {
		if j := int(mate); j > i {
			d.Pairs = append(d.Pairs, a.Pricer.Pair(chosen, i, j))
		}
	}
	alone := chosen[:0]
	for i, t := range chosen {
		if mates[i] < 0 {
			alone = append(alone, t)
		}
	}
	d.Alone, d.Crowded = admit(alone, a.Blocks-len(d.Pairs))
}
