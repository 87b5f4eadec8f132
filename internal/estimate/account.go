package estimate

import (
	"cmp"
	"math"
	"slices"

	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/internal/stats"
	"github.com/fivenines/fivenines/model"
)

// interval is a quantity's estimate, and what it rests on.
type interval struct {
	stats.Interval
	method string
	doubt  string // why it cannot count as converged; may be empty
	// The doubt is not only that the truth may be higher, so no verdict can stand.
	blind bool
	// bound is a proved one that took the place of the upper end, or else 0. Chance may put the estimate over it.
	bound float64

	of       quantity
	vouchers []voucher // one for each of its causes
}

// account gives a quantity an interval whose upper end accounts for each of its causes. It
// tries a counted one both with what a survey has measured, and without.
func (v view) account(q quantity) interval {
	result := v.join(q, v.vouchers(q, v.vouch))
	if v.impossible(q) && v.sum(q.Top...) == 0 {
		result.Upper, result.method = v.allowedUpper(q), MethodImpossible
		return result
	}
	if v.is(model.Plain) && slices.ContainsFunc(result.vouchers, func(c voucher) bool { return c.basis == Measured }) {
		alone := *v.Tracker
		alone.aims = nil
		if other := v.join(q, v.vouchers(q, alone.view(v.series, v.growth).at(v.z).vouch)); other.doubt == "" && (result.doubt != "" || other.Upper < result.Upper) {
			result = other
		}
	}
	if result.doubt == "" {
		result.doubt = v.contradiction(q, result.Upper)
	}
	return result
}

// allowedUpper keeps the interval of what cannot occur from being 0 ± 0.
func (v view) allowedUpper(q quantity) float64 {
	return min(stats.Unseen(v.z, 1/(v.sum(q.Bottom)*v.growth)), 1)
}

// vouchers lets the packets that an analysable policy gives up go with the undecoded: the same
// chains lead to both, and the same sum counts them.
func (v view) vouchers(q quantity, vouch func(quantity, metric.Cause) voucher) (vouchers []voucher) {
	for _, cause := range q.Causes {
		if cause == metric.GivenUp && !v.facts.Opaque && v.facts.MayGiveUp {
			vouchers = append(vouchers, voucher{basis: vouchers[0].basis, note: "with the undecoded"})
		} else {
			vouchers = append(vouchers, vouch(q, cause))
		}
	}
	return vouchers
}

// join widens the sampling interval by what the vouchers leave room for.
func (v view) join(q quantity, vouchers []voucher) interval {
	f, result := v.fit(q), interval{of: q, vouchers: vouchers}
	// A trial that has not been seen may lack what the others have, or have twice as much.
	down := f.Value * v.trial(q) / v.phases()
	up, room, measuredRoom, measured := down, 0.0, 0.0, false
	for i, c := range vouchers {
		switch {
		case c.basis == Unaccounted:
			result.doubt = cmp.Or(result.doubt, c.note, v.didNotLook(q))
		case c.basis == Allowed && q.kind == metric.Cost && !v.useful(f, c):
			vouchers[i], result.doubt = unvouched, v.didNotLook(q)
		case c.basis == Measured:
			// What a search leaves room for is mostly the same for each cause.
			up, measuredRoom, measured = max(up, c.step), max(measuredRoom, c.room), true
		default:
			up, room = max(up, c.step), room+c.room
		}
	}
	missed := 0.0
	if measured && v.is(model.Plain) && v.facts.Usual {
		var variance float64
		missed, variance = v.missedByCounting(q)
		f.Variance = max(f.Variance, variance)
	}
	if measured && !v.is(model.Subset) {
		missed += v.missedBySplitting(q)
	}
	if q.Has(metric.Served) {
		down = up
	}
	result.Interval, result.method = f.Interval(v.z, down, up), v.methodOf(q, f)
	const negligibleShare = 0.02
	if missed > max(result.Upper-result.Value, negligibleShare*result.Value) {
		result.doubt = "rests on events too rare for this estimator to have seen"
	}
	// With that much room, the upper end no longer rests on the replications.
	if (measured || q.kind == metric.Cost) && result.doubt == "" && f.RestsOnAHandful() && measuredRoom < pilotError*f.Value {
		result.doubt = "rests on a handful of replications; the true mean may be higher"
	}
	result.Upper += room + measuredRoom + missed
	return v.clip(q, result)
}

