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
		if metric.IsTable(m.Name) {
			s.Verdict = Together(s.Verdict, v.verdictOn(m))
			v.judging(m).addTable(&s, m)
		} else {
			s.Estimates = append(s.Estimates, v.estimate(&s, m, ""))
		}
	}
	t.classMetrics(func(class string, m metric.Metric) { s.Classes = append(s.Classes, v.estimate(&s, m, class)) })
	return s
}

// verdictOn is that of all requirements on a metric.
func (v view) verdictOn(m metric.Metric) (verdict Verdict) {
	for _, l := range v.lines {
		if l.metric.Name == m.Name && l.requirement != nil {
			verdict = Together(verdict, v.verdict(l))
		}
	}
	return verdict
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

// estimate adds a metric's verdict and evidence to a summary, and returns the rest.
func (v view) estimate(s *Summary, m metric.Metric, class string) Estimate {
	name, _ := metric.SplitClass(m.Name)
	e := Estimate{Metric: name, Method: MethodUndefined, Warning: v.undefined(m)}
	verdict, first := v.verdictOn(m), len(s.Evidence)
	if v = v.judging(m); e.Warning == "" {
		result := v.interval(m)
		e = v.report(name, m, result)
		switch e.Verdict = verdict; m.Kind {
		case metric.InDecibels:
			e = inDecibels(e)
		case metric.YearsBetween:
			e = inverted(e, v.yearsForEach(m))
		default:
			s.Evidence = slices.Concat(s.Evidence, v.evidence(name, nil, result), v.beyondCurve(name, m))
		}
	}
	for i := range s.Evidence[first:] {
		s.Evidence[first+i].Class = class
	}
	e.Verdict, e.Class, s.Verdict = verdict, class, Together(s.Verdict, verdict)
	return e
}

// beyondCurve says how much of a loss comes from beyond the last row of a code's table.
func (v view) beyondCurve(name string, m metric.Metric) []Evidence {
	if !v.facts.HasRows || name != metric.PacketLoss && name != metric.DecodeLoss || v.sum(m.Top...) <= 0 {
		return nil
	}
	beyond := metric.BeyondCurve
	beyond.Class = m.Class
	share := min(v.sum(beyond)/v.sum(m.Top...), 1)
	return []Evidence{{Metric: name, Part: beyond.Name, Share: &share, Basis: Extrapolated, Note: "packets whose threshold lies beyond the last row of their code's table"}}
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
		if name == "distance" && value == 0 {
			add(Estimate{Metric: name, Method: MethodUndefined, Warning: "its path loss was measured"})
			continue
		}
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
