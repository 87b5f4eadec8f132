// Package cell simulates the phases of one cell: traffic, channel, receiver and
// counting. It carries out the decisions of any [Policy]. Noise has power 1.
package cell

import (
	"cmp"
	"slices"

	"github.com/fivenines/fivenines/model/internal/paper/finite"
	"github.com/fivenines/fivenines/model/internal/random"
)

// Combining is how the receiver puts a packet's attempts together.
type Combining int

// The kinds of combining.
const (
	Chase       Combining = iota
	Incremental           // redundancy
	ShortBlocks           // incremental redundancy with finite blocklength and known gains
)

// Config describes a cell.
type Config struct {
	Combining        Combining
	Blocks, Capacity int
	LastRound        uint8
	Residual, Budget float64        // γ and Θ of a new packet
	Code             *finite.Policy // under ShortBlocks
	Arrivals         *random.Binomial
}

// Cell is one trajectory: the packets that wait, its random streams, and what it
// has counted. Its buffers grow and are then reused, so a phase allocates nothing.
type Cell struct {
	config Config
	policy Policy

	subset  *random.Subset
	traffic random.Stream
	luck    luck

	phase    Phase
	carried  []Packet // during a phase, those that will wait for the next
	decision Decision
	err      error

	weight float64 // of this phase in the weighted sums
	Tally  Tally
	saved  *[][]Packet
}

// New returns an empty cell.
func New(config Config, users *Users, policy Policy) *Cell {
	n := len(users.Pathloss)
	return &Cell{config: config, policy: policy, phase: Phase{Users: users}, subset: random.NewSubset(n), weight: 1, Tally: newTally(n), saved: new([][]Packet)}
}

// Empty removes every packet.
func (c *Cell) Empty() { c.phase.Queue, c.weight, c.luck.odds, c.err = c.phase.Queue[:0], 1, 0, nil }

// Restart begins a stretch of a replication: new streams and an empty tally. It
// uses that purpose and the next.
func (c *Cell) Restart(seed, replication, purpose uint64) {
	c.traffic.Restart(seed, replication, purpose)
	c.luck.Restart(seed, replication, purpose+1)
	c.subset.Reset()
	c.Tally.reset()
}

// Err returns the policy's fault, after which the cell's sums mean nothing.
func (c *Cell) Err() error { return c.err }

// Advance simulates one phase.
func (c *Cell) Advance() { c.run(c.Arrivals()) }

// Arrivals draws the number of packets that arrive in a phase.
func (c *Cell) Arrivals() int { return c.config.Arrivals.Draw(&c.traffic) }

func (c *Cell) run(arrivals int) {
	c.arrive(arrivals)
	if c.config.Combining == ShortBlocks {
		c.drawGains()
	}
	c.decision.clear()
	if err := c.policy.Decide(&c.phase, &c.decision); err != nil {
		c.err = cmp.Or(c.err, err)
		c.phase.Queue = c.phase.Queue[:0]
		return
	}
	c.carryOut(&c.decision)
	c.phase.Queue, c.carried = c.carried, c.phase.Queue
}

func (c *Cell) arrive(count int) {
	waiting := len(c.phase.Queue)
	c.phase.Queue = slices.Grow(c.phase.Queue, count)[:waiting+count]
	arrivals, arrived, pathloss := c.phase.Queue[waiting:], c.Tally.Arrived, c.phase.Users.Pathloss
	residual, budget := c.config.Residual, c.config.Budget
	for i, user := range c.subset.Draw(&c.traffic, count) {
		p := &arrivals[i]
		p.Header = Header{User: user, History: 1}
		p.Residual, p.Budget, p.Price = residual, budget, pathloss[user]
		arrived[user]++
	}
}

func (c *Cell) carryOut(d *Decision) {
	c.carried = c.carried[:0]
	queue := c.phase.Queue
	for _, f := range d.Fades {
		c.Tally.FadeDroppedExpected += f.Risk
		if f.Dropped {
			c.Tally.FadeDropped++
		}
		c.spend(&queue[f.Place], f.Offset)
	}
	for _, t := range d.Held {
		if p := &queue[t.Place()]; p.Round < c.config.LastRound {
			c.carry(p)
		} else {
			c.Tally.Undecoded++
			c.Tally.UndecodedExpected++
		}
	}
	dropped := c.turnAway(d.Denied)
	for number := range d.Pairs {
		c.sendPair(&d.Pairs[number], uint16(number+1))
	}
	if dropped += c.turnAway(d.Crowded); dropped > 0 && dropped+c.sentInLastRound(d) > c.config.Capacity {
		c.Tally.Outages += c.weight
	}
	c.Tally.BlocksUsed += int64(len(d.Pairs) + len(d.Alone))
	if c.config.Combining == ShortBlocks {
		c.sendAloneAtKnownGains(d.Alone)
	} else {
		c.sendAlone(d.Alone)
	}
}

func (c *Cell) turnAway(tickets []Ticket) (dropped int) {
	for _, t := range tickets {
		if p := &c.phase.Queue[t.Place()]; p.Round < c.config.LastRound {
			c.carry(p).denied++
		} else {
			dropped++
		}
	}
	if dropped > 0 {
		c.Tally.Dropped += float64(c.weight * float64(dropped))
	}
	return dropped
}

func (c *Cell) sentInLastRound(d *Decision) (packets int) {
	count := func(place int) {
		if c.phase.Queue[place].Round == c.config.LastRound {
			packets++
		}
	}
	for _, pair := range d.Pairs {
		count(pair.Places[0])
		count(pair.Places[1])
	}
	for _, t := range d.Alone {
		count(t.Place())
	}
	return packets
}

func (c *Cell) sendPair(pair *Pair, number uint16) {
	a, b := &c.phase.Queue[pair.Places[0]], &c.phase.Queue[pair.Places[1]]
	a.pairedIn[a.Round], b.pairedIn[b.Round] = number, number
	if c.config.Combining == ShortBlocks {
		c.sendPairAtKnownGains(a, b, pair.SNRs)
	} else {
		c.sendPairFading([2]*Packet{a, b}, pair.SNRs)
	}
}

// carry keeps a packet for its next round as if it had not been sent, and returns
// the copy that is kept.
func (c *Cell) carry(p *Packet) *Packet {
	n := len(c.carried)
	if n == cap(c.carried) {
		c.carried = slices.Grow(c.carried, 1)
	}
	c.carried = c.carried[:n+1]
	kept := &c.carried[n]
	*kept = *p
	kept.Round++
	kept.History <<= 1
	return kept
}

// spend counts transmit power.
func (c *Cell) spend(p *Packet, power float64) { c.Tally.Power[p.User] += float64(c.weight * power) }

func (c *Cell) decoded(p *Packet) {
	c.Tally.Decoded++
	c.Tally.Delay += int64(p.Round) + 1
}
