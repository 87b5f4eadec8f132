package estimate

import (
	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/sweep"
)

// leastReplications is how many it takes before their spread is trusted to stop a point.
const leastReplications = 32

// viewFor chooses a metric's quantile. A metric with a requirement gets an
// interval that holds at all sample sizes at once, in the results too.
func (t *Tracker) viewFor(name string, growth float64) view {
	for _, r := range t.rule.Require {
		if r.Metric == name {
			replications := float64(t.units.total.Replications) * growth
			return view{t, anytimeQuantile(t.rule.Confidence, replications, leastReplications/2), growth}
		}
	}
	return view{t, t.z, growth}
}

// assess returns a metric's interval as it is, or as it would be with growth
// times the data. It reports false if the metric has no interval.
func (t *Tracker) assess(name string, growth float64) (interval, bool) {
	if t.undefined(name) != "" || len(t.units.groups) < 2 {
		return interval{}, false
	}
	return t.viewFor(name, growth).interval(name), true
}

// neverDefined reports whether more shards cannot give a metric a value.
func (t *Tracker) neverDefined(name string) bool {
	const ample = 1e5 // packets, of which every zone with a user would have had some
	if t.undefined(name) == "" {
		return false
	}
	return name == metric.FadeDropRate && t.undefined(metric.DecodeLoss) == "" ||
		t.scenario.Load == 0 || t.units.total.Arrived >= ample
}

// line is one line of a rule.
type line struct {
	metric   string
	relative float64 // the precision asked for, if any
	holds    func(interval) bool
}

func (t *Tracker) lines() (lines []line) {
	for _, p := range t.rule.Precision {
		lines = append(lines, line{p.Metric, p.Relative, func(v interval) bool { return precise(p, v) }})
	}
	for _, r := range t.rule.Require {
		lines = append(lines, line{r.Metric, 0, func(v interval) bool { return verdictOf(r, v) != Undecided }})
	}
	return lines
}

// met reports whether a line holds, or would with growth times the data.
func (t *Tracker) met(l line, growth float64) bool {
	if t.impossible(l.metric) || t.neverDefined(l.metric) {
		return true
	}
	v, ok := t.assess(l.metric, growth)
	return ok && l.holds(v)
}

func (t *Tracker) ruleMet(growth float64) bool {
	if float64(t.units.total.Replications)*growth < leastReplications {
		return false
	}
	lines := t.lines()
	for _, l := range lines {
		if !t.met(l, growth) {
			return false
		}
	}
	return len(lines) > 0
}

func precise(p sweep.Precision, v interval) bool {
	if v.doubt != "" {
		return false
	}
	return v.value > 0 && v.margin() <= p.Relative*v.value || p.OrBelow != 0 && v.upper <= inIntervalUnits(p.Metric, p.OrBelow)
}

func verdictOf(r sweep.Requirement, v interval) Verdict {
	limit := inIntervalUnits(r.Metric, r.Limit)
	// Doubt is always that the value may be higher, so the lower limit stands.
	under, over := v.upper <= limit && v.doubt == "", v.lower > limit
	if r.AtLeast {
		under, over = v.upper < limit && v.doubt == "", v.lower >= limit
	}
	switch {
	case !under && !over:
		return Undecided
	case over == r.AtLeast:
		return Pass
	}
	return Fail
}

// verdict is that of one requirement on the data so far.
func (t *Tracker) verdict(r sweep.Requirement) Verdict {
	if t.units.total.Replications < leastReplications {
		return Undecided
	}
	// No packet is ever lost to what cannot occur, or where none arrives.
	if m, _ := metric.Named(r.Metric); t.impossible(r.Metric) || m.Probability && t.neverDefined(r.Metric) {
		return verdictOf(r, interval{})
	}
	v, ok := t.assess(r.Metric, 1)
	if !ok {
		return Undecided
	}
	return verdictOf(r, v)
}

// together is the verdict of two requirements; either may be empty.
func together(a, b Verdict) Verdict {
	for _, v := range []Verdict{Fail, Undecided, Pass} {
		if a == v || b == v {
			return v
		}
	}
	return ""
}

func inIntervalUnits(name string, limit float64) float64 {
	if name == metric.PowerDBm {
		return milliwatts(limit)
	}
	return limit
}
