package model

import (
	"context"
	"fmt"

	"github.com/fivenines/fivenines/internal/base/memo"
	"github.com/fivenines/fivenines/model/internal/cell"
	"github.com/fivenines/fivenines/model/internal/rare"
)

var importances = memo.New[string, *rare.Importance](512)

// calibratedImportance learns how rare each reading of each gauge is from a
// pilot run. It is a pure function of the scenario, and nil if ctx ends.
func calibratedImportance(ctx context.Context, s Scenario) *rare.Importance {
	// Where pairs never run short, NOMA queues much like OMA with twice the
	// blocks, which is far cheaper to simulate.
	if s.Access != OMA && s.Blocks > 2*s.Retransmissions {
		s.Access, s.Blocks = OMA, s.Capacity()
	}
	return importances.Get(fmt.Sprint(s), func() (*rare.Importance, bool) {
		system, _ := newSimulator(s).system()
		im := rare.Calibrate(ctx, system)
		return im, im != nil
	})
}

func (sim *Simulator) system() (*rare.System, *cell.Cell) {
	s, branch, scout := sim.scenario, sim.trunk.Twin(), sim.trunk.Twin()
	return &rare.System{
		Trunk: sim.trunk, Branch: branch, Scout: scout, Arrivals: s.paperConfig().Cell.Arrivals,
		LastRound: s.Retransmissions, Capacity: s.Capacity(), Measured: sim.measured,
		WarmUp: sim.settle,
		Measure: func(seed, number uint64) {
			sim.trunk.Restart(seed, number, forMeasuring)
			branch.Restart(seed, number, forBranches)
			scout.Restart(seed, number, forScouts)
		},
	}, branch
}

func (sim *Simulator) splitWith(importance *rare.Importance) func(context.Context, replication) Sums {
	system, branch := sim.system()
	splitter := rare.NewSplitter(system, importance)
	return func(ctx context.Context, r replication) Sums {
		phases := splitter.Replicate(ctx, r.seed, r.number)
		sim.trunk.Tally.AddWeighted(&branch.Tally)
		sums := sim.total()
		sums.BranchPhases = phases
		return sums
	}
}
