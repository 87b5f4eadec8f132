package estimate

import (
	"cmp"
	"slices"

	"github.com/fivenines/fivenines/internal/base/portable"
	"github.com/fivenines/fivenines/internal/point/metric"
)

// MethodImpossible is the method of an event that cannot occur.
const MethodImpossible = "cannot_occur"

// Summary returns what is known so far. Its Stop is [StopPartial] until the point is done.
func (t *Tracker) Summary() Summary {
	v := t.shown()
	s := Summary{
		Confidence: t.rule.Confidence, Phases: v.total().Phases, Packets: v.total().Arrived,
		Shards: v.shards, Stop: cmp.Or(t.stop, StopPartial),
	}
	for _, name := range t.reported() {
		var verdict Verdict
		for _, l := range t.lines {
			if l.metric == name && l.requirement != nil {
				verdict = Together(verdict, v.verdict(l))
			}
		}
		if s.Verdict = Together(s.Verdict, verdict); metric.IsTable(name) {
			s.Tables = append(s.Tables, v.tableRows(name)...)
		} else {
			s.Estimates = append(s.Estimates, v.estimate(name))
			s.Estimates[len(s.Estimates)-1].Verdict = verdict
		}
	}
	return s
}

// reported names the usual metrics, and the optional ones that the rule measures.
func (t *Tracker) reported() (names []string) {
	for _, m := range slices.Concat(metric.All, metric.Optional, metric.Tables) {
		if _, optional := detailsFor[m.Name]; !optional || slices.Contains(t.rule.Measure, m.Name) {
			names = append(names, m.Name)
		}
	}
	return names
}

// shown is the series that results come from. Counting's stands until a survey is over.
func (t *Tracker) shown() view {
	if t.surveying() {
		return t.view(t.plain, 1)
	}
	return t.view(t.active, 1)
}

func (v view) estimate(name string) Estimate {
	if reason := v.undefined(name); reason != "" {
		return Estimate{Metric: name, Method: MethodUndefined, Warning: reason}
	}
	result := v.judging(name).interval(name)
	if v.impossible(name) {
		result.method = MethodImpossible
	}
	e := v.report(name, name, result)
	if name == metric.PowerDBm {
		return inDecibels(e)
	}
	return e
}

// report gives an interval its warning, under the rule's lines on a metric or table.
func (v view) report(name, ruled string, result interval) Estimate {
	e := Estimate{Metric: name, Method: result.method, Warning: v.warning(ruled, result), Value: &result.value}
	if len(v.units.groups) > 1 && (result.upper > 0 || name == metric.UsersSatisfied) {
		e.Lower, e.Upper = &result.lower, &result.upper
		if result.stdError > 0 {
			e.StdError = &result.stdError
		}
	}
	return e
}

func (v view) tableRows(name string) (rows []TableRow) {
	if v.undefined(name) != "" {
		return nil
	}
	v = v.judging(name)
	for _, e := range v.table(name) {
		if name == metric.PerUser {
			rows = append(rows, v.userRows(e)...)
			continue
		}
		row := TableRow{name, e.key, v.report(name, name, e.interval)}
		for _, l := range v.lines {
			if l.metric == name && l.requirement != nil && l.requirement.Row == e.key {
				row.Verdict = v.verdict(l)
			}
		}
		rows = append(rows, row)
	}
	return rows
}

func (v view) userRows(loss entry) (rows []TableRow) {
	user := loss.key - 1
	add := func(e Estimate) { rows = append(rows, TableRow{metric.PerUser, loss.key, e}) }
	for _, name := range []string{"distance", "pathloss_db"} {
		value := rounded(detail("user_"+name, user)(v.total()) / float64(v.total().Replications))
		add(Estimate{Metric: name, Method: "layout", Value: &value, Lower: &value, Upper: &value})
	}
	power := userQuantity("user_power", user, metric.PowerMW)
	if power.bottom(v.total()) == 0 {
		add(Estimate{Metric: metric.PacketLoss, Method: MethodUndefined, Warning: loss.doubt})
		add(Estimate{Metric: metric.PowerMW, Method: MethodUndefined, Warning: loss.doubt})
		return rows
	}
	power.sizes = "power_sizes"
	e := v.report(metric.PacketLoss, metric.PerUser, loss.interval)
	for _, l := range v.lines {
		if l.metric == metric.PerUser && l.requirement != nil && v.enough(v.series, 1) {
			e.Verdict = Together(e.Verdict, verdictOf(*l.requirement, loss.interval))
		}
	}
	add(e)
	add(v.report(metric.PowerMW, "", v.forAllUsers().power(power)))
	return rows
}

// inDecibels converts an estimate in mW. A limit of 0 mW has no value in dBm.
func inDecibels(e Estimate) Estimate {
	convert := func(power *float64) *float64 {
		if power == nil || *power <= 0 {
			return nil
		}
		return new(portable.DBPerNeper * portable.Log(*power))
	}
	if *e.Value <= 0 {
		return Estimate{Metric: e.Metric, Method: MethodUndefined, Warning: "no power was spent"}
	}
	if e.StdError != nil {
		e.StdError = new(portable.DBPerNeper * *e.StdError / *e.Value)
	}
	e.Value, e.Lower, e.Upper = convert(e.Value), convert(e.Lower), convert(e.Upper)
	if e.Lower == nil && e.Warning == "" {
		e.Warning = "the interval reaches down to 0 mW"
	}
	return e
}
