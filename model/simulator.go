// Package model simulates an uplink URLLC cell: HARQ with orthogonal or
// non-orthogonal access, power control and queuing. The same scenario and seed
// give the same sums, bit for bit, on every processor.
package model

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/internal/point/survey"
	"github.com/fivenines/fivenines/model/internal/cell"
	"github.com/fivenines/fivenines/model/internal/layout"
	"github.com/fivenines/fivenines/model/internal/measure"
)

// Version names the model. Within it, a scenario and seed keep their sums under
// [Plain]; those under the other estimators keep their means.
const Version = 1

// Estimator is how a replication is sampled.
type Estimator string

// The estimators.
const (
	Plain     Estimator = "plain"     // the cell as it is
	Splitting Estimator = "splitting" // the same, plus weighted branches that look for rare events
	Subset    Estimator = "subset"    // short episodes, whose every random number is moved towards rare events
)

// Batch names a run of consecutive replications. Each has its own placement,
// warm-up and random streams, keyed by the seed and its number but not by the
// scenario, so that scenarios are compared on the same users and traffic.
type Batch struct {
	Seed         uint64
	First        int64 // the number of the first replication, from 0
	Replications int
	Estimator    Estimator // empty means Plain
	WarmUp       int       // phases, from [Simulator.Settling]; 0 for those of [Scenario.ReplicationPhases]
	Episodes     int       // in a replication under Subset, each of which counts as one phase; default 4096
}

// Study says what else a batch is to measure.
type Study struct {
	// Aims are the metrics whose rare events [Splitting] or [Subset] looks for, by their names
	// in results. The default is power_mw, availability_outage and packet_loss.
	// With "foresight" too, a loss under FiniteIR is counted before it happens. That
	// keeps its mean, and steadies it wherever the policy aims at the target.
	Aims []string
	// Depth is the least probability of an outage or a drop that is worth
	// reaching, as a power of ten; default 30.
	Depth int
	// Details are the groups of [Details] to collect: "zones", "users", "delays",
	// "limited", "powers", "curve" and "runs". They move no other sum. For runs, add
	// [Scenario.RunWarmUp] to the batch's warm-up.
	Details []string
	// Plan is the list of that name from [Simulator.Pilot]. It saves making that run again.
	Plan []float64
}

// Simulator simulates one scenario. It is not safe for concurrent use.
type Simulator struct {
	scenario Scenario
	config   cell.Config
	policy   cell.Policy
	users    *layout.Users
	cell     *cell.Cell
	parts    cell.Parts
}

// New prepares to simulate a scenario, or reports what is wrong with it.
func New(s Scenario) (*Simulator, error) {
	if err := s.Validate(); err != nil {
		return nil, err
	}
	s = s.Whole()
	s.Distances = slices.Clone(s.Distances)
	config := s.paperConfig()
	policy, err := s.newPolicy(config)
	if err != nil {
		return nil, err
	}
	sim := &Simulator{scenario: s, config: config.Cell, policy: policy, users: s.users(), parts: s.parts()}
	sim.cell = cell.New(sim.config, sim.parts, sim.users, policy)
	return sim, nil
}

// Run simulates a batch and returns its totals. It returns ctx's error soon
// after ctx ends.
func (sim *Simulator) Run(ctx context.Context, b Batch) (Sums, error) {
	sums, _, err := sim.RunStudy(ctx, b, Study{})
	return sums, err
}

// replicator runs one replication, and adds to the details.
type replicator func(ctx context.Context, number uint64, details *Details) (Sums, error)

// RunStudy is Run with other aims, or with details.
func (sim *Simulator) RunStudy(ctx context.Context, b Batch, study Study) (total Sums, details Details, err error) {
	if b.First < 0 || b.Replications < 1 || b.WarmUp < 0 || b.Episodes < 0 {
		return Sums{}, nil, fmt.Errorf("a batch needs First ≥ 0, Replications ≥ 1 and WarmUp ≥ 0, not %d, %d and %d", b.First, b.Replications, b.WarmUp)
	}
	if err := study.Validate(); err != nil {
		return Sums{}, nil, err
	}
	var replicate replicator
	switch b.Estimator {
	case Plain, "":
		replicate = sim.newPlainRun(b, study).replicate
	case Splitting, Subset:
		if replicate, err = sim.newSearchRun(ctx, b, study); err != nil {
			return Sums{}, nil, err
		}
	default:
		return Sums{}, nil, fmt.Errorf("unknown estimator %q", b.Estimator)
	}
	for i := range int64(b.Replications) {
		sums, err := replicate(ctx, uint64(b.First+i), &details)
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return Sums{}, nil, err
		}
		total.Add(sums)
	}
	return total, details, nil
}

// Validate reports an aim or a group of details that this release does not know.
func (s Study) Validate() error {
	for _, aim := range s.Aims {
		if m, known := metric.Named(aim); aim != survey.Foresight && (!known || m.Aim() != aim) {
			return fmt.Errorf("splitting cannot aim at %q", aim)
		}
	}
	for _, group := range s.Details {
		if !measure.Knows(group) {
			return fmt.Errorf("there are no details of %q", group)
		}
	}
	if s.Depth < 0 || s.Depth > 100 {
		return fmt.Errorf("the depth must be from 0 to 100, not %d", s.Depth)
	}
	return nil
}
