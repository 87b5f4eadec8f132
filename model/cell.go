package model

import (
	"slices"

	"github.com/fivenines/fivenines/model/internal/random"
)

// cell is one trajectory of the system: the packets that wait, its random
// streams, and what it has counted. Its buffers grow and are then reused, so a
// phase allocates nothing.
type cell struct {
	link      link
	pairing   *pairing
	users     *population
	access    Access
	blocks    int
	capacity  int
	lastRound uint8

	subset  *random.Subset
	traffic random.Stream
	fading  fading

	queue    []packet // between phases, the packets that wait
	carried  []packet // during a phase, those that will wait for the next
	requests []request

	weight float64 // of this phase in the weighted sums; 1 unless splitting
	tally  tally
}

func newCell(s Scenario, l link, p *pairing, users *population) *cell {
	return &cell{
		link: l, pairing: p, users: users, access: s.Access,
		blocks: s.Blocks, capacity: s.Capacity(), lastRound: uint8(s.Retransmissions),
		subset: random.NewSubset(s.Users), weight: 1, tally: newTally(s.Users),
	}
}

// phase simulates one uplink phase in which that many users get a packet.
func (c *cell) phase(newPackets int) {
	c.arrive(newPackets)
	c.carried = c.carried[:0]
	c.link.plan(c, newPackets)
	alone := c.admit(c.requests, c.capacity)
	if pairs := c.pairsWanted(len(alone)); pairs > 0 {
		alone = c.sendPairs(alone, pairs)
	}
	c.tally.BlocksUsed += int64(len(alone))
	c.link.sendAlone(c, alone)
	c.queue, c.carried = c.carried, c.queue
}

func (c *cell) arrive(count int) {
	waiting := len(c.queue)
	c.queue = slices.Grow(c.queue, count)[:waiting+count]
	c.requests = slices.Grow(c.requests[:0], len(c.queue))
	arrivals, arrived := c.queue[waiting:], c.tally.arrivedByUser
	for i, user := range c.subset.Draw(&c.traffic, count) {
		arrivals[i].header = header{user: user}
		arrived[user]++
	}
}

// carry keeps a packet for its next round, and returns the copy that is kept.
func (c *cell) carry(p *packet) *packet {
	n := len(c.carried)
	if n == cap(c.carried) {
		c.carried = slices.Grow(c.carried, 1)
	}
	c.carried = c.carried[:n+1]
	kept := &c.carried[n]
	*kept = *p
	kept.round++
	return kept
}

// spend counts transmit power.
func (c *cell) spend(p *packet, power float64) {
	c.tally.powerByUser[p.user] += float64(c.weight * power)
}

func (c *cell) decoded(p *packet) {
	c.tally.Decoded++
	c.tally.Delay += int64(p.round) + 1
}

// abandon settles a last-round packet whose error budget needs no more attempts.
func (c *cell) abandon() {
	c.tally.Undecoded++
	c.tally.UndecodedExpected++
}

func (c *cell) inLastRound() (packets int) {
	for i := range c.queue {
		if c.queue[i].round == c.lastRound {
			packets++
		}
	}
	return packets
}
