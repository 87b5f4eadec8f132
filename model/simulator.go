// Package model simulates an uplink URLLC cell: HARQ with orthogonal or
// non-orthogonal access, power control and queuing. The same scenario and seed
// give the same sums, bit for bit, on every processor.
package model

// Version rises whenever a scenario and seed would give other sums than before.
const Version = 1

// Estimator is how a replication is sampled.
type Estimator string

// The estimators.
const (
	Plain     Estimator = "plain"     // the cell as it is
	Splitting Estimator = "splitting" // the same, plus weighted branches that explore rare congestion
)
