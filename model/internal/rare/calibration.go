package rare

import "context"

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

// Calibrate runs rounds of splitting, each with the importance that the earlier
// ones suggest, under a ceiling that rises until it covers an outage.
func Calibrate(ctx context.Context, sys *System) *Importance {
	tails := newTails(sys)
	splitter := NewSplitter(sys, tails.importance(1))
	splitter.tails = tails
	number, ceiling := uint64(0), 1.0
	for settled := 0; settled < settlingRounds; {
		phases := 0
		for ; phases < phasesPerRound; phases += sys.Measured {
			splitter.Replicate(ctx, pilotSeed, number)
			number++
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
