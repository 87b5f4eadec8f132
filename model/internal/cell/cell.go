// Package cell simulates the phases of one cell: packets arrive, a policy decides, the
// devices transmit, and each packet is resolved. It reports what happened, and neither
// adds anything up nor knows how its random numbers are chosen. Noise has power 1.
package cell

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/fivenines/fivenines/model/internal/decode"
	"github.com/fivenines/fivenines/model/internal/fading"
	"github.com/fivenines/fivenines/model/internal/layout"
	"github.com/fivenines/fivenines/model/internal/packet"
	"github.com/fivenines/fivenines/model/internal/sample"
	"github.com/fivenines/fivenines/model/internal/traffic"
)

// Config describes a cell.
type Config struct {
	decode.Config
	Blocks, Capacity int
	FeedbackDelay    uint8 // under grant-free access
	Remembers        bool  // the policy reads users' runs of losses, or their last gains
}

// Parts make those pieces of a cell that can be exchanged. Each trajectory has its own.
type Parts struct {
	Traffic func() traffic.Model
	Fading  func(*sample.Sampler) fading.Law
	Decoder func(*decode.Receiver) decode.Decoder
}

// Cell is one trajectory. Its buffers grow and are then reused, so a phase allocates nothing.
type Cell struct {
	Sampler *sample.Sampler
	Traffic traffic.Model

	config     Config
	policy     Policy
	receiver   decode.Receiver
	decoder    decode.Decoder
	quick      decode.Quick   // nil unless every packet alone is sent as planned
	clock      fading.Clocked // nil unless the fading has one
	contention *contention    // nil under scheduled access

	fresh [sample.MostClasses]newPacket

	report  Report
	waiting []packet.Packet // for the next phase
	err     error
}

// newPacket is how a class's packets begin.
type newPacket struct {
	packet.Header
	residual, budget float64
}

// New returns an empty cell.
func New(config Config, parts Parts, users *layout.Users, policy Policy) *Cell {
	c := &Cell{Sampler: sample.New(len(users.Zone)), Traffic: parts.Traffic(), config: config, policy: policy}
	c.receiver = decode.Receiver{Config: config.Config, Fading: parts.Fading(c.Sampler), Sampler: c.Sampler}
	c.decoder = parts.Decoder(&c.receiver)
	c.clock, _ = c.receiver.Fading.(fading.Clocked)
	if config.GrantFree {
		c.contention = &contention{crowd: decode.NewCrowd(&c.receiver), latest: make([]int32, config.Blocks)}
	}
	if config.GrantLoss == 0 && !slices.ContainsFunc(config.Links, func(l decode.Link) bool { return !math.IsInf(l.MaxPower, 1) }) {
		c.quick, _ = c.decoder.(decode.Quick)
	}
	c.report.Phase = Phase{Users: users, Sampler: c.Sampler, fading: c.receiver.Fading}
	c.report.LastRound, c.report.EarliestEnd = config.LastRound(), config.LastRound()
	for class, link := range config.Links {
		c.fresh[class] = newPacket{packet.Header{Owner: sample.Owner{Last: link.LastRound}, History: 1, Class: uint8(class)}, link.Residual, link.Budget}
		c.report.EarliestEnd = min(c.report.EarliestEnd, link.LastRound)
	}
	c.FollowRuns(false)
	return c
}

// SetDetail says how much is to be reported from now on.
func (c *Cell) SetDetail(detail decode.Detail) {
	c.receiver.Detail, c.report.Ranked = detail, detail == decode.Full
}

// Err returns the policy's fault, after which the cell's reports mean nothing.
func (c *Cell) Err() error { return c.err }

// Run simulates that many phases, and shows each to visit unless that is nil. It stops short
// if ctx ends or the policy fails.
func (c *Cell) Run(ctx context.Context, phases int, visit func(*Report)) {
	const phasesPerCheck = 8 // keeps even the largest cell responsive
	for phase := range phases {
		if phase%phasesPerCheck == 0 && (ctx.Err() != nil || c.err != nil) {
			return
		}
		if r := c.Advance(); visit != nil {
			visit(r)
		}
	}
}

// Advance simulates one phase.
func (c *Cell) Advance() *Report {
	c.Arrive()
	c.Decide()
	c.Transmit()
	return c.Resolve()
}

// Arrive begins a phase, and returns its queue: those that waited, then the new packets.
func (c *Cell) Arrive() []packet.Packet {
	r := &c.report
	if c.Sampler.BeginPhase(); c.clock != nil {
		c.clock.NextPhase()
	}
	r.Queue, c.waiting = c.waiting, r.Queue[:0]
	users, alarm := c.Traffic.Arrive(c.Sampler)
	r.Queue, r.Alarm = c.enqueue(r.Queue, users), alarm
	if mixed, ok := c.Traffic.(*traffic.Mixed); ok {
		for i, slot := range mixed.Slots() {
			r.Queue[len(r.Queue)-len(users)+i].Slot = slot
		}
	}
	if r.Memory != nil {
		r.Memory.meet(r.Queue, len(users), c.config.Remembers)
	}
	return r.Queue
}

func (c *Cell) enqueue(queue []packet.Packet, users []uint16) []packet.Packet {
	waiting := len(queue)
	queue = slices.Grow(queue, len(users))[:waiting+len(users)]
	arrivals, pathloss := queue[waiting:][:len(users)], c.report.Users.Pathloss
	classes := c.report.Users.Class[:len(pathloss)]
	for slot, user := range users {
		p, fresh := &arrivals[slot], &c.fresh[classes[user]%sample.MostClasses]
		p.Header = fresh.Header
		p.User, p.Slot = user, uint16(slot)
		p.Residual, p.Budget, p.Price = fresh.residual, fresh.budget, pathloss[user]
	}
	return queue
}

// Decide asks the policy who is sent, with whom and at what power.
func (c *Cell) Decide() {
	r := &c.report
	c.decoder.Observe(r.Queue, r.Users.Pathloss)
	if r.clear(); c.contention != nil {
		c.aim()
	}
	if err := c.policy.Decide(&r.Phase, &r.Decision); err != nil {
		c.err = cmp.Or(c.err, err)
		r.clear()
	}
}

// Resolve ends a phase: a packet that was not decoded waits, or in its last round is lost.
// The report is valid until the next phase begins.
func (c *Cell) Resolve() *Report {
	r := &c.report
	if r.Memory != nil {
		r.Memory.note(r, &c.config)
	}
	if c.contention != nil {
		return c.resolveCopies()
	}
	events, setbacks := r.Events, r.Setbacks
	waiting, dropped := slices.Grow(c.waiting[:0], len(setbacks)), false
	for _, i := range setbacks {
		e := &events[i]
		if e.InLastRound() {
			dropped = dropped || e.Outcome == packet.Denied
			continue
		}
		waiting = waiting[:len(waiting)+1]
		kept := &waiting[len(waiting)-1]
		*kept = r.Queue[e.Place]
		if kept.MoveOn(e); e.Outcome == packet.Failed {
			c.decoder.Keep(kept, e)
		}
	}
	c.waiting, r.Outage = waiting, dropped && r.AskingInLastRound() > c.config.Capacity
	return r
}
