// Package shard cuts a point's replications into shards, the unit of work. A
// shard is a pure function of the model version and its [Spec].
package shard

import (
	"context"
	"fmt"
	"slices"

	"github.com/fivenines/fivenines/model"
)

// MaxRows is the most rows that a shard gives. A row sums consecutive
// replications, so a partial stays small however many it holds.
const MaxRows = 16

// mostUserRows keeps a partial with sums for each user within a message.
const mostUserRows = 8000

// replicationsALook is more than any budget has.
const replicationsALook = 1 << 50

// Spec names a shard.
type Spec struct {
	Scenario model.Scenario
	Method
	Seed  uint64
	Index int
	// Plan is the pilot's, which spares the worker making that run again. It is no part of the name.
	Plan []float64
}

func (s Spec) batch() model.Batch {
	return model.Batch{Seed: s.Seed, Estimator: s.Estimator, WarmUp: s.WarmUp, Episodes: s.Episodes}
}

// Rows is the number of rows that [Compute] returns.
func (s Spec) Rows() int {
	most := MaxRows
	if slices.Contains(list(s.Details), "users") { // five numbers for each
		most = min(most, max(mostUserRows/s.Scenario.Whole().Users, 1))
	}
	return int(min(s.replications(), int64(most)))
}

// Phases is the number of measured phases, without warm-up or branches.
func (s Spec) Phases() int64 {
	if s.Task != "" {
		return 0
	}
	_, measured := s.Method.Phases(s.Scenario)
	return s.replications() * int64(measured)
}

// Seconds is the CPU time that the shard takes by a rough, fixed formula.
func (s Spec) Seconds() float64 {
	return float64(s.replications()) * ReplicationSeconds(s.Scenario, s.Method)
}

func (s Spec) replications() int64 {
	_, count := NewSeries(s.Scenario, s.Method).span(s.Index)
	return count
}

// Compute simulates a shard. It returns ctx's error soon after ctx ends.
func Compute(ctx context.Context, s Spec) ([]Row, error) {
	if s.Index < 0 {
		return nil, fmt.Errorf("shard index %d is negative", s.Index)
	}
	if err := s.Computable(); err != nil {
		return nil, err
	}
	simulator, err := model.New(s.Scenario)
	if err != nil {
		return nil, err
	}
	if s.Task != "" {
		return s.prepare(ctx, simulator)
	}
	batch, study := s.batch(), s.study()
	study.Plan = s.Plan
	first, count := NewSeries(s.Scenario, s.Method).span(s.Index)
	first += int64(s.Look) * replicationsALook
	rows := make([]Row, s.Rows())
	for i := range rows {
		size := count / int64(len(rows)-i)
		batch.First, batch.Replications = first, int(size)
		if rows[i].Sums, rows[i].Details, err = simulator.RunStudy(ctx, batch, study); err != nil {
			return nil, err
		}
		first, count = first+size, count-size
	}
	return rows, nil
}
