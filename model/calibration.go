package model

import (
	"context"
	"fmt"
	"slices"

	"github.com/fivenines/fivenines/internal/base/memo"
	"github.com/fivenines/fivenines/model/internal/cell"
	"github.com/fivenines/fivenines/model/internal/rare"
)

// pilotSeed is fixed: the importance is part of the method, not of the sample.
const pilotSeed = 0x70696c6f74

var importances = memo.New[string, *rare.Importance](512)

// newSplitter returns nil if ctx ends or the policy fails.
func (r *splitRun) newSplitter(ctx context.Context, study Study) (*rare.Splitter, *rare.Importance) {
	goal, chains := r.goal(study)
	system := rare.System{Trunk: r.trunk, Branch: r.branch, Gauges: r.config.Gauges(), Redone: r.config.Redone(chains), Choices: &r.choices}
	importance := r.calibrate(ctx, system, goal, study.Aims)
	if importance == nil {
		return nil, nil
	}
	// Where drops make most of the loss, runs of bad luck matter less.
	if means := &importance.Means; slices.Equal(goal.Scores, []int{cell.ScoreLoss}) && means[cell.ScoreDrops] > 0 {
		const leastShare = 0.05
		if share := max(1-means[cell.ScoreDrops]/means[cell.ScoreLoss], leastShare); share < 0.5 {
			importance, system.Redone = importance.ThinChains(2*share), r.config.Redone(false)
		}
	}
	return rare.NewSplitter(system, importance), importance
}

// calibrate is a pure function of the scenario, the goal, the warm-up and a fixed layout.
func (r *splitRun) calibrate(ctx context.Context, system rare.System, goal rare.Goal, aims []string) *rare.Importance {
	seed := uint64(pilotSeed)
	if r.scenario.Layout > 0 {
		seed = r.seed
	}
	return importances.Get(fmt.Sprint(r.scenario.key(), aims, goal, r.warmUp, seed), func() (*rare.Importance, bool) {
		stopped := func() bool { return ctx.Err() != nil || r.err() != nil }
		im := rare.Calibrate(system, goal, rare.Length{Steps: r.scenario.leastPilotSteps(), Span: min(r.warmUp, 125)}, stopped, func(stretch uint64) {
			r.place(seed, stretch)
			r.begin(ctx, pilotSeed, stretch, r.warmUp)
		})
		return im, im != nil
	})
}

// leastPilotSteps are fewer where each step has many pairs to choose from.
func (s Scenario) leastPilotSteps() int64 {
	const usual, fewest = 12000, 2000
	packets := float64(min(s.Capacity(), s.Users))
	work := packets * (10 + packets)
	if s.Access == OMA {
		work = 25 * packets
	}
	if s.HARQ == FiniteIR {
		work *= 3.5
	}
	return int64(min(max(2e6/work, fewest), usual))
}
