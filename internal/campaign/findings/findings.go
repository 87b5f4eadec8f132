// Package findings is what a campaign found: the estimates of its points and the
// answers of its searches. It knows nothing of how they are shown.
package findings

import (
	"slices"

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
	Optima      []Optimum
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

// The outcomes that only an optimisation has. Under [Undecided] no look at a winner was conclusive.
const (
	AtEdge     = "at_edge"    // the winner lies at an end of a range
	Infeasible = "infeasible" // no candidate met the constraints; the nearest stands for the winner
)

// Optimum is the winner of an optimisation, or one member of a trade-off. Its estimates come from
// replications that took no part in choosing it, unless the outcome is [Partial].
type Optimum struct {
	Point
	Candidates int
	Outcome    string
	Note       string // names the end of a range, or the constraint that stood in the way
	// Latitude says how far each parameter may move at little cost: "first_db=9.1..11.8 boost_db=8..13".
	Latitude string
}

// StopSuperseded is the stop reason of a probe that its search no longer needed.
const StopSuperseded estimate.StopReason = "superseded"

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
	return (&estimate.Summary{Estimates: c.Ratios}).Estimate(name)
}

// OfClass returns the point with a class's estimates in place of its own. With no name it is the point itself.
func (p *Point) OfClass(class string) *Point {
	if class == "" {
		return p
	}
	own := *p
	own.Estimates, own.Classes, own.Tables = nil, nil, nil
	for _, e := range slices.Concat(p.Estimates, p.Classes) {
		if e.Class == class {
			e.Class = ""
			own.Estimates = append(own.Estimates, e)
		}
	}
	return &own
}

// ClassNames are those that have estimates, in their order.
func (p *Point) ClassNames() (names []string) {
	for _, e := range slices.Concat(p.Estimates, p.Classes) {
		if e.Class != "" && !slices.Contains(names, e.Class) {
			names = append(names, e.Class)
		}
	}
	return names
}

// Required returns the estimate that a requirement is about: for a table, its row, or its worst.
func Required(s *estimate.Summary, r sweep.Requirement) (e estimate.Estimate) {
	if !metric.IsTable(r.Metric) {
		return s.Estimate(estimate.Qualified(r.Class, r.Metric))
	}
	for _, row := range s.Tables {
		switch {
		case row.Table != r.Metric || row.Value == nil:
		case r.Metric != metric.PerUser && (row.Key <= r.Row || e.Value == nil):
			e = row.Estimate
		case row.Metric == metric.PacketLoss && (e.Value == nil || *row.Value > *e.Value):
			e = row.Estimate
		}
	}
	return e
}

// SeemsToPass goes by the estimates alone, and not by their intervals.
func SeemsToPass(s *estimate.Summary, requirements []sweep.Requirement) bool {
	return !slices.ContainsFunc(requirements, func(r sweep.Requirement) bool {
		value := Required(s, r).Value
		return value != nil && *value != r.Limit && *value < r.Limit == r.AtLeast
	})
}
