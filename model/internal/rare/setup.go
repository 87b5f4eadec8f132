// Package rare looks for a cell's rare events. It shows the cell to the two methods of its
// subpackages, and holds the proposals and margins by which they steer.
package rare

import (
	"slices"

	"github.com/fivenines/fivenines/internal/base/portable"
	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/model/internal/cell"
	"github.com/fivenines/fivenines/model/internal/layout"
	"github.com/fivenines/fivenines/model/internal/measure"
)

// Setup is a cell, and what is wanted of it.
type Setup struct {
	cell.Config
	Parts    cell.Parts
	Users    *layout.Users
	Policy   cell.Policy
	NoiseDBm float64
	Load     float64 // mean packets a phase, alarms included
	// MeanLoads are each class's. RandomLoads are its usual ones, or 0 where it is periodic.
	MeanLoads, RandomLoads []float64
	Drops                  bool // false where none can occur
	// ReadsQueue is set for a policy that may do something quite different at any length of the queue.
	ReadsQueue bool
	PairsAll   bool // even when there are blocks to spare

	WarmUp, Measured int
	Aims             []metric.Metric
	Details          []string
	// Depth is the least probability of an outage or a drop that is worth reaching, as a power of ten.
	Depth int
	// Sought, if not nil, is counted in place of the one aim, so that its histories can be kept.
	Sought *Sought
	// Place gives the users their layout for a replication.
	Place func(seed, number uint64)
}

// The purposes of the searches' random streams.
const (
	forTrunk     = 2 // and, once it is measured, 4: those of a plain replication
	forMeasuring = 4
	forBranches  = 6
	forChoices   = 8
	forInputs    = 10
	forEpisodes  = 11
	forPilot     = 12
	forCrowd     = 13
	forWitnesses = 15
)

// FullDepth is how far a search goes, as a power of ten, unless it is told to stop sooner.
const FullDepth = 30

// evenDepth is the probability down to which a tail of power is followed.
const evenDepth = 1e-10

// score is one of the ratios that the aims are steered by.
type score struct {
	metric.Ratio
	aim  *metric.Metric
	read measure.Reader
}

func (s *Setup) scores() (scores []score) {
	for i := range s.Aims {
		for _, r := range s.Aims[i].Steering(int(s.LastRound()) + 1) {
			scores = append(scores, score{r, &s.Aims[i], measure.Score(r)})
		}
	}
	return scores
}

// unbounded reports whether no limit is known to what a phase can add.
func (s score) unbounded() bool { return s.aim.Kind == metric.Cost || s.aim.Kind == metric.PowerTable }

// least is the smallest probability that is worth reaching for a score.
func (s *Setup) least(sc score) float64 {
	if s.Depth > 0 && len(sc.Causes) == 1 && sc.Has(metric.Outage, metric.Dropped) {
		return portable.Pow(10, -float64(s.Depth))
	}
	return portable.Pow(10, -FullDepth)
}

// newTally keeps the sums that the details and the scores need.
func (s *Setup) newTally(byZone bool) *measure.Tally {
	groups := slices.Clone(s.Details)
	for _, aim := range s.Aims {
		if aim.Kind != metric.PowerTable { // which is steered by the mean power
			groups = append(groups, aim.Details)
		}
	}
	return measure.New(measure.Config{Users: s.Users, ByZone: byZone, Groups: groups, NoiseDBm: s.NoiseDBm})
}

func (s *Setup) wantsUsers() bool { return slices.Contains(s.Details, measure.Users) }

func (s *Setup) newCell() *cell.Cell {
	c := cell.New(s.Config, s.Parts, s.Users, s.Policy)
	c.FollowRuns(s.FollowsRuns())
	return c
}

// FollowsRuns reports whether the sums or the aims are about losses in a row.
func (s *Setup) FollowsRuns() bool {
	return slices.Contains(s.Details, measure.Runs) || slices.ContainsFunc(s.Aims, func(m metric.Metric) bool { return m.Has(metric.InRow) })
}

// Result is one replication.
type Result struct {
	Weighted           *measure.Tally
	Phases, MorePhases int64 // measured, and simulated besides
	NearOutages        float64
}

// Lists takes the lists that go into a shard's details.
type Lists func(name string, sums ...float64)
