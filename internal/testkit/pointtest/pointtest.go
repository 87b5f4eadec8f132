// Package pointtest runs single points for statistical tests: the same shards
// and tracker as a campaign, without the queue.
package pointtest

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/fivenines/fivenines/internal/estimate"
	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/internal/point/parameter"
	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/model"
	"github.com/fivenines/fivenines/sweep"
)

// Schemes returns all nine, at rate 2 and that load.
func Schemes(load float64) (all []model.Scenario) {
	for _, harq := range []model.HARQ{model.CC, model.IR, model.FiniteIR} {
		for _, access := range []model.Access{model.OMA, model.PCNOMA, model.RCNOMA} {
			all = append(all, Scenario(harq, access, load))
		}
	}
	return all
}

// Scenario returns the default cell at rate 2.
func Scenario(harq model.HARQ, access model.Access, load float64) model.Scenario {
	s := model.Default()
	s.HARQ, s.Access, s.Load, s.Rate = harq, access, load, 2
	return s
}

// Precision returns a rule that asks for a relative precision of some metrics.
func Precision(relative float64, metrics ...string) (rule sweep.Rule) {
	for _, name := range metrics {
		class, name := splitClass(name)
		if !slices.ContainsFunc(metric.All, func(m metric.Metric) bool { return m.Name == name }) {
			rule.Measure = append(rule.Measure, name)
		}
		rule.Precision = append(rule.Precision, sweep.Precision{Metric: name, Relative: relative, Class: class})
	}
	return rule
}

// splitClass reads "metric" or "class.metric".
func splitClass(text string) (class, name string) {
	if class, name, cut := strings.Cut(text, "."); cut {
		return class, name
	}
	return "", text
}

// Result is a finished point.
type Result struct {
	estimate.Summary
	Estimator model.Estimator
	Seconds   float64 // nominal CPU time
}

// Run simulates a point until its rule stops it. The confidence defaults to 95%.
func Run(t testing.TB, s model.Scenario, rule sweep.Rule, seed uint64) Result {
	t.Helper()
	return RunFor(t, s, rule, seed, math.Inf(1))
}

// RunFor is Run that also stops after that much nominal CPU time.
func RunFor(t testing.TB, s model.Scenario, rule sweep.Rule, seed uint64, seconds float64) Result {
	t.Helper()
	if rule.Confidence == 0 {
		rule.Confidence = 0.95
	}
	return Drive(t, estimate.NewTracker(s, rule), s, seed, seconds)
}

// Drive is RunFor with a tracker of the caller's.
func Drive(t testing.TB, tracker *estimate.Tracker, s model.Scenario, seed uint64, seconds float64) Result {
	t.Helper()
	spent := 0.0
	spec := shard.Spec{Scenario: s, Seed: seed}
	for !tracker.Done() && spent < seconds {
		spec.Method, spec.Index = tracker.Next()
		spec.Plan = tracker.Plan()
		rows, err := shard.Compute(t.Context(), spec)
		if err != nil {
			t.Fatalf("%s: %v", parameter.Canonical(s), err)
		}
		tracker.Add(rows)
		if spec.Task != "" {
			spent += spec.Seconds()
			continue
		}
		for _, row := range rows {
			spent += float64(row.Replications) * shard.ReplicationSecondsWith(s, spec.Method, float64(row.BranchPhases)/float64(row.Phases))
		}
	}
	method, _ := tracker.Next()
	return Result{tracker.Summary(), method.Estimator, spent}
}

// Of returns the estimate of a metric, which may be "class.metric".
func (r Result) Of(name string) estimate.Estimate {
	class, name := splitClass(name)
	for _, e := range slices.Concat(r.Estimates, r.Classes) {
		if e.Metric == name && e.Class == class {
			return e
		}
	}
	panic("no metric " + name)
}

// Value returns a metric's estimate and its standard error, or 0 if it has none.
func (r Result) Value(name string) (value, stdError float64) {
	e := r.Of(name)
	if e.StdError != nil {
		stdError = *e.StdError
	}
	return *e.Value, stdError
}

// Covers reports whether a metric's interval holds a value.
func (r Result) Covers(name string, truth float64) bool {
	e := r.Of(name)
	return *e.Lower <= truth && truth <= *e.Upper
}
