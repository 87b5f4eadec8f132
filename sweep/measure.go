package sweep

import (
	"fmt"
	"slices"

	"github.com/hashicorp/hcl/v2"

	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/model"
	"github.com/fivenines/fivenines/sweep/internal/expr"
)

func isOptional(name string) bool {
	return !slices.ContainsFunc(metric.All, func(m metric.Metric) bool { return m.Name == name })
}

// measure gathers the optional metrics that a sweep names anywhere.
func (l *loader) measure(s *Sweep, body contents, index int) {
	named, _ := read(l, body.attributes["measure"], listOf(func(v expr.Value) (string, error) { return asName(v, "metric", metricNames) }))
	for _, p := range s.Rule.Precision {
		named = append(named, p.Metric)
	}
	for _, r := range s.Rule.Require {
		named = append(named, r.Metric)
	}
	if s.Compare != nil {
		for _, p := range s.Compare.Precision {
			named = append(named, p.Metric)
		}
	}
	for _, p := range s.Plots {
		named = append(named, l.metricsOf(p)...)
	}
	for i := 0; s.Optimize != nil && i < len(s.Optimize.Objectives); i++ {
		if o := s.Optimize.Objectives[i]; !o.IsParameter {
			named = append(named, o.Name)
		}
	}
	s.addMeasures(named)
	s.Rule.UserLossLimit, _ = read(l, body.attributes["user_loss_limit"], within(0, 1, "a probability of loss, such as 1e-5"))
	s.PhaseMS, _ = read(l, body.attributes["phase_ms"], within(0, 1e6, "the length of a phase in milliseconds"))
	s.Rule.PhaseMS = s.PhaseMS
	l.reviews = append(l.reviews, func(c *Campaign) { l.checkMeasures(&c.Sweeps[index], body.at) })
}

func (s *Sweep) addMeasures(names []string) {
	for _, name := range names {
		if _, known := metric.Named(name); known && isOptional(name) {
			s.Rule.Measure = append(s.Rule.Measure, name)
		}
	}
	s.Rule.Measure = slices.Compact(slices.Sorted(slices.Values(s.Rule.Measure)))
}

func (l *loader) checkMeasures(s *Sweep, at hcl.Range) {
	for _, name := range s.Rule.Measure {
		if m, _ := metric.Named(name); m.NeedsLayout && slices.ContainsFunc(s.Points, func(p Point) bool { return !p.Scenario.FixedLayout() }) {
			l.problems.Addf(at, `%s is about single users, so they must stay where they are; set layout = 1, or placement = "even" without shadowing`, name)
		}
		if name == metric.YearsBetweenFailures && s.PhaseMS == 0 {
			l.problems.Addf(at, "years_between_failures needs the length of a phase; add phase_ms = 0.25 or the like to sweep %q", s.Name)
		}
		if m, _ := metric.Named(name); m.Zone != metric.Anywhere && !slices.ContainsFunc(s.Points, hasZones) {
			l.problems.Addf(at, "%s cannot be combined with pathlosses_db, whose users have no zones; measure per_user or worst_user_loss", name)
		}
		if name == metric.UsersSatisfied && s.Rule.UserLossLimit == 0 {
			l.problems.Addf(at, "users_satisfied needs the loss that satisfies a user; add user_loss_limit = 1e-5 to sweep %q", s.Name)
		}
	}
}

func hasZones(p Point) bool {
	return !slices.ContainsFunc(p.Scenario.ByClass(), func(c model.Scenario) bool { return len(c.PathlossesDB) > 0 })
}

// within reads a number strictly between two others.
func within(low, high float64, meaning string) func(expr.Value) (float64, error) {
	return func(v expr.Value) (float64, error) {
		x, err := asFloat(v)
		if err == nil && !(x > low && x < high) {
			err = fmt.Errorf("this is %s, above %g and under %g, not %g", meaning, low, high, x)
		}
		return x, err
	}
}
