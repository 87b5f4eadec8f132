package model

import (
	"context"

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

// restart begins a stretch of a replication: new streams and an empty tally.
func (c *cell) restart(r replication, purpose uint64) {
	c.traffic.Restart(r.seed, r.number, purpose)
	c.fading.Restart(r.seed, r.number, purpose+1)
	c.subset.Reset()
	c.tally.reset()
}

// begin places the users and empties the queue, ready for the warm-up.
func (sim *Simulator) begin(r replication) {
	c := sim.trunk
	var placement random.Stream
	placement.Restart(r.seed, r.number, forPlacement)
	c.users.redraw(&placement)
	c.queue, c.weight, c.fading.odds = c.queue[:0], 1, 0
	c.restart(r, forWarmUp)
}

func (sim *Simulator) advance(ctx context.Context, phases int) {
	c := sim.trunk
	for phase := range phases {
		if phase%phasesPerCancelCheck == 0 && ctx.Err() != nil {
			return
		}
		c.phase(sim.arrivals.Draw(&c.traffic))
	}
}

func (sim *Simulator) finish() Sums {
	sums := sim.trunk.tally.total(sim.trunk.users)
	sums.Replications, sums.Phases = 1, int64(sim.measured)
	return sums
}

// replicatePlain returns nothing of use if ctx ends.
func (sim *Simulator) replicatePlain(ctx context.Context, r replication) Sums {
	sim.begin(r)
	sim.advance(ctx, sim.warmUp)
	sim.trunk.restart(r, forMeasuring)
	sim.advance(ctx, sim.measured)
	return sim.finish()
}
