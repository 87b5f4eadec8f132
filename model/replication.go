package model

import (
	"context"
	"slices"

	"github.com/fivenines/fivenines/model/internal/cell"
	"github.com/fivenines/fivenines/model/internal/decode"
	"github.com/fivenines/fivenines/model/internal/measure"
)

// The purposes of a replication's random streams. The warm-up has its own, so that its
// length does not shift the measured traffic.
const (
	forPlacement = 0
	forLayout    = 1
	forWarmUp    = 2
	forMeasuring = 4
)

// place gives the users their layout for a replication.
func (sim *Simulator) place(seed, number uint64) {
	sampler := sim.cell.Sampler
	if layout := sim.scenario.Layout; layout > 0 {
		sampler.RestartLayout(seed, uint64(layout), forLayout)
		sim.users.Redraw(sampler)
		sim.users.Fix()
		return
	}
	sampler.RestartLayout(seed, number, forPlacement)
	sim.users.Redraw(sampler)
}

// plainRun runs the replications of one batch as they come.
type plainRun struct {
	*Simulator
	seed             uint64
	warmUp, measured int
	groups           []string
	tally            *measure.Tally
}

func (sim *Simulator) newPlainRun(b Batch, study Study) *plainRun {
	r := &plainRun{Simulator: sim, seed: b.Seed, groups: study.Details}
	r.tally = measure.New(measure.Config{Users: sim.users, Groups: study.Details, NoiseDBm: sim.scenario.NoiseDBm})
	r.warmUp, r.measured = b.Phases(sim.scenario)
	return r
}

// warm readies the cell for a replication's measured phases.
func (r *plainRun) warm(ctx context.Context, number uint64) {
	r.place(r.seed, number)
	r.cell.SetDetail(decode.Usual)
	r.cell.FollowRuns(slices.Contains(r.groups, measure.Runs))
	r.cell.Empty()
	r.cell.Sampler.Restart(r.seed, number, forWarmUp)
	r.cell.Run(ctx, r.warmUp, nil)
	r.cell.Sampler.Restart(r.seed, number, forMeasuring)
}

func (r *plainRun) replicate(ctx context.Context, number uint64, details *Details) (Sums, error) {
	r.warm(ctx, number)
	r.tally.Reset()
	r.cell.Run(ctx, r.measured, func(report *cell.Report) { r.tally.Add(report, 1) })
	r.addDetails(details, r.groups, r.tally)
	sums := countsOf(r.tally)
	sums.setAmounts(r.tally, int64(r.measured))
	return sums, r.cell.Err()
}
