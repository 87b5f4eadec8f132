package cell

import (
	"slices"

	"github.com/fivenines/fivenines/model/internal/decode"
	"github.com/fivenines/fivenines/model/internal/packet"
)

// contention is grant-free access: nobody schedules, and each copy of a packet goes on a
// block that its device picks at random. A policy only gives powers.
type contention struct {
	crowd *decode.Crowd
	// The copies on a block form a list, by 1 + their places among the events.
	latest, earlier []int32 // by block, and by event
	onBlock         []*packet.Event
}

// aim plans each packet for the SNR that its class aims at. The policy may plan it otherwise.
func (c *Cell) aim() {
	for i := range c.report.Queue {
		p := &c.report.Queue[i]
		if p.Plan.SNR = c.config.Links[p.Class].SNR; p.Round == 0 {
			p.DecodedIn = 0
		}
	}
}

// contend sends the copies that are due. The other packets await their feedback.
func (c *Cell) contend() {
	r, on := &c.report, c.contention
	r.Events, on.earlier = r.Events[:len(r.Queue)], slices.Grow(on.earlier[:0], len(r.Queue))[:len(r.Queue)]
	for place := range r.Queue {
		p, e := &r.Queue[place], &r.Events[place]
		if !c.config.Links[p.Class].Sends(p.Round) {
			*e = packet.Event{Place: int32(place), Owner: p.Owner, Outcome: packet.Held}
			continue
		}
		if e.Begin(place, p); e.Power > c.maxPower(p) {
			c.limit(e)
		}
		if e.Outcome = packet.Failed; p.DecodedIn > 0 {
			e.Outcome = packet.Redundant
		}
		block := c.Sampler.Block(p.Owner, c.config.Blocks)
		e.Block, on.earlier[place], on.latest[block] = uint16(block+1), on.latest[block], int32(place+1)
	}
	for place := range r.Events {
		if e := &r.Events[place]; e.Block > 0 && on.latest[e.Block-1] > 0 {
			on.onBlock = on.onBlock[:0]
			for next := &on.latest[e.Block-1]; *next > 0; *next = on.earlier[*next-1] {
				on.onBlock = append(on.onBlock, &r.Events[*next-1])
			}
			on.crowd.Decode(r.Queue, on.onBlock)
			r.BlocksUsed++
		}
		r.Setbacks = packet.NoteSetback(r.Setbacks, place, r.Events[place].Outcome)
	}
}

// resolveCopies is [Cell.Resolve], where a packet that was decoded stays for as long as its
// device goes on sending it.
func (c *Cell) resolveCopies() *Report {
	r, waiting := &c.report, c.waiting[:0]
	for place := range r.Events {
		p, e := &r.Queue[place], &r.Events[place]
		decodedIn := p.DecodedIn
		if e.Outcome == packet.Decoded {
			decodedIn = 1 + e.Round
		}
		if next := e.Round + 1; e.InLastRound() || decodedIn > 0 && (next >= decodedIn+c.config.FeedbackDelay || !c.config.Links[p.Class].Sends(next)) {
			continue
		}
		waiting = append(waiting, *p)
		kept := &waiting[len(waiting)-1]
		kept.MoveOn(e)
		if kept.DecodedIn = decodedIn; e.Outcome == packet.Failed {
			c.decoder.Keep(kept, e)
		}
	}
	c.waiting = waiting
	return r
}
