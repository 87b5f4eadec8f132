package model

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/fivenines/fivenines/model/internal/cell"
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
	run, t := sim.newPlainRun(b, Study{}), tracer{scenario: sim.scenario}
	defer sim.cell.Watch(nil)
	for t.Replication = b.First; t.Replication-b.First < int64(b.Replications); t.Replication++ {
		run.warm(ctx, uint64(t.Replication))
		t.waiting, t.numbered = t.waiting[:0], 0
		sim.cell.Watch(t.read)
		for t.Phase = 0; t.Phase < run.measured; t.Phase++ {
			outages := sim.cell.Tally.Outages
			sim.cell.Advance()
			t.Outage = sim.cell.Tally.Outages > outages
			if err := cmp.Or(ctx.Err(), sim.cell.Err()); err != nil || !visit(&t.TracedPhase) {
				return err
			}
		}
	}
	return nil
}

type tracer struct {
	TracedPhase
	scenario Scenario
	numbered int
	waiting  []carried
}

// carried is how a packet will look in the next phase. The cell does not number them.
type carried struct {
	user    uint16
	history uint8
	number  int
}

func (t *tracer) read(r *cell.Report) {
	t.Alarm, t.Packets = r.Alarm, t.Packets[:0]
	for i := range r.Queue {
		q := &r.Queue[i]
		t.Packets = append(t.Packets, TracedPacket{
			Number: t.numberOf(q), User: int(q.User), Round: int(q.Round), PowerDBm: math.NaN(), SINRdB: math.NaN(), Outcome: "no_room",
		})
	}
	t.readDecision(r.Decision)
	for _, a := range r.Attempts {
		p := &t.Packets[a.Place]
		if p.Outcome = "missed_grant"; !a.Missed {
			p.PowerDBm, p.SINRdB, p.Limited = t.scenario.NoiseDBm+float64(10*math.Log10(a.Power)), 10*math.Log10(a.SINR), a.Limited
			if p.Outcome = "failed"; a.Decoded {
				p.Outcome = "decoded"
			}
		}
	}
	t.waiting = t.waiting[:0]
	for i := range t.Packets {
		switch p, q := &t.Packets[i], &r.Queue[i]; {
		case p.Outcome == "decoded":
		case p.Round == t.scenario.Retransmissions:
			p.Lost, p.Outcome = true, cmp.Or(inLastRound[p.Outcome], p.Outcome)
		case p.Outcome == "failed":
			t.waiting = append(t.waiting, carried{q.User, q.History<<1 | 1, p.Number})
		default:
			t.waiting = append(t.waiting, carried{q.User, q.History << 1, p.Number})
		}
	}
}

var inLastRound = map[string]string{"postponed": "given_up", "no_room": "dropped"}

func (t *tracer) numberOf(q *cell.Packet) int {
	at := slices.IndexFunc(t.waiting, func(c carried) bool { return c.user == q.User && c.history == q.History })
	if at < 0 {
		t.numbered++
		return t.numbered
	}
	number := t.waiting[at].number
	t.waiting = slices.Delete(t.waiting, at, at+1)
	return number
}

func (t *tracer) readDecision(d *cell.Decision) {
	for _, ticket := range d.Held {
		t.Packets[ticket.Place()].Outcome = "postponed"
	}
	for _, fade := range d.Fades {
		if fade.Dropped {
			t.Packets[fade.Place].Outcome = "fade_dropped"
		}
	}
	for i, pair := range d.Pairs {
		a, b := &t.Packets[pair.Places[0]], &t.Packets[pair.Places[1]]
		a.Block, b.Block, a.Partner, b.Partner = i+1, i+1, b.Number, a.Number
	}
	for i, ticket := range d.Alone {
		t.Packets[ticket.Place()].Block = len(d.Pairs) + i + 1
	}
}
