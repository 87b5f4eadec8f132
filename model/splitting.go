package model

import (
	"cmp"
	"context"
	"fmt"

	"github.com/fivenines/fivenines/internal/base/memo"
	"github.com/fivenines/fivenines/model/internal/cell"
	"github.com/fivenines/fivenines/model/internal/random"
	"github.com/fivenines/fivenines/model/internal/rare"
)

const (
	// pilotSeed is fixed: the importance is part of the method, not of the sample.
	pilotSeed  = 0x70696c6f74
	pilotSteps = 12000
	// mostLead is the most phases of a warm-up that have branches.
	mostLead = 1000
)

var importances = memo.New[string, *rare.Importance](512)

// splitRun runs the replications of one batch under splitting.
type splitRun struct {
	*Simulator
	seed             uint64
	warmUp, measured int
	details          []string

	sums          *cell.Weighted
	trunk, branch *cell.Path
	choices       random.Stream
	splitter      *rare.Splitter
}

// The histograms that splitting keeps, by their names among the details.
var (
	sizedNames  = []string{"power_sizes", "decode_sizes", "loss_sizes"}
	sizedScores = []int{cell.ScorePower, cell.ScoreDecodeLoss, cell.ScoreLoss}
)

func (sim *Simulator) newSplitRun(ctx context.Context, b Batch, study Study) (*splitRun, error) {
	r := &splitRun{Simulator: sim, seed: b.Seed, details: study.Details, sums: cell.NewWeighted(sim.scenario.Users)}
	r.warmUp, r.measured = b.Phases(sim.scenario)
	r.sums.Tails = sim.tailsFor(study)
	r.trunk, r.branch = cell.NewPaths(sim.config, sim.users, sim.policy, r.sums)
	goal, chains := sim.goal(study)
	system := rare.System{Trunk: r.trunk, Branch: r.branch, Gauges: sim.config.Gauges(), Redone: sim.config.Redone(chains), Choices: &r.choices}
	importance := r.calibrate(ctx, system, goal)
	if importance == nil {
		return nil, cmp.Or(ctx.Err(), r.err())
	}
	r.splitter = rare.NewSplitter(system, importance)
	r.sums.Near = importance.Reach(sim.scenario.Retransmissions, sim.config.Capacity+1)
	for _, score := range sizedScores {
		r.sums.Sizes = append(r.sums.Sizes, cell.Sizes{Score: score, Unit: max(importance.Means[score], 1e-60)})
	}
	return r, nil
}

func (r *splitRun) err() error { return cmp.Or(r.trunk.Err(), r.branch.Err()) }

// calibrate is a pure function of the scenario, the goal, the warm-up and a fixed
// layout. It returns nil if ctx ends or the policy fails.
func (r *splitRun) calibrate(ctx context.Context, system rare.System, goal rare.Goal) *rare.Importance {
	seed := uint64(pilotSeed)
	if r.scenario.Layout > 0 {
		seed = r.seed
	}
	return importances.Get(fmt.Sprint(r.scenario.key(), goal, r.warmUp, seed), func() (*rare.Importance, bool) {
		stopped := func() bool { return ctx.Err() != nil || r.err() != nil }
		steps := int64(pilotSteps)
		if r.scenario.HARQ == FiniteIR && r.scenario.Access != OMA && goal.Chain > 0 && len(goal.Scores) == 1 {
			steps /= 3 // each is dear, and none is needed to climb to a rare outage
		}
		im := rare.Calibrate(system, goal, steps, stopped, func(stretch uint64) {
			r.place(seed, stretch)
			r.begin(ctx, pilotSeed, stretch, r.warmUp)
		})
		return im, im != nil
	})
}

// begin starts a replication's paths, and takes the trunk through that many phases.
func (r *splitRun) begin(ctx context.Context, seed, number uint64, phases int) {
	r.trunk.Empty()
	r.trunk.Restart(seed, number, forWarmUp)
	r.branch.Restart(seed, number, forBranches)
	r.choices.Restart(seed, number, forChoices)
	advance(ctx, r.trunk.Cell, phases)
	r.trunk.Tally.Reset()
}

func (r *splitRun) replicate(ctx context.Context, number uint64, details *Details) (sums Sums, err error) {
	// Numbered from the other end, so that these replications are independent of
	// the plain ones on which the choice of estimator may rest.
	number = ^number
	r.place(r.seed, number)
	if !r.scenario.HasOutliers() {
		r.runLayout(ctx, number, 1, &sums, details)
		return sums, r.err()
	}
	r.runLayout(ctx, number, r.users.Share(), &sums, details)
	if err := r.err(); err != nil {
		return sums, err
	}
	var stream random.Stream
	stream.Restart(r.seed, number, forOutliers)
	r.users.MakeOutlier(&stream)
	r.runLayout(ctx, number, r.users.Share(), &sums, details)
	return sums, r.err()
}

// runLayout adds a layout's sums with that weight. What is counted in whole numbers
// cannot be weighted, and comes from the trunk in the first, natural layout.
func (r *splitRun) runLayout(ctx context.Context, number uint64, weight float64, sums *Sums, details *Details) {
	lead := min(r.warmUp, mostLead)
	r.begin(ctx, r.seed, number, r.warmUp-lead)
	r.splitter.Steps = 0
	r.splitter.Begin(weight)
	for phase := 0; phase < lead+r.measured && ctx.Err() == nil && r.err() == nil; phase++ {
		if phase == lead {
			r.trunk.Restart(r.seed, number, forMeasuring)
			r.trunk.OwnExpected = 0
			r.sums.Reset()
		}
		r.splitter.Step()
	}
	if tally := &r.trunk.Tally; sums.Replications == 0 {
		*sums = r.counted(tally, r.measured)
		r.addUserDetails(details, r.details, tally.Arrived)
		details.add("own_expected", 1, r.trunk.OwnExpected)
	}
	sums.BranchPhases += r.splitter.Steps
	sums.NearOutages += float64(weight * r.sums.NearOutages)
	r.addAmounts(sums, r.trunk.Tally.Arrived, &r.sums.Amounts, weight)
	r.addAmountDetails(details, r.details, &r.sums.Amounts, r.sums.Tails, weight)
	for i, name := range sizedNames {
		details.add(name, weight, r.sums.Sizes[i].Bins...)
	}
}
