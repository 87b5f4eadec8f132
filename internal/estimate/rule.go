package estimate

import (
	"cmp"
	"slices"

	"github.com/fivenines/fivenines/internal/base/portable"
	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/internal/stats"
	"github.com/fivenines/fivenines/model"
	"github.com/fivenines/fivenines/sweep"
)

// line is one line of a rule: a precision, or else a requirement.
type line struct {
	metric      metric.Metric
	precision   *sweep.Precision
	requirement *sweep.Requirement
	enough      float64 // a value under which the metric need not be resolved; may be 0
}

func (t *Tracker) linesOf(rule sweep.Rule) (lines []line) {
	for _, p := range rule.Precision {
		lines = append(lines, line{metric: t.ofClass(p.Metric, p.Class), precision: &p, enough: p.OrBelow})
	}
	for _, r := range rule.Require {
		lines = append(lines, line{metric: t.ofClass(r.Metric, r.Class), requirement: &r, enough: r.Limit})
	}
	for i, l := range lines {
		if l.metric.Kind == metric.YearsBetween {
			lines[i] = t.onRate(l)
		}
	}
	return lines
}

// judging chooses a metric's quantile. A metric with a requirement gets an interval
// that holds at all sample sizes at once, in the results too. So does the share of
// users satisfied, which is made of verdicts.
func (v view) judging(m metric.Metric) view {
	if m.Kind == metric.SatisfiedUsers || slices.ContainsFunc(v.lines, func(l line) bool { return l.requirement != nil && l.metric.Name == m.Name }) {
		replications := float64(v.total().Replications) * v.growth
		v.z = stats.AnytimeQuantile(v.rule.Confidence, replications, float64(v.usualReplications())/2)
	}
	return v
}

// assess returns the interval that a line is about: for a precision on a table, a
// row that falls short, if one does. It reports false if there is no interval.
func (v view) assess(l line) (interval, bool) {
	if v.undefined(l.metric) != "" || len(v.batches.rows) < 2 {
		return interval{}, false
	}
	v = v.judging(l.metric)
	switch {
	case !metric.IsTable(l.metric.Name):
		return v.interval(l.metric), true
	case l.requirement != nil && l.metric.Kind == metric.UserTable:
		return v.worstUser(), true
	case l.requirement != nil && l.metric.Kind == metric.PowerTable:
		return v.powerAbove(l.metric, l.requirement.Row).interval, true
	}
	entries := v.table(l.metric)
	for _, e := range entries {
		if l.requirement != nil && e.key >= min(l.requirement.Row, v.facts.Rounds) || l.precision != nil && !v.precise(*l.precision, e.interval) {
			return e.interval, true
		}
	}
	if len(entries) == 0 {
		return interval{}, false
	}
	return entries[0].interval, true
}

// neverDefined reports whether more shards cannot give a metric a value.
func (v view) neverDefined(m metric.Metric) bool {
	const ample = 1e5 // packets, of which every zone with a user would have had some
	if v.undefined(m) == "" {
		return false
	}
	return v.impossible(quantityOf(m)) && v.total().Arrived > 0 || v.classOf(m.Class).Load == 0 || m.Zone != metric.Anywhere && v.facts.Zoneless ||
		v.sum(metric.Sum{Name: arrived.Name, Class: m.Class}) >= ample
}

// met reports whether a line holds, or can never hold.
func (v view) met(l line) bool {
	if v.impossible(quantityOf(l.metric)) || v.neverDefined(l.metric) {
		return true
	}
	result, ok := v.assess(l)
	return ok && (v.holds(l, result) || v.unanswerable(l) != "")
}

func (v view) holds(l line, result interval) bool {
	if l.precision != nil {
		return v.precise(*l.precision, result)
	}
	return verdictOf(*l.requirement, result) != Undecided
}

func (v view) ruleMet() bool {
	return Adapts(v.rule) && v.enough(v.series, v.growth) && !slices.ContainsFunc(v.lines, func(l line) bool { return !v.met(l) })
}

func (v view) precise(p sweep.Precision, result interval) bool {
	if define(p.Metric).Kind == metric.PowerTable && v.endsATail(result, cmp.Or(p.OrBelow, v.facts.TargetBLER/10)) {
		return true
	}
	if result.doubt != "" {
		return false
	}
	return (result.Value > 0 || define(p.Metric).Kind == metric.SatisfiedUsers) && result.Margin() <= p.Relative*result.Value ||
		p.OrBelow != 0 && result.Upper <= inIntervalUnits(p.Metric, p.OrBelow)
}

// endsATail reports whether a row lies under the floor to which a tail of power, which has no end, is followed.
// That the run saw nothing there does not show it, unless no search finds a stronger transmission either.
func (v view) endsATail(row interval, floor float64) bool {
	if row.Value >= floor || row.blind {
		return false
	}
	if row.Value > 0 || row.Upper <= floor || v.rule.Estimator == model.Plain {
		return true
	}
	found := v.subsetSurvey()
	return v.searched() && (found == nil || float64(row.of.dBm) >= found.StrongestDBm)
}

func verdictOf(r sweep.Requirement, v interval) Verdict {
	limit := inIntervalUnits(r.Metric, r.Limit)
	if v.method == MethodImpossible {
		v = interval{}
	}
	if v.bound > 0 {
		v.Upper = v.bound
	}
	// Doubt is that the value may be higher, so the lower limit stands.
	under, over := v.Upper <= limit && v.doubt == "", v.Lower > limit
	if r.AtLeast {
		under, over = v.Upper < limit && v.doubt == "", v.Lower >= limit
	}
	switch {
	case !under && !over || v.blind:
		return Undecided
	case over == r.AtLeast:
		return Pass
	}
	return Fail
}

// verdict is that of one requirement on the data so far.
func (v view) verdict(l line) Verdict {
	if !v.enough(v.series, 1) {
		return Undecided
	}
	// No packet is ever lost to what cannot occur, or where none arrives.
	if v.impossible(quantityOf(l.metric)) || (l.metric.Probability || l.metric.Kind == metric.YearsBetween) && v.neverDefined(l.metric) && (l.metric.Zone == metric.Anywhere || !v.facts.Zoneless) {
		return verdictOf(*l.requirement, interval{})
	}
	result, ok := v.assess(l)
	if !ok {
		return Undecided
	}
	return verdictOf(*l.requirement, result)
}

// Together is the verdict of two requirements; either may be empty.
func Together(a, b Verdict) Verdict {
	for _, v := range []Verdict{Fail, Undecided, Pass} {
		if a == v || b == v {
			return v
		}
	}
	return ""
}

func inIntervalUnits(name string, limit float64) float64 {
	if define(name).Kind == metric.InDecibels {
		return portable.FromDecibels(limit)
	}
	return limit
}
