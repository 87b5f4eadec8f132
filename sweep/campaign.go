// Package sweep reads sweep files and expands them into validated points.
// The language is described in docs/sweeps.md.
package sweep

import "github.com/fivenines/fivenines/model"

// Campaign is a whole sweep file, evaluated.
type Campaign struct {
	Seed      uint64
	Variables map[string]string // the value each variable took, in the form that --var accepts
	Sweeps    []Sweep           // in file order
	Notices   []string          // of what is valid, but probably not what was meant; safe to print
	Tables    map[string][]byte // the files that column has read, by their paths from the sweep file's folder
}

// Sweep is one sweep block.
type Sweep struct {
	Name   string
	Axes   []string // the parameters set by grid and zip, in file order; activation appears as load
	Points []Point  // distinct, with the last axis varying fastest
	Rule   Rule
	Find   *Find // nil without a find block
	Plots  []Plot

	Compare  *Compare  // nil without a compare block
	Optimize *Optimize // nil without an optimize block
	PhaseMS  float64   // the length of a phase in milliseconds; 0 if not given
}

// Compare sets each point against the one that differs from it only in some parameters.
type Compare struct {
	Against   []string    // those parameters
	Baselines []int       // for each of the sweep's points, the index of that other point; -1 if it has none or is one
	Precision []Precision // of the ratios; both points run until it is met
}

// Point is one scenario to simulate.
type Point struct {
	ID       string // the hash of the scenario's canonical text
	Scenario model.Scenario
}

// Rule says when a point has been simulated enough. With both Precision and
// Require, both must be met.
type Rule struct {
	Confidence float64
	Precision  []Precision
	Require    []Requirement
	Phases     int64           // the budget; 0 means the default
	Estimator  model.Estimator // empty means chosen automatically

	// Measure lists, sorted, the metrics and tables that are collected only on
	// request and that the sweep names anywhere.
	Measure       []string
	UserLossLimit float64 // for users_satisfied
	PhaseMS       float64 // for years_between_failures

	// A search sets these two. Scouting runs the budget out under the Estimator, and the lines only say
	// what to look for. Each Look has replications that no other has; 0 is the usual ones.
	Scouting bool
	Look     int
}

// Precision is met when the interval's longer side is at most Relative times the
// estimate, or its upper end is at most OrBelow. A zero turns either test off.
// For power_dbm, Relative applies to the power in mW.
type Precision struct {
	Metric   string
	Relative float64
	OrBelow  float64
	Class    string // whose packets it is about; empty for all
}

// Requirement passes when the metric's interval lies wholly at or under Limit,
// or with AtLeast, at or over it.
type Requirement struct {
	Metric  string
	Limit   float64
	AtLeast bool
	Row     int    // of a table: its within or above_dbm
	Class   string // whose packets it is about; empty for all
}

// Find searches, from each point, for the value of one parameter at which the
// sweep's requirements stop passing. The sweep's points have it set to Low.
type Find struct {
	Parameter string
	Largest   bool // seek the largest value that passes, else the smallest
	Integer   bool // the parameter takes whole numbers only
	Low, High float64
	Tolerance float64

	variation *variation
}

// Optimize searches, from each point, for the values of some parameters that make an objective best
// while the sweep's requirements pass. The sweep's points have them at their low ends.
type Optimize struct {
	Objectives []Objective // one, or two for their trade-off
	Over       []Range     // in the order of their names
	Points     int         // the most candidates; 0 for the default

	variation *variation
}

// Objective is a metric, or one of the parameters that are searched.
type Objective struct {
	Name, Class           string
	IsParameter, Maximize bool
}

// Range is where a parameter is searched.
type Range struct {
	Parameter string
	Low, High float64
	Integer   bool
	Log       bool // on a logarithmic scale
}

// Plot is one figure.
type Plot struct {
	Name  string
	Title string   // may be empty
	X     string   // a parameter, a metric, or the key of a table's rows
	Y     []string // metrics of one unit, or one table
	Bars  bool     // grouped bars in place of curves
	LogX  bool
	YMin  *float64 // nil leaves the end of the axis to the data
	YMax  *float64

	// Over makes it a heat map of its one metric, with this parameter up the side.
	Over           string
	Ratio          bool     // show the sweep's comparisons in place of its estimates
	Sweeps         []string // others, whose points are drawn too
	Width, Height  float64  // in inches; 0 for the default
	XLabel, YLabel string   // empty for the default
	Curves         []Curve
	// Names replace entries of the legend, or values along an axis of choices. An empty one hides its entry.
	Names    map[string]string
	NoLegend bool
	// Classes are those whose curves are drawn, where "all" stands for the whole cell. Empty means each of them.
	Classes []string
	// Distribution draws the share of layouts whose metric is at most each value, in place of the metric against X.
	Distribution bool
}

// Curve is the user's own numbers, laid over a plot.
type Curve struct {
	Name string
	X, Y []float64
}
