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
	// "given_up", "dropped" or "fade_dropped".
	Outcome string
	Lost    bool // that was its last round, and it was not decoded
}

// Trace visits the phases that [Simulator.Run] measures for a plain batch, until
// visit returns false. A phase is valid only during its visit.
func (sim *Simulator) Trace(ctx context.Context, b Batch, visit func(*TracedPhase) bool) error {
	b.Estimator = Plain
	run, t := sim.newPlainRun(b, Study{}), tracer{noiseDBm: sim.scenario.NoiseDBm}
	for t.Replication = b.First; t.Replication-b.First < int64(b.Replications); t.Replication++ {
		run.warm(ctx, uint64(t.Replication))
		t.numbers, t.numbered = t.numbers[:0], 0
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
	noiseDBm float64
	numbered int
	numbers  []int // of the packets that wait, in their order
}

var outcomeNames = [packet.Outcomes][2]string{ // before the last round, and in it
	packet.Decoded: {"decoded", "decoded"}, packet.Failed: {"failed", "failed"}, packet.Missed: {"missed_grant", "missed_grant"},
	packet.Held: {"postponed", "given_up"}, packet.Denied: {"no_room", "dropped"}, packet.FadeDropped: {1: "fade_dropped"},
}

func (t *tracer) read(r *cell.Report) {
	t.Alarm, t.Outage, t.Packets = r.Alarm, r.Outage, t.Packets[:0]
	for place := range r.Queue {
		if place >= len(t.numbers) {
			t.numbered++
			t.numbers = append(t.numbers, t.numbered)
		}
		q := &r.Queue[place]
		t.Packets = append(t.Packets, TracedPacket{Number: t.numbers[place], User: int(q.User), Round: int(q.Round), PowerDBm: math.NaN(), SINRdB: math.NaN()})
	}
	t.numbers = t.numbers[:0]
	for i := range r.Events {
		e := &r.Events[i]
		p := &t.Packets[e.Place]
		if e.Sent() {
			p.PowerDBm, p.SINRdB, p.Limited = t.noiseDBm+float64(10*math.Log10(e.Power)), 10*math.Log10(e.SINR), e.Limited
		}
		switch names := outcomeNames[e.Outcome]; {
		case e.Round == r.LastRound || e.Outcome == packet.Decoded:
			p.Outcome, p.Lost = names[1], e.Outcome != packet.Decoded
		default:
			p.Outcome, t.numbers = names[0], append(t.numbers, p.Number)
		}
	}
	for i, pair := range r.Pairs {
		a, b := &t.Packets[pair.Places[0]], &t.Packets[pair.Places[1]]
		a.Block, b.Block, a.Partner, b.Partner = i+1, i+1, b.Number, a.Number
	}
	for i, ticket := range r.Alone {
		t.Packets[ticket.Place()].Block = len(r.Pairs) + i + 1
	}
}
