package model

import (
	"context"

	"github.com/fivenines/fivenines/model/internal/cell"
	"github.com/fivenines/fivenines/model/internal/random"
)

// replication names one independent run.
type replication struct{ seed, number uint64 }

// The purposes of a replication's random streams. The warm-up has its own, so
// that its length does not shift the measured traffic. Each traffic stream is
// followed by a fading stream.
const (
	forPlacement = 0
	forWarmUp    = 2
	forMeasuring = 4
	forBranches  = 6
	forScouts    = 8
)

// phasesPerCancelCheck keeps even the largest cell responsive.
const phasesPerCancelCheck = 8

// settle places the users, empties the queue and lets it settle.
func (sim *Simulator) settle(ctx context.Context, seed, number uint64) {
	var placement random.Stream
	placement.Restart(seed, number, forPlacement)
	sim.users.Redraw(&placement)
	sim.trunk.Empty()
	sim.trunk.Restart(seed, number, forWarmUp)
	sim.advance(ctx, sim.warmUp)
}

func (sim *Simulator) advance(ctx context.Context, phases int) {
	for phase := range phases {
		if phase%phasesPerCancelCheck == 0 && ctx.Err() != nil {
			return
		}
		sim.trunk.Advance()
	}
}

// replicatePlain returns nothing of use if ctx ends.
func (sim *Simulator) replicatePlain(ctx context.Context, r replication) Sums {
	sim.settle(ctx, r.seed, r.number)
	sim.trunk.Restart(r.seed, r.number, forMeasuring)
	sim.advance(ctx, sim.measured)
	return sim.total()
}

func (sim *Simulator) total() Sums {
	t, users := &sim.trunk.Tally, sim.users
	s := Sums{
		Replications: 1, Phases: int64(sim.measured),
		Decoded: t.Decoded, Undecoded: t.Undecoded, FadeDropped: t.FadeDropped, BlocksUsed: t.BlocksUsed, Delay: t.Delay,
		UndecodedExpected: t.UndecodedExpected, FadeDroppedExpected: t.FadeDroppedExpected,
		Outages: t.Outages, Dropped: t.Dropped, NearOutages: t.NearOutages,
	}
	arrived := [cell.Zones]*int64{&s.ArrivedNear, &s.ArrivedMid, &s.ArrivedFar}
	power := [cell.Zones]*float64{&s.PowerNear, &s.PowerMid, &s.PowerFar}
	excess := [cell.Zones]*float64{&s.PathlossExcessNear, &s.PathlossExcessMid, &s.PathlossExcessFar}
	for user, zone := range users.Zone {
		packets, pathloss := t.Arrived[user], users.Pathloss[user]
		s.Arrived += packets
		s.Power += t.Power[user]
		s.PathlossExcess += float64(float64(packets) * (pathloss/users.MeanPathloss - 1))
		*arrived[zone] += packets
		*power[zone] += t.Power[user]
		*excess[zone] += float64(float64(packets) * (pathloss/users.ZonePathloss[zone] - 1))
	}
	return s
}
