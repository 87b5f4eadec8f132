package model

import (
	"context"

	"github.com/fivenines/fivenines/model/internal/cell"
	"github.com/fivenines/fivenines/model/internal/random"
)

// The purposes of a replication's random streams. The warm-up has its own, so
// that its length does not shift the measured traffic. A cell also uses the
// purpose after its own.
const (
	forPlacement = 0
	forLayout    = 1
	forWarmUp    = 2
	forMeasuring = 4
	forBranches  = 6
	forChoices   = 8
	forOutliers  = 9
)

// phasesPerCancelCheck keeps even the largest cell responsive.
const phasesPerCancelCheck = 8

// place gives the users their layout for a replication.
func (sim *Simulator) place(seed, number uint64) {
	var stream random.Stream
	if layout := sim.scenario.Layout; layout > 0 {
		stream.Restart(seed, uint64(layout), forLayout)
		sim.users.Redraw(&stream)
		sim.users.Fix()
		return
	}
	stream.Restart(seed, number, forPlacement)
	sim.users.Redraw(&stream)
}

// advance stops short if ctx ends or the policy fails.
func advance(ctx context.Context, c *cell.Cell, phases int) {
	for phase := range phases {
		if phase%phasesPerCancelCheck == 0 && (ctx.Err() != nil || c.Err() != nil) {
			return
		}
		c.Advance()
	}
}

// plainRun runs the replications of one batch as they come.
type plainRun struct {
	*Simulator
	seed             uint64
	warmUp, measured int
	details          []string
	tails            *cell.Tails
}

func (sim *Simulator) newPlainRun(b Batch, study Study) *plainRun {
	r := &plainRun{Simulator: sim, seed: b.Seed, details: study.Details, tails: sim.tailsFor(study)}
	r.warmUp, r.measured = b.Phases(sim.scenario)
	return r
}

// warm readies the cell for a replication's measured phases.
func (r *plainRun) warm(ctx context.Context, number uint64) {
	r.place(r.seed, number)
	r.cell.Watch(nil)
	r.cell.Empty()
	r.cell.Restart(r.seed, number, forWarmUp)
	advance(ctx, r.cell, r.warmUp)
	r.cell.Restart(r.seed, number, forMeasuring)
}

func (r *plainRun) replicate(ctx context.Context, number uint64, details *Details) (Sums, error) {
	r.warm(ctx, number)
	if r.tails != nil {
		r.tails.Reset()
		r.tails.Follow(r.cell)
	}
	advance(ctx, r.cell, r.measured)
	tally := &r.cell.Tally
	sums := r.counted(tally, r.measured)
	r.addAmounts(&sums, tally.Arrived, &tally.Amounts, 1)
	r.addUserDetails(details, r.details, tally.Arrived)
	r.addAmountDetails(details, r.details, &tally.Amounts, r.tails, 1)
	return sums, r.cell.Err()
}

// counted returns those sums of a replication that are whole numbers.
func (sim *Simulator) counted(t *cell.Tally, phases int) Sums {
	s := Sums{
		Replications: 1, Phases: int64(phases),
		Decoded: t.Decoded, Undecoded: t.Undecoded, FadeDropped: t.FadeDropped, BlocksUsed: t.BlocksUsed, Delay: t.Delay,
	}
	arrived := [cell.Zones]*int64{&s.ArrivedNear, &s.ArrivedMid, &s.ArrivedFar}
	for user, zone := range sim.users.Zone {
		s.Arrived += t.Arrived[user]
		*arrived[zone] += t.Arrived[user]
	}
	return s
}

// addAmounts adds the other sums, with the weight of the users' present layout.
func (sim *Simulator) addAmounts(s *Sums, arrived []int64, a *cell.Amounts, weight float64) {
	s.UndecodedExpected += float64(weight * a.UndecodedExpected)
	s.FadeDroppedExpected += float64(weight * a.FadeDroppedExpected)
	s.Outages += float64(weight * a.Outages)
	s.Dropped += float64(weight * a.Dropped)
	users := sim.users
	power := [cell.Zones]*float64{&s.PowerNear, &s.PowerMid, &s.PowerFar}
	excess := [cell.Zones]*float64{&s.PathlossExcessNear, &s.PathlossExcessMid, &s.PathlossExcessFar}
	for user, zone := range users.Zone {
		packets, pathloss := float64(weight*float64(arrived[user])), users.Pathloss[user]
		s.Power += float64(weight * a.Power[user])
		s.PathlossExcess += float64(packets * (pathloss/users.MeanPathloss - 1))
		*power[zone] += float64(weight * a.Power[user])
		*excess[zone] += float64(packets * (pathloss/users.ZonePathloss[zone] - 1))
	}
}
