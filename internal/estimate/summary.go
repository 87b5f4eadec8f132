package estimate

import (
	"cmp"
	"slices"

	"github.com/fivenines/fivenines/internal/base/portable"
	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/internal/stats"
)

// MethodImpossible is the method of an event that cannot occur.
const MethodImpossible = "cannot_occur"

// Summary returns what is known so far. Its Stop is [StopPartial] until the point is done.
func (t *Tracker) Summary() Summary {
	v := t.view(t.main, 1)
	s := Summary{
		Confidence: t.rule.Confidence, Phases: v.total().Phases, Packets: v.total().Arrived,
		Shards: v.shards, Method: v.method.String(), Stop: cmp.Or(t.stop, StopPartial),
	}
	for _, m := range t.reported() {
		var verdict Verdict
		for _, l := range t.lines {
			if l.metric.Name == m.Name && l.requirement != nil {
				verdict = Together(verdict, v.verdict(l))
			}
		}
		if s.Verdict = Together(s.Verdict, verdict); metric.IsTable(m.Name) {
			v.judging(m).addTable(&s, m)
		} else {
			v.judging(m).addEstimate(&s, m, verdict)
		}
	}
	return s
}

// reported has the usual metrics, and the optional ones that the rule measures.
func (t *Tracker) reported() (metrics []metric.Metric) {
	for i, m := range slices.Concat(metric.All, metric.Optional, metric.Tables) {
		if i < len(metric.All) || slices.Contains(t.rule.Measure, m.Name) {
			metrics = append(metrics, define(m.Name))
		}
	}
	return metrics
}

func (v view) addEstimate(s *Summary, m metric.Metric, verdict Verdict) {
	e := Estimate{Metric: m.Name, Method: MethodUndefined, Warning: v.undefined(m)}
	if e.Warning == "" {
		result := v.interval(m)
		if e = v.report(m.Name, m, result); m.Kind == metric.InDecibels {
			e = inDecibels(e)
		} else {
			s.Evidence = append(s.Evidence, v.evidence(m.Name, nil, result)...)
		}
	}
	e.Verdict = verdict
	s.Estimates = append(s.Estimates, e)
}

// report gives an interval its warning, under the rule's lines on a metric or table.
func (v view) report(name string, ruled metric.Metric, result interval) Estimate {
	e := Estimate{Metric: name, Method: result.method, Warning: v.warning(ruled, result), Value: new(result.Value)}
	if len(v.batches.rows) > 1 && (result.Upper > 0 || ruled.Kind == metric.SatisfiedUsers) {
		e.Lower, e.Upper = new(result.Lower), new(result.Upper)
		if result.StdError > 0 {
			e.StdError = new(result.StdError)
		}
	}
	return e
}

func (v view) addTable(s *Summary, m metric.Metric) {
	if v.undefined(m) != "" {
		return
	}
	for _, e := range v.table(m) {
		if m.Kind == metric.UserTable {
			s.Tables, s.Evidence = append(s.Tables, v.userRows(m, e)...), append(s.Evidence, v.forAllUsers().evidence(m.Name, new(e.key), e.interval)...)
			continue
		}
		row := TableRow{m.Name, e.key, v.report(m.Name, m, e.interval)}
		for _, l := range v.lines {
			if l.metric.Name == m.Name && l.requirement != nil && l.requirement.Row == e.key {
				row.Verdict = v.verdict(l)
			}
		}
		s.Tables, s.Evidence = append(s.Tables, row), append(s.Evidence, v.evidence(m.Name, new(e.key), e.interval)...)
	}
}

func (v view) userRows(m metric.Metric, loss entry) (rows []TableRow) {
	user := loss.key - 1
	add := func(e Estimate) { rows = append(rows, TableRow{m.Name, loss.key, e}) }
	for _, name := range []string{"distance", "pathloss_db"} {
		value := stats.Rounded(v.sum(metric.Sum{Name: "user_" + name, Index: user}) / float64(v.total().Replications))
		add(Estimate{Metric: name, Method: "layout", Value: &value, Lower: &value, Upper: &value})
	}
	power := ofUser(user, metric.Spent)
	if v.sum(power.Bottom) == 0 {
		add(Estimate{Metric: metric.PacketLoss, Method: MethodUndefined, Warning: loss.doubt})
		add(Estimate{Metric: metric.PowerMW, Method: MethodUndefined, Warning: loss.doubt})
		return rows
	}
	e := v.report(metric.PacketLoss, m, loss.interval)
	for _, l := range v.lines {
		if l.metric.Name == m.Name && l.requirement != nil && v.enough(v.series, 1) {
			e.Verdict = Together(e.Verdict, verdictOf(*l.requirement, loss.interval))
		}
	}
	add(e)
	spent := v.forAllUsers().measure(power)
	spent.Interval = spent.Times(v.facts.Milliwatts)
	add(v.report(metric.PowerMW, metric.Metric{}, spent))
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