// useful reports whether an allowance leaves a cost's interval of any use.
func (v view) useful(f stats.Fit, c voucher) bool {
	const usefulShare = 0.1
	return v.size(c) <= max(usefulShare*f.Value, f.Interval(v.z, 0, 0).Upper-f.Value)
}

// clip keeps a share within what is proved of all its causes together.
func (v view) clip(q quantity, result interval) interval {
	if q.kind != metric.Share && q.kind != metric.Counted {
		return result
	}
	most := 0.0
	for _, cause := range q.Causes {
		if cause != metric.GivenUp {
			most += v.most(q, cause)
		}
	}
	// A bound under the estimate can only come from chance in the estimate.
	if most > 0 && most < result.Upper && (!q.within() || v.most(q, metric.Dropped) == 0) {
		result.Lower, result.Upper, result.bound = min(result.Lower, most), max(most, result.Value), most
	}
	result.Interval = result.AtMost(1)
	return result
}

// contradiction is the doubt that arises where another estimator is sure of more. All are
// unbiased, so it has found what this one missed.
func (v view) contradiction(q quantity, upper float64) string {
	const deviations, leastReplications = 4, 8
	for _, s := range []*series{v.plain, v.split, v.subset} {
		if s == nil || s == v.series || s.total().Replications < leastReplications || q.aim == "" || s.sum(q.Bottom) == 0 {
			continue
		}
		if f := s.fitOf(q); f.Interval(deviations, f.Value/float64(s.total().Replications), 0).Lower > upper {
			return "the " + string(s.method.Estimator) + " estimator found more than this interval allows"
		}
	}
	return ""
}

// didNotLook is the doubt of an estimate that nothing vouches for.
func (v view) didNotLook(q quantity) string {
	const doubt = "may rest on rare, costly packets, which this run did not look for"
	aim, covered := v.covering(q)
	if heavy := v.tooHeavy(aim); covered && heavy != "" {
		return heavy
	}
	switch aimed := slices.Contains(v.aims, q.aim); {
	case v.rule.Estimator == model.Plain && Adapts(v.rule) && aimed && !v.searched():
		return doubt + `; leave out estimator = "plain"`
	case v.rule.Scouting:
		return doubt + "; a search only scouts its candidates"
	case !Adapts(v.rule) || !aimed:
		return doubt + "; ask for a precision on it"
	case v.searched():
		return "rests on too few events"
	}
	return doubt
}

func (v view) methodOf(q quantity, f stats.Fit) (method string) {
	conditional := q.kind == metric.Share && q.Has(metric.Undecoded, metric.FadeDropped)
	switch {
	case q.kind == metric.Counted:
		return "count"
	case q.Has(metric.Served):
		return "ratio"
	case !v.is(model.Plain):
		method = string(v.method.Estimator)
	case q.kind == metric.Cost:
		method = "ratio"
	case !conditional || q.Has(metric.Dropped):
		method = "count"
	}
	if conditional && method == "" {
		return "conditional"
	} else if conditional {
		method = "conditional+" + method
	}
	if f.Controlled {
		method += "+control_variate"
	}
	return method
}

// evidence lists what vouches for each cause of an interval.
func (v view) evidence(name string, row *int, result interval) (rows []Evidence) {
	q := result.of
	for i, c := range result.vouchers {
		e := Evidence{Metric: name, Row: row, Part: q.Causes[i].String(), Basis: c.basis, Note: c.note}
		if part, known := v.part(q, q.Causes[i]); known && v.sum(q.Top...) > 0 {
			e.Share = new(min(max(v.sum(part.Top...)/v.sum(q.Top...), 0), 1))
		} else if v.most(q, q.Causes[i]) == 0 {
			e.Share = new(0.0)
		}
		if unseen := v.size(c); !math.IsInf(unseen, 1) {
			e.Unseen = new(unseen * v.unitOf(define(name)))
		}
		rows = append(rows, e)
	}
	return rows
}
