package shard

import (
	"context"
	"fmt"

	"github.com/fivenines/fivenines/model"
)

// The tasks that prepare a point's replications. Each is one shard of one row, done once
// and stored like any other.
const (
	Settling = "settling" // measures the warm-up
	Pilot    = "pilot"    // learns where an estimator of rare events is to search
)

// Preparation returns the method of a task that prepares the replications of m.
func (m Method) Preparation(task string) Method {
	m.Task, m.Details, m.Episodes, m.Look = task, "", 0, 0
	if task == Settling {
		m.WarmUp, m.Aims, m.Depth = 0, "", 0
	}
	return m
}

// NeedsSettling is false where no packet ever waits.
func NeedsSettling(s model.Scenario) bool {
	warmUp, _ := s.ReplicationPhases()
	return warmUp > 0
}

func (s Spec) prepare(ctx context.Context, simulator *model.Simulator) ([]Row, error) {
	if s.Index > 0 {
		return nil, fmt.Errorf("a %s has no shard %d", s.Task, s.Index)
	}
	if s.Task == Pilot {
		found, err := simulator.Pilot(ctx, s.batch(), s.study())
		return []Row{{Details: found}}, err
	}
	settling, err := simulator.Settling(ctx, s.Estimator)
	settled := 0.0
	if settling.Settled {
		settled = 1
	}
	return []Row{{Details: model.Details{Settling: {settled, float64(settling.WarmUp), settling.Memory}}}}, err
}

// Settling reads the row of that task.
func (r Row) Settling() model.Settling {
	var values [3]float64
	copy(values[:], r.Details[Settling])
	return model.Settling{Settled: values[0] == 1, WarmUp: int(min(max(values[1], 0), 1e8)), Memory: values[2]}
}
