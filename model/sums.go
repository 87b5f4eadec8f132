package model

// Sums are totals over the measured phases of one or more replications. Every
// metric is a ratio of two of them. Powers are in units of the noise power σ².
//
// Under [Splitting] the float64 fields are weighted sums with the same
// expectation as under [Plain].
type Sums struct {
	Replications int64
	Phases       int64
	Arrived      int64 // packets
}
