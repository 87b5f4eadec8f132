package model

import (
	"context"
	"fmt"

	"github.com/fivenines/fivenines/internal/base/memo"
)

const (
	// visitsPerLevel is about how many branch phases each degree of congestion
	// gets for one phase of the trunk.
	visitsPerLevel = 0.05
	// greatestImportance puts outages down to about 1e-19 within reach.
	greatestImportance = 1e18
	// Each round of the pilot may go this much deeper than the one before.
	deepeningPerRound = 1e3
	phasesPerRound    = 4000
	settlingRounds    = 3
	// pilotSeed is fixed: the importance is part of the method, not of the sample.
	pilotSeed = 0x70696c6f74
)

var importances = memo.New[string, *importance](512)

// calibratedImportance learns how rare each reading of each gauge is from a
// pilot run. It is a pure function of the scenario, and nil if ctx ends.
func calibratedImportance(ctx context.Context, s Scenario) *importance {
	// Where pairs never run short, NOMA queues much like OMA with twice the
	// blocks, which is far cheaper to simulate.
	if s.Access != OMA && s.Blocks > 2*s.Retransmissions {
		s.Access, s.Blocks = OMA, s.Capacity()
	}
	return importances.Get(fmt.Sprint(s), func() (*importance, bool) {
		im := calibrate(ctx, newSimulator(s))
		return im, im != nil
	})
}

// calibrate runs rounds of splitting, each with the importance that the earlier
// ones suggest, under a ceiling that rises until it covers an outage.
func calibrate(ctx context.Context, sim *Simulator) *importance {
	tails := newTails(sim)
	splitter := newSplitter(sim, tails.importance(1))
	splitter.tails = tails
	r, ceiling := replication{seed: pilotSeed}, 1.0
	for settled := 0; settled < settlingRounds; {
		phases := 0
		for ; phases < phasesPerRound; phases += sim.measured {
			splitter.replicate(ctx, r)
			r.number++
		}
		if ctx.Err() != nil {
			return nil
		}
		tails.closeRound(splitter.importance, phases)
		needed := min(tails.ceilingForOutage(), greatestImportance)
		if needed <= float64(ceiling*deepeningPerRound) {
			settled++
		}
		ceiling = min(needed, ceiling*deepeningPerRound)
		splitter.importance = tails.importance(ceiling)
	}
	return splitter.importance
}
