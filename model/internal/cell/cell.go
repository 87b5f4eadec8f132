// Package cell simulates the phases of one cell: traffic, channel, receiver and
// counting. It carries out the decisions of any [Policy]. Noise has power 1.
package cell

import (
	"cmp"
	"slices"

	"github.com/fivenines/fivenines/model/internal/blocklength"
	"github.com/fivenines/fivenines/model/internal/channel"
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
	Residual, Budget float64           // γ and Θ of a new packet
	Code             *blocklength.Code // under ShortBlocks
	Traffic          Traffic

	Antennas    int
	MaxPower    float64 // +Inf for no limit
	SICResidual float64 // β
	GrantLoss   float64
}

// state is all that one phase hands to the next.
type state struct {
	queue []Packet
	clock clock
}

// Cell is one trajectory: the packets that wait, its random streams, and what it
// has counted. Its buffers grow and are then reused, so a phase allocates nothing.
type Cell struct {
	config Config
	policy Policy
	law    *channel.Law

	subset           *random.Subset
	traffic, choices random.Stream
	luck             luck

	phase     Phase
	clock     clock
	carried   []Packet // during a phase, those that will wait for the next; after it, its queue
	decision  Decision
	setbacks  []setback
	foresight foresight
	err       error

	Tally       Tally
	watch       func(*Report)
	latest      Report
	sent        []Attempt // of the latest phase, if it is watched
	reportsSINR bool      // of decoded packets too, which takes time
}

// New returns an empty cell.
func New(config Config, users *Users, policy Policy) *Cell {
	n := len(users.Pathloss)
	c := &Cell{
		config: config, policy: policy, law: channel.NewLaw(config.Antennas),
		subset: random.NewSubset(n), Tally: newTally(n),
	}
	c.phase = Phase{Users: users, Random: &c.choices, antennas: config.Antennas, draws: &c.luck.Stream}
	return c
}

// Empty removes every packet and forgets the traffic's past.
func (c *Cell) Empty() {
	c.phase.Queue, c.clock, c.luck.tracked, c.err = c.phase.Queue[:0], clock{}, false, nil
}

// Restart begins a stretch of a replication: new streams and an empty tally. It
// uses that purpose, the next, and that purpose plus 100.
func (c *Cell) Restart(seed, replication, purpose uint64) {
	c.traffic.Restart(seed, replication, purpose)
	c.luck.Restart(seed, replication, purpose+1)
	c.choices.Restart(seed, replication, purpose+100)
	c.subset.Reset()
	c.Tally.Reset()
}

// Err returns the policy's fault, after which the cell's sums mean nothing.
func (c *Cell) Err() error { return c.err }

// Advance simulates one phase.
func (c *Cell) Advance() {
	c.arrive(c.drawInput())
	c.decide()
	c.carryOut()
}

func (c *Cell) decide() {
	if c.config.Combining == ShortBlocks {
		c.drawGains()
	}
	c.decision.clear()
	if err := c.policy.Decide(&c.phase, &c.decision); err != nil {
		c.err = cmp.Or(c.err, err)
		c.decision.clear()
	}
}

func (c *Cell) carryOut() {
	d := &c.decision
	c.carried, c.sent = c.carried[:0], c.sent[:0]
	for i := range d.Fades {
		c.countFade(&d.Fades[i])
	}
	for _, t := range d.Held {
		c.hold(&c.phase.Queue[t.Place()])
	}
	dropped := c.turnAway(d.Denied)
	for number := range d.Pairs {
		c.sendPair(&d.Pairs[number], uint16(number+1))
	}
	if dropped += c.turnAway(d.Crowded); dropped > 0 && dropped+c.sentInLastRound(c.phase.Queue) > c.config.Capacity {
		c.Tally.Outages++
	}
	c.Tally.BlocksUsed += int64(len(d.Pairs) + len(d.Alone))
	switch quick := c.watch == nil && !c.luck.tracked; {
	case c.config.Combining == ShortBlocks:
		c.sendAloneAtKnownGains(d.Alone, quick)
	case quick:
		c.sendAloneQuickly(d.Alone)
	default:
		c.sendAlone(d.Alone)
	}
	if c.watch != nil {
		c.watch(c.report())
	}
	c.phase.Queue, c.carried = c.carried, c.phase.Queue
}

func (c *Cell) hold(p *Packet) {
	if p.Round < c.config.LastRound {
		kept := c.carry(p)
		if c.config.Combining == ShortBlocks { // then it waits out a fade
			kept.rarity *= smaller(p.fade/weakGains, 1)
		}
		return
	}
	c.Tally.Undecoded++
	c.expectLoss(p, 1)
}

func (c *Cell) turnAway(tickets []Ticket) (dropped int) {
	for _, t := range tickets {
		if p := &c.phase.Queue[t.Place()]; p.Round < c.config.LastRound {
			c.carry(p).denied++
		} else {
			dropped++
			c.Tally.Dropped++
			c.Tally.Loss[p.User]++
		}
	}
	return dropped
}

func (c *Cell) sentInLastRound(queue []Packet) (packets int) {
	count := func(place int) {
		if queue[place].Round == c.config.LastRound {
			packets++
		}
	}
	for _, pair := range c.decision.Pairs {
		count(pair.Places[0])
		count(pair.Places[1])
	}
	for _, t := range c.decision.Alone {
		count(t.Place())
	}
	return packets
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

// larger is max without its care for NaN, which costs time here.
func larger(a, b float64) float64 {
	if a > b {
		return a
	}
	return b
}

func smaller(a, b float64) float64 {
	if a < b {
		return a
	}
	return b
}
