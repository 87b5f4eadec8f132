// Package search holds the searches that choose their points as a campaign runs.
package search

import (
	"github.com/fivenines/fivenines/internal/campaign/findings"
	"github.com/fivenines/fivenines/internal/estimate"
	"github.com/fivenines/fivenines/sweep"
)

// Search is a pure state machine: the same summaries in the same order give the same probes.
// The scheduler counts the shards of its open probes in turn, by nominal CPU time, so that
// order does not depend on timing.
type Search interface {
	// Open returns the probes whose summaries are awaited, oldest first. One may leave the
	// list without, once another has made it needless. The search has ended when none is left.
	Open() ([]Probe, error)
	// Record takes the final summary of an open probe.
	Record(key float64, summary *estimate.Summary)
	// Races is true if it matters which of its probes ends first. A search that does not race
	// also takes the summary of a probe that failed, and goes on.
	Races() bool
	// Best describes its answer so far, if it has one.
	Best() string
	// MostProbes is the most that it will start, and LikelyProbes about how many are yet to be.
	MostProbes() int
	LikelyProbes() int
	// Report adds the answer as it stands to a set, given how many probes are listed there.
	Report(set *findings.Set, probes int, failed bool)
}

// Probe is a point that a search wants estimated.
type Probe struct {
	Key   float64 // tells it from the others of its search, and orders them in the results
	Point sweep.Point
	Rule  sweep.Rule
}

// From returns the search that starts from a sweep's point, or nil if the sweep has none.
func From(sw *sweep.Sweep, origin sweep.Point) Search {
	switch {
	case sw.Find != nil:
		return &find{newBracket(*sw.Find), sw, origin}
	case sw.Optimize != nil:
		return newOptimiser(sw, origin)
	}
	return nil
}

// Has reports whether a sweep's points are the origins of searches.
func Has(sw *sweep.Sweep) bool { return sw.Find != nil || sw.Optimize != nil }
