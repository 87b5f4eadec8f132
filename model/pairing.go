package model

import (
	"slices"

	"github.com/fivenines/fivenines/model/internal/matching"
)

// pairing is the working memory for choosing pairs.
type pairing struct {
	matcher matching.Matcher
	problem matching.Problem
}

// pairsWanted is q, for that many packets to send.
func (c *cell) pairsWanted(packets int) int {
	if c.access == RCNOMA {
		return packets / 2
	}
	return packets - c.blocks // never positive under OMA
}

// sendPairs sends the cheapest set of that many pairs, or of as many as are
// allowed, and returns the packets that get a block of their own.
func (c *cell) sendPairs(chosen []request, wanted int) []request {
	n, problem := len(chosen), &c.pairing.problem
	problem.Packets, problem.Pairs = n, wanted
	problem.Cost = slices.Grow(problem.Cost[:0], n*n)[:n*n]
	problem.Bound = slices.Grow(problem.Bound[:0], n*n)[:n*n]
	c.link.pairCosts(c, chosen, problem)
	mates := c.pairing.matcher.Match(problem)

	pairs := 0
	for i, mate := range mates[:n] {
		if j := int(mate); j > i {
			pairs++
			a, b := &c.queue[chosen[i].place()], &c.queue[chosen[j].place()]
			a.pairedIn[a.round], b.pairedIn[b.round] = uint16(pairs), uint16(pairs)
			c.link.sendPair(c, chosen, i, j)
		}
	}
	c.tally.BlocksUsed += int64(pairs)

	alone := chosen[:0]
	for i, r := range chosen {
		if mates[i] < 0 {
			alone = append(alone, r)
		}
	}
	return c.admit(alone, c.blocks-pairs)
}
