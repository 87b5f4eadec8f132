// Package pointtest runs single points for statistical tests: the same shards
// and tracker as a campaign, without the queue.
package pointtest

import (
	"testing"

	"github.com/fivenines/fivenines/internal/estimate"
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
		rule.Precision = append(rule.Precision, sweep.Precision{Metric: name, Relative: relative})
	}
	return rule
}

// Result is a finished point.
type Result struct {
	estimate.Summary
	Estimator model.Estimator
}

// Run simulates a point until its rule stops it. The confidence defaults to 95%.
func Run(t testing.TB, s model.Scenario, rule sweep.Rule, seed uint64) Result {
	t.Helper()
	if rule.Confidence == 0 {
		rule.Confidence = 0.95
	}
	tracker := estimate.NewTracker(s, rule)
	spec := shard.Spec{Scenario: s, Seed: seed}
	for !tracker.Done() {
		spec.Method, spec.Index = tracker.Next()
		rows, err := shard.Compute(t.Context(), spec)
		if err != nil {
			t.Fatal(err)
		}
		tracker.Add(rows)
	}
	return Result{tracker.Summary(), spec.Estimator}
}

// Of returns the estimate of a metric.
func (r Result) Of(name string) estimate.Estimate {
	for _, e := range r.Estimates {
		if e.Metric == name {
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
