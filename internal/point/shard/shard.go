// Package shard cuts a point's replications into shards, the unit of work. A
// shard is a pure function of the model version and its [Spec].
package shard

import (
	"context"
	"fmt"

	"github.com/fivenines/fivenines/model"
)

// MaxRows is the most rows that a shard gives. A row sums consecutive
// replications, so a partial stays small however many it holds.
const MaxRows = 16

// Spec names a shard.
type Spec struct {
	Scenario model.Scenario
	Method
	Seed  uint64
	Index int
}

// Rows is the number of rows that [Compute] returns.
func (s Spec) Rows() int { return int(min(s.replications(), MaxRows)) }

// Phases is the number of measured phases, without warm-up or branches.
func (s Spec) Phases() int64 {
	_, measured := s.Scenario.ReplicationPhases()
	return s.replications() * int64(measured)
}

// Seconds is the CPU time that the shard takes by a rough, fixed formula.
func (s Spec) Seconds() float64 {
	return float64(s.replications()) * ReplicationSeconds(s.Scenario, s.Estimator)
}

func (s Spec) replications() int64 {
	_, count := NewSeries(s.Scenario, s.Estimator).span(s.Index)
	return count
}

// Compute simulates a shard. It returns ctx's error soon after ctx ends.
func Compute(ctx context.Context, s Spec) ([]Row, error) {
	if s.Index < 0 {
		return nil, fmt.Errorf("shard index %d is negative", s.Index)
	}
	simulator, err := model.New(s.Scenario)
	if err != nil {
		return nil, err
	}
	first, count := NewSeries(s.Scenario, s.Estimator).span(s.Index)
	rows := make([]Row, min(count, MaxRows))
	for i := range rows {
		size := count / int64(len(rows)-i)
		batch := model.Batch{Seed: s.Seed, First: first, Replications: int(size), Estimator: s.Estimator}
		if rows[i].Sums, err = simulator.Run(ctx, batch); err != nil {
			return nil, err
		}
		first, count = first+size, count-size
	}
	return rows, nil
}
