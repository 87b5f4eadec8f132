package model

import (
	"cmp"
	"context"
	"math"

	"github.com/fivenines/fivenines/model/internal/cell"
	"github.com/fivenines/fivenines/model/internal/decode"
	"github.com/fivenines/fivenines/model/internal/packet"
)

// TracedPhase is all that happened in one measured phase.
type TracedPhase struct {
	Replication   int64
	Phase         int // from 0, after the warm-up
	Alarm, Outage bool
	Packets       []TracedPacket // all that waited
}

// TracedPacket is what became of one packet in one phase.
type TracedPacket struct {
	Number      int // tells it from the others of its replication, from 1
	User, Round int // from 0
	Block       int // from 1; 0 if it had none
	Partner     int // the Number of the other packet on its block, or 0
	// Both are NaN unless it was sent. The SINR is that of this attempt alone.
	PowerDBm, SINRdB float64
	Limited          bool // the planned power was over the limit
	// Outcome is "decoded", "failed", "missed_grant", "postponed" (by choice), "no_room",
	// "given_up", "dropped" or "fade_dropped". Under [GrantFree] it may be "awaiting_feedback", or
	// "redundant" for a copy of a packet that had been decoded.
	Outcome string
	Lost    bool   // that was its last round, and it was not decoded
	Class   string // its name; empty where there are no classes
}

// Trace visits the phases that [Simulator.Run] measures for a plain batch, until
// visit returns false. A phase is valid only during its visit.
func (sim *Simulator) Trace(ctx context.Context, b Batch, visit func(*TracedPhase) bool) error {
	b.Estimator = Plain
	run, t := sim.newPlainRun(b, Study{}), tracer{scenario: &sim.scenario}
	for t.Replication = b.First; t.Replication-b.First < int64(b.Replications); t.Replication++ {
		run.warm(ctx, uint64(t.Replication))
		t.begin()
		sim.cell.SetDetail(decode.Full)
		for t.Phase = 0; t.Phase < run.measured; t.Phase++ {
			t.read(sim.cell.Advance())
			if err := cmp.Or(ctx.Err(), sim.cell.Err()); err != nil || !visit(&t.TracedPhase) {
				return err
			}
		}
	}
	return nil
}

type tracer struct {
	TracedPhase
	scenario         *Scenario
	numbered         int
	numbers, earlier map[[2]int]int // of the packets of this phase and the last, by their rounds and slots
}

var outcomeNames = [packet.Outcomes][2]string{ // before the last round, and in it
	packet.Decoded: {"decoded", "decoded"}, packet.Failed: {"failed", "failed"}, packet.Missed: {"missed_grant", "missed_grant"},
	packet.Held: {"postponed", "given_up"}, packet.Denied: {"no_room", "dropped"}, packet.FadeDropped: {1: "fade_dropped"},
	packet.Redundant: {"redundant", "redundant"},
}

func (t *tracer) begin() { t.numbers, t.earlier, t.numbered = map[[2]int]int{}, map[[2]int]int{}, 0 }

func (t *tracer) read(r *cell.Report) {
	t.Alarm, t.Outage, t.Packets = r.Alarm, r.Outage, t.Packets[:0]
	t.numbers, t.earlier = t.earlier, t.numbers
	clear(t.numbers)
	for place := range r.Queue {
		q := &r.Queue[place]
		p := TracedPacket{Number: t.earlier[[2]int{int(q.Round) - 1, int(q.Slot)}], User: int(q.User), Round: int(q.Round), PowerDBm: math.NaN(), SINRdB: math.NaN()}
		if p.Number == 0 {
			t.numbered++
			p.Number = t.numbered
		}
		if t.numbers[[2]int{int(q.Round), int(q.Slot)}] = p.Number; t.scenario.Classes != nil {
			p.Class = t.scenario.Classes[q.Class].Name
		}
		t.Packets = append(t.Packets, p)
	}
	for i := range r.Events {
		e := &r.Events[i]
		p := &t.Packets[e.Place]
		if e.Sent() {
			p.PowerDBm, p.Limited = t.scenario.NoiseDBm+float64(10*math.Log10(e.Power)), e.Limited
		}
		if e.Sent() && e.Outcome != packet.Redundant {
			p.SINRdB = 10 * math.Log10(e.SINR)
		}
		if p.Block, p.Outcome = int(e.Block), outcomeNames[e.Outcome][0]; e.InLastRound() {
			p.Outcome, p.Lost = outcomeNames[e.Outcome][1], e.Undecoded()
		} else if e.Outcome == packet.Held && t.scenario.Access == GrantFree {
			p.Outcome = "awaiting_feedback"
		}
	}
	if t.scenario.Access == GrantFree {
		return
	}
	for i, pair := range r.Pairs {
		a, b := &t.Packets[pair.Places[0]], &t.Packets[pair.Places[1]]
		a.Block, b.Block, a.Partner, b.Partner = i+1, i+1, b.Number, a.Number
	}
	for i, ticket := range r.Alone {
		t.Packets[ticket.Place()].Block = len(r.Pairs) + i + 1
	}
}
