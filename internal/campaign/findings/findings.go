// Package findings is what a campaign found: the estimates of its points and the
// answers of its searches. It knows nothing of how they are shown.
package findings

import (
	"github.com/fivenines/fivenines/internal/estimate"
	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/model"
	"github.com/fivenines/fivenines/sweep"
)

// Set is everything a campaign found. Its order is the order of the rows.
type Set struct {
	Points      []Point // a search's probes included
	Boundaries  []Boundary
	Comparisons []Comparison
}

// Comparison is a point's metrics over those of its baseline. For power_dbm it
// is the difference in dB.
type Comparison struct {
	Sweep, ID, BaselineID string
	Scenario              model.Scenario
	Against               string // how the baseline differs: "access=oma"
	Confidence            float64
	Ratios                []estimate.Estimate
}

// Point is what one sweep knows of one scenario.
type Point struct {
	Sweep, ID string
	Scenario  model.Scenario
	PhaseMS   float64 // the length of a phase; 0 if the sweep does not give it
	estimate.Summary
}

// Boundary is the answer of one search: the requirements change from passing
// to failing between Lower and Upper. An end that no probe settled is nil.
type Boundary struct {
	Sweep        string
	Scenario     model.Scenario // the value of Parameter in it means nothing
	Parameter    string
	Largest      bool // Lower passes and Upper fails; otherwise the reverse
	Lower, Upper *float64
	Confidence   float64
	Outcome      string
	Probes       int
}

// The outcomes of a search.
const (
	Found     = "found"     // bracketed to within the tolerance
	Undecided = "undecided" // probes ran out of budget, so the bracket is wider than asked, or open
	AllPass   = "all_pass"  // no boundary: both ends of the range pass
	AllFail   = "all_fail"  // no boundary: both ends fail
	Reversed  = "reversed"  // the end that should pass fails, and the other passes
	Partial   = "partial"   // the run ended first
	Failed    = "failed"    // a probe's shard kept failing
)

// StopSuperseded is the stop reason of a probe that its search no longer needed.
const StopSuperseded estimate.StopReason = "superseded"

// Estimate returns the point's estimate of a metric, empty if it has none.
func (p *Point) Estimate(name string) estimate.Estimate {
	for _, e := range p.Estimates {
		if e.Metric == name {
			return e
		}
	}
	return estimate.Estimate{Metric: name}
}

// Interrupted reports whether the point ended before its rule or budget said so.
func (p *Point) Interrupted() bool {
	return p.Stop == estimate.StopPartial || p.Stop == estimate.StopFailed || p.Stop == StopSuperseded
}

// StoppedShort reports whether the point did not get all that the rule asked for.
func (p *Point) StoppedShort(rule sweep.Rule) bool {
	return p.Interrupted() || p.Stop == estimate.StopUndecidable || p.Stop == estimate.StopUnsettled ||
		p.Stop == estimate.StopBudget && estimate.Adapts(rule)
}

// Converged reports whether one of its estimates got what the rule asked of it, which it
// may have although another metric used up the point's budget. A missed
// precision is among the warnings.
func (p *Point) Converged(e estimate.Estimate) bool {
	return e.Upper != nil && e.Warning == "" && e.Verdict != estimate.Undecided && !p.Interrupted()
}

// IsBound reports whether an estimate of a probability saw no events, and so is
// only an upper bound.
func IsBound(e estimate.Estimate) bool {
	m, _ := metric.Named(e.Metric)
	return m.Probability && e.Value != nil && *e.Value == 0 && e.Upper != nil && *e.Upper > 0
}

// Alarm returns an estimate's warning, unless that only explains why the metric
// does not exist at the point.
func Alarm(e estimate.Estimate) string {
	if e.Method == estimate.MethodUndefined {
		return ""
	}
	return e.Warning
}

// Ratio returns the comparison of one metric, empty if there is none.
func (c *Comparison) Ratio(name string) estimate.Estimate {
	return (&Point{Summary: estimate.Summary{Estimates: c.Ratios}}).Estimate(name)
}
