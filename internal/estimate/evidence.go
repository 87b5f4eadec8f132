package estimate

import (
	"math"

	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/internal/stats"
	"github.com/fivenines/fivenines/model"
)

// The upper end of an interval accounts for each cause of a quantity in one of three ways: it
// was measured, a bound is proved, or it is allowed for by the number of independent trials.
// This file chooses among them, and has the last two. measured.go has the first.

// voucher is what accounts for the unseen events of one cause. Its amounts are in the quantity's units.
type voucher struct {
	basis Basis
	room  float64 // that they may add
	step  float64 // the size of one, where some may have been missed by chance
	note  string
}

var unvouched = voucher{basis: Unaccounted, room: math.Inf(1)}

func (v view) size(c voucher) float64 { return c.room + stats.Unseen(v.z, c.step) }

// vouch returns the voucher that leaves the least room.
func (v view) vouch(q quantity, cause metric.Cause) voucher {
	if v.most(q, cause) == 0 {
		return voucher{basis: Proved, note: "cannot occur"}
	}
	best := v.measured(q, cause)
	for _, c := range []voucher{v.proved(q, cause), v.allowed(q, cause), v.asPartOfTheCell(q, cause)} {
		if v.size(c) < v.size(best) {
			best = c
		}
	}
	return best
}

// proved leaves room up to a bound that holds for this policy.
func (v view) proved(q quantity, cause metric.Cause) voucher {
	most := v.most(q, cause)
	switch {
	case q.kind != metric.Share && q.kind != metric.Counted || math.IsInf(most, 1):
		return unvouched
	case cause == metric.Dropped && q.within(): // the others hold for each packet
		most *= v.sum(arrived) / v.sum(q.Bottom)
	}
	return voucher{basis: Proved, room: max(most-v.seen(q, cause), 0), note: "a bound holds for this policy"}
}

// seen is at least what the run found a cause to add to a quantity. Undecoded has GivenUp in it.
func (v view) seen(q quantity, cause metric.Cause) float64 {
	seen := v.fitOf(q).Value
	if part, known := v.part(q, cause); known && cause != metric.Undecoded {
		return v.fitOf(part).Value
	}
	for _, other := range q.Causes {
		if name := wholeCell[other]; other != cause && name != "" {
			seen -= v.sum(define(name).OfClass(q.Class).Top...) / v.sum(q.Bottom)
		}
	}
	return max(seen, 0)
}

// trial is the phases that one independent trial spans. Where something that lasts may matter,
// it is a whole replication.
func (v view) trial(q quantity) (phases float64) {
	total := v.total()
	switch {
	case v.is(model.Subset):
		return float64(total.Phases) / v.sum(ordinary)
	case v.facts.LayoutMatters || v.facts.Opaque && !v.facts.FixedLayout || !v.facts.Usual || v.turnsOnLayout(q):
		return float64(total.Phases) / float64(total.Replications)
	}
	return v.burst()
}

// burst is how many phases of trouble may come together: as many as it takes the worst backlog
// to clear, for each round that it spans.
func (v view) burst() float64 { return max(v.settling.Memory/float64(v.facts.Rounds), 1) }

// turnsOnLayout reports whether a quantity singles out places, so that a rare layout can
// matter to it under any policy.
func (t *Tracker) turnsOnLayout(q quantity) bool {
	return !t.facts.FixedLayout && (q.Zone != metric.Anywhere || q.Has(metric.Strong))
}

func (v view) phases() float64 { return float64(v.total().Phases) * v.growth }

// allowed assumes nothing of the events but the most that one trial can hold of them.
func (v view) allowed(q quantity, cause metric.Cause) voucher {
	trial := v.trial(q)
	inAlarm := v.is(model.Subset) // whose trials start at random times
	step := v.largest(q, cause, trial, inAlarm)
	if share := v.facts.AlarmShare; share > 0 && !v.is(model.Subset) {
		// An alarm is a trial of its own. If they are rare, their share of the time bounds them.
		alarm := min(v.facts.AlarmLength+v.burst(), float64(v.total().Phases/v.total().Replications))
		whole := share * v.largest(q, cause, v.phases(), false) / stats.Unseen(v.z, 1)
		step = max(step, min(v.largest(q, cause, max(alarm, trial), true), whole))
	}
	if math.IsInf(step, 1) {
		return unvouched
	}
	return voucher{basis: Allowed, step: step / (v.sum(q.Bottom) * v.growth), note: "by the number of independent trials"}
}

// largest is the most that a cause can add to a quantity's top in a trial of that many phases.
func (v view) largest(q quantity, cause metric.Cause, phases float64, inAlarm bool) float64 {
	f, scale := &v.facts, 1.0
	traffic, users := v.trafficOf(q)
	if v.is(model.Subset) { // a trial is one episode, which counts for that many phases
		phases, scale = 1, phases
	}
	packets := traffic.MostArrivals(users, phases, v.phases()/phases/scale, inAlarm)
	switch cause {
	case metric.Outage:
		packets = phases
	case metric.Dropped:
		if !q.ofUser {
			packets = min(packets, phases*max(f.MostArrivals(f.Users, 1, v.phases(), inAlarm)-float64(f.Room), 1))
		}
	case metric.Spent:
		packets *= f.Most[metric.Spent]
	case metric.Strong:
		packets *= float64(f.Rounds)
	case metric.Served:
		// It moves the mean by at most its distance from the farther end of the range.
		value, least, most := v.fitOf(q).Value, 1.0, float64(f.Rounds)
		switch unlimited := math.IsInf(f.PerBlock, 1); {
		case unlimited && q.kind == metric.PerBlock: // a packet adds at most 1 to the top, and its rounds to the bottom
			least, most = value-float64(value*float64(f.Rounds)), value+1
		case q.kind == metric.PerBlock:
			packets, least, most = min(packets, phases*float64(f.Capacity)/f.PerBlock), 0, f.PerBlock
		case !unlimited:
			packets = min(packets, phases*float64(f.Capacity))
		}
		packets *= max(value-least, most-value, 1e-3)
	}
	return packets * scale
}

// asPartOfTheCell bounds a zone or a user by the whole cell. They have no more of a cause than
// it has, nor unseen events larger than its own.
func (v view) asPartOfTheCell(q quantity, cause metric.Cause) voucher {
	name := wholeCell[cause]
	if cause == metric.InRow {
		return v.asPartOfTheLoss(q)
	}
	if !q.within() || name == "" {
		return unvouched
	}
	cell := quantityOf(define(name))
	c, f, scale := v.vouch(cell, cause), v.fit(cell), v.sum(cell.Bottom)/v.sum(q.Bottom)
	if c.basis == Unaccounted {
		return c
	}
	if events := min(f.Events(), v.phases()/v.trial(q)); events > 0 {
		c.step = max(c.step, f.Value/max(events, 1))
	}
	c.room, c.step, c.note = c.room*scale, c.step*scale, "as a part of the whole cell's"
	return c
}

// asPartOfTheLoss bounds the losses in a row by all losses.
func (v view) asPartOfTheLoss(q quantity) voucher {
	loss := v.account(quantityOf(define(metric.PacketLoss).OfClass(q.Class)))
	if loss.doubt != "" {
		return unvouched
	}
	return voucher{basis: loss.vouchers[0].basis, room: max(loss.Upper-v.fitOf(q).Value, 0), note: "as a part of the packet loss"}
}
