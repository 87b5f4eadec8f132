// Package optimize minimises a noisy cost under noisy constraints, by response surfaces in a trust
// region. It knows nothing of radios or shards, and gives the same bits on every processor.
//
// A problem lives in the unit cube. Its objectives and constraints are on a logarithmic scale, so
// that 0.01 is 1%. A constraint holds where it is under 0.
package optimize

// MostDimensions bounds a problem.
const MostDimensions = 8

// Problem is what is known before any candidate is measured.
type Problem struct {
	Dimensions, Objectives, Constraints int
	// Snap moves a point to the nearest that can be a candidate.
	Snap func(x []float64)
	// Least is the smallest radius that still holds several candidates, in each dimension.
	Least []float64
	// Exact has, for each objective that follows from the point alone, that function, and else nil.
	Exact []func(x []float64) float64
}

// Value is a measurement with its standard error.
type Value struct{ Mean, Error float64 }

// Candidate is a point that was measured.
type Candidate struct {
	X []float64
	// Values has the objectives and then the constraints. It is nil if the candidate failed.
	Values []Value
	// Effort is how long it was measured for. Variances fall in proportion.
	Effort float64
}

// Slack is what the cost may lose for each constraint to lie provably under its limit: 0.1 dB.
const Slack = 0.023
