package model

import (
	"math"
	"slices"
)

// request is a packet's claim to a block, as one number that is larger the
// stronger the claim: a last-round flag, then the leading bits of its priority,
// then its place in the queue. Positive floats order as their bits do.
type request uint64

const (
	lastRoundFlag request = 1 << 63
	placeMask     request = 1<<17 - 1 // holds maxUsers packets in each of eight rounds
)

// regretRequest ranks a packet by what it would cost to postpone.
func regretRequest(place int, regret float64) request {
	return request(math.Float64bits(regret))&^(placeMask|lastRoundFlag) | request(place)
}

// lastRoundRequest ranks a packet above all earlier rounds, the cheaper the higher.
func lastRoundRequest(place int, power float64) request {
	return ^request(math.Float64bits(power))&^placeMask | request(place)
}

func (r request) place() int { return int(r & placeMask) }

// admit returns the strongest requests that fit the room, and denies the rest.
func (c *cell) admit(requests []request, room int) []request {
	if len(requests) <= room {
		return requests
	}
	moveWeakestToFront(requests, len(requests)-room)
	dropped := 0
	for _, r := range requests[:len(requests)-room] {
		if p := &c.queue[r.place()]; r&lastRoundFlag == 0 {
			p.denied++
			c.link.skip(c, p)
		} else {
			dropped++
		}
	}
	if dropped > 0 {
		c.tally.Dropped += float64(c.weight * float64(dropped))
		// With less room than the capacity, it is pairs that ran short, not blocks.
		if room == c.capacity {
			c.tally.Outages += c.weight
		}
	}
	return requests[len(requests)-room:]
}

// moveWeakestToFront is a partial selection sort. The excess is nearly always a
// few packets, and for those its branch-free scans beat a sort.
func moveWeakestToFront(requests []request, count int) {
	const mostScans = 16
	if count > mostScans {
		slices.Sort(requests)
		return
	}
	for front := range count {
		weakest := requests[front]
		rest := requests[front+1:]
		for i, r := range rest {
			rest[i], weakest = max(r, weakest), min(r, weakest)
		}
		requests[front] = weakest
	}
}
