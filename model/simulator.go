// Package model simulates an uplink URLLC cell: HARQ with orthogonal or
// non-orthogonal access, power control and queuing. The same scenario and seed
// give the same sums, bit for bit, on every processor.
package model

import (
	"context"
	"fmt"
	"slices"

	"github.com/fivenines/fivenines/model/internal/cell"
	"github.com/fivenines/fivenines/model/internal/paper"
)

// Version rises whenever a scenario and seed would give other sums than before.
const Version = 1

// Estimator is how a replication is sampled.
type Estimator string

// The estimators.
const (
	Plain     Estimator = "plain"     // the cell as it is
	Splitting Estimator = "splitting" // the same, plus weighted branches that explore rare congestion
)

// Batch names a run of consecutive replications. Each has its own placement,
// warm-up and random streams, keyed by the seed and its number but not by the
// scenario, so that scenarios are compared on the same users and traffic.
type Batch struct {
	Seed         uint64
	First        int64 // the number of the first replication, from 0
	Replications int
	Estimator    Estimator // empty means Plain
}

// Simulator simulates one scenario. It is not safe for concurrent use.
type Simulator struct {
	scenario           Scenario
	warmUp, measured   int
	users              *cell.Users
	trunk              *cell.Cell
	replicateSplitting func(context.Context, replication) Sums // nil until it is needed
}

// New prepares to simulate a scenario, or reports what is wrong with it.
func New(s Scenario) (*Simulator, error) {
	if err := s.Validate(); err != nil {
		return nil, err
	}
	return newSimulator(s), nil
}

func newSimulator(s Scenario) *Simulator {
	s.Distances = slices.Clone(s.Distances)
	sim := &Simulator{scenario: s, users: cell.NewUsers(s.layout())}
	sim.trunk = cell.New(s.cellConfig(), sim.users, paper.New(s.paperConfig()))
	sim.warmUp, sim.measured = s.ReplicationPhases()
	return sim
}

// Run simulates a batch and returns its totals. It returns ctx's error soon
// after ctx ends.
func (sim *Simulator) Run(ctx context.Context, b Batch) (Sums, error) {
	if b.First < 0 || b.Replications < 1 {
		return Sums{}, fmt.Errorf("a batch needs First ≥ 0 and Replications ≥ 1, not %d and %d", b.First, b.Replications)
	}
	replicate := sim.replicatePlain
	switch b.Estimator {
	case Plain, "":
	case Splitting:
		if sim.replicateSplitting == nil {
			importance := calibratedImportance(ctx, sim.scenario)
			if importance == nil {
				return Sums{}, ctx.Err()
			}
			sim.replicateSplitting = sim.splitWith(importance)
		}
		replicate = sim.replicateSplitting
	default:
		return Sums{}, fmt.Errorf("unknown estimator %q", b.Estimator)
	}
	var total Sums
	for i := range int64(b.Replications) {
		total.Add(replicate(ctx, replication{b.Seed, uint64(b.First + i)}))
		if err := ctx.Err(); err != nil {
			return Sums{}, err
		}
	}
	return total, nil
}
