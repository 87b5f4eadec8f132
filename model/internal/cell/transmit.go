package cell

import (
	"slices"

	"github.com/fivenines/fivenines/model/internal/decode"
	"github.com/fivenines/fivenines/model/internal/packet"
	"github.com/fivenines/fivenines/model/internal/sample"
)

// Transmit carries the decision out, and gives each packet its event.
func (c *Cell) Transmit() {
	r, d := &c.report, &c.report.Decision
	r.Events = slices.Grow(r.Events[:0], len(r.Queue))
	r.Setbacks = slices.Grow(r.Setbacks[:0], len(r.Queue))
	if r.BlocksUsed = len(d.Pairs) + len(d.Alone); c.contention != nil {
		c.contend()
		return
	}
	if len(r.Queue) == 0 {
		return
	}
	if r.Ranked && c.config.GrantLoss > 0 {
		r.nearMisses = append(r.nearMisses[:0], make([]float64, len(r.Queue))...)
	}
	for _, fade := range d.Fades {
		if fade.Dropped {
			c.newEvent(fade.Place).Outcome = packet.FadeDropped
			c.noteSetback(1)
		}
	}
	if len(d.Held) > 0 {
		c.leaveOut(d.Held, packet.Held)
	}
	c.leaveOut(d.Denied, packet.Denied)
	for i := range d.Pairs {
		c.sendPair(&d.Pairs[i], uint16(i+1))
	}
	if len(d.Crowded) > 0 {
		c.leaveOut(d.Crowded, packet.Denied)
	}
	c.sendAlone(d.Alone)
}

func (c *Cell) newEvent(place int) *packet.Event {
	r := &c.report
	r.Events = r.Events[:len(r.Events)+1]
	e := &r.Events[len(r.Events)-1]
	*e = packet.Event{}
	e.Place, e.Owner = int32(place), r.Queue[place].Owner
	return e
}

// noteSetback is for the event that many from the end.
func (c *Cell) noteSetback(back int) {
	r := &c.report
	r.Setbacks = packet.NoteSetback(r.Setbacks, len(r.Events)-back, r.Events[len(r.Events)-back].Outcome)
}

func (c *Cell) leaveOut(tickets []packet.Ticket, outcome packet.Outcome) {
	r := &c.report
	from, noted := len(r.Events), len(r.Setbacks)
	r.Events, r.Setbacks = r.Events[:from+len(tickets)], r.Setbacks[:noted+len(tickets)]
	events, setbacks := r.Events[from:][:len(tickets)], r.Setbacks[noted:][:len(tickets)]
	for i, t := range tickets {
		e := &events[i]
		*e = packet.Event{}
		e.Place, e.Owner, e.Outcome, setbacks[i] = int32(t.Place()), r.Queue[t.Place()].Owner, outcome, int32(from+i)
		if e.InLastRound() {
			e.Risk = 1
		}
	}
}

func (c *Cell) sendPair(pair *Pair, number uint16) {
	r := &c.report
	for k, place := range pair.Places {
		e := c.newEvent(place)
		e.Pair = number
		if e.SNR, e.Power = pair.SNRs[k], float64(pair.SNRs[k]*r.Queue[place].Price); e.Power > c.maxPower(&r.Queue[place]) {
			c.limit(e)
		}
		if c.config.GrantLoss > 0 {
			c.grant(e, c.Sampler.Grant(e.Owner, c.config.GrantLoss))
		}
	}
	c.decoder.Pair(r.Queue, (*[2]packet.Event)(r.Events[len(r.Events)-2:]))
	c.noteSetback(2)
	c.noteSetback(1)
}

func (c *Cell) sendAlone(tickets []packet.Ticket) {
	r, from := &c.report, len(c.report.Events)
	r.Events = r.Events[:from+len(tickets)]
	queue, events := r.Queue, r.Events[from:][:len(tickets)]
	if c.quick != nil && c.receiver.Detail != decode.Full {
		r.Setbacks = c.quick.AsPlanned(queue, tickets, events, from, r.Setbacks)
		return
	}
	for i, t := range tickets {
		p := &queue[t.Place()]
		if events[i].Begin(t.Place(), p); events[i].Power > c.maxPower(p) {
			c.limit(&events[i])
		}
	}
	if loss := c.config.GrantLoss; loss > 0 {
		for i, u := range c.Sampler.GrantsBeforeAttempts(len(events), loss, func(i int) sample.Owner { return events[i].Owner }) {
			if u < loss || r.Ranked {
				c.grant(&events[i], u)
			}
		}
	}
	r.Setbacks = c.decoder.Alone(queue, events, from, r.Setbacks)
}

func (c *Cell) maxPower(p *packet.Packet) float64 { return c.config.Links[p.Class].MaxPower }

// limit gives an attempt as much of its planned SNR as the device can reach.
func (c *Cell) limit(e *packet.Event) {
	planned, price := e.SNR, c.report.Queue[e.Place].Price
	e.SNR = c.maxPower(&c.report.Queue[e.Place]) / price
	e.Power, e.Limited = float64(e.SNR*price), e.SNR < planned
}

// grant silences a device whose number says that it missed its grant.
func (c *Cell) grant(e *packet.Event, u float64) {
	if c.report.Ranked {
		c.report.nearMisses[e.Place] = min(c.config.GrantLoss/u, 1)
	}
	if u < c.config.GrantLoss {
		e.Outcome, e.Power = packet.Missed, 0
		for _, fade := range c.report.Fades {
			if fade.Place == int(e.Place) {
				e.Power = -fade.Offset
			}
		}
	}
}
