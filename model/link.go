package model

import "github.com/fivenines/fivenines/model/internal/matching"

// link is what depends on the HARQ mode: planning, sending and decoding. It
// keeps nothing from one phase to the next but caches.
type link interface {
	// plan gives each queued packet its plan for a block of its own, and fills
	// c.requests. The last newPackets have just arrived and hold only a header.
	// A packet that asks for no block is settled at once.
	plan(c *cell, newPackets int)
	// skip moves a packet that is not sent to its next round.
	skip(c *cell, p *packet)
	// sendAlone transmits and decodes packets on a block each.
	sendAlone(c *cell, chosen []request)

	// pairCosts states the matching problem for the chosen packets.
	pairCosts(c *cell, chosen []request, problem *matching.Problem)
	// sendPair transmits and decodes the packets at two places of that problem.
	sendPair(c *cell, chosen []request, i, j int)
}

func newLink(s Scenario) link {
	if s.HARQ == FiniteIR {
		return newFiniteLink(s)
	}
	return newStatisticalLink(s)
}
