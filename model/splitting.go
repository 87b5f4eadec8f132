package model

import (
	"cmp"
	"context"
	"slices"

	"github.com/fivenines/fivenines/model/internal/cell"
	"github.com/fivenines/fivenines/model/internal/random"
	"github.com/fivenines/fivenines/model/internal/rare"
)

// mostLead is the most phases of a warm-up that have branches.
const mostLead = 1000

// splitRun runs the replications of one batch under splitting.
type splitRun struct {
	*Simulator
	seed             uint64
	warmUp, measured int
	details          []string
	second           *secondLayout // nil where a replication has one layout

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
	r := &splitRun{Simulator: sim, seed: b.Seed, details: study.Details, second: sim.secondLayout(study), sums: cell.NewWeighted(sim.scenario.Users)}
	r.warmUp, r.measured = b.Phases(sim.scenario)
	r.sums.Tails = sim.tailsFor(study)
	r.trunk, r.branch = cell.NewPaths(sim.config, sim.users, sim.policy, r.sums, &sim.slots)
	if sim.foresees(study) {
		r.trunk.Foresee(sim.scenario.TargetBLER)
		r.branch.Foresee(sim.scenario.TargetBLER)
	}
	var importance *rare.Importance
	if r.splitter, importance = r.newSplitter(ctx, study); importance == nil {
		return nil, cmp.Or(ctx.Err(), r.err())
	}
	r.sums.Near = importance.Reach(sim.scenario.Retransmissions, sim.config.Capacity+1)
	for _, score := range sizedScores {
		r.sums.Sizes = append(r.sums.Sizes, cell.Sizes{Score: score, Unit: max(importance.Means[score], 1e-60)})
	}
	return r, nil
}

func (r *splitRun) err() error { return cmp.Or(r.trunk.Err(), r.branch.Err()) }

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
	if r.second == nil {
		r.runLayout(ctx, number, 1, 1, &sums, details)
		return sums, r.err()
	}
	run := func() {
		share := r.second.share()
		r.runLayout(ctx, number, share, r.second.effort(share), &sums, details)
	}
	if run(); r.err() == nil {
		var stream random.Stream
		stream.Restart(r.seed, number, forOutliers)
		r.second.draw(&stream)
		run()
	}
	return sums, r.err()
}

// runLayout adds a layout's sums with that weight. What is counted in whole numbers
// cannot be weighted, and comes from the trunk in the first, natural layout.
func (r *splitRun) runLayout(ctx context.Context, number uint64, weight, effort float64, sums *Sums, details *Details) {
	lead := min(r.warmUp, mostLead)
	// Fortune shows in the scores some phases later.
	lag := min(r.scenario.Retransmissions+2, lead)
	r.begin(ctx, r.seed, number, r.warmUp-lead)
	r.splitter.Steps = 0
	r.splitter.Begin(effort)
	for phase := 0; phase < lead+r.measured && ctx.Err() == nil && r.err() == nil; phase++ {
		if phase == lead {
			r.trunk.Restart(r.seed, number, forMeasuring)
			r.trunk.OwnExpected = 0
			r.sums.Reset()
		}
		if phase == lead-lag {
			r.splitter.Fortune = rare.Fortune{}
		}
		if r.splitter.Step(); phase+1 == lead-lag+r.measured {
			r.addControls(details, weight)
		}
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

func (r *splitRun) addControls(details *Details, weight float64) {
	controls := r.splitter.Fortune[:]
	if r.scenario.scattered() {
		moments := r.users.Moments()
		controls = slices.Concat(controls, moments[:])
	}
	details.add("controls", weight, controls...)
}
