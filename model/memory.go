package model

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/fivenines/fivenines/internal/base/portable"
	"github.com/fivenines/fivenines/internal/point/formula"
	"github.com/fivenines/fivenines/model/internal/cell"
	"github.com/fivenines/fivenines/model/internal/fading"
	"github.com/fivenines/fivenines/model/internal/rare"
)

// correlation describes the channel, and reports false for independent Rayleigh fading.
func (s Scenario) correlation() (c fading.Correlation, differs bool) {
	if s.TimeCorrelation != nil {
		c.Time, c.Frequency = *s.TimeCorrelation, 1
	}
	if c.Frequency = or(s.FrequencyCorrelation, c.Frequency); s.RicianKDB != nil {
		c.RicianK = portable.FromDecibels(*s.RicianKDB)
	}
	return c, c.Frequency > 0 || c.RicianK > 0
}

func (s Scenario) validateMemory(f *faults) {
	const leastK, mostK = -20, 30
	if rho := or(s.TimeCorrelation, 0); rho < 0 && rho >= -1 {
		f.add("time_correlation", "must be from 0 to 1, not %.3g; so fast a channel is about new in each phase, so write max(0, jakes(…))", rho)
	} else {
		f.within("time_correlation", rho, 0, 1)
	}
	f.within("frequency_correlation", or(s.FrequencyCorrelation, 0), 0, 1)
	f.within("rician_k_db", or(s.RicianKDB, 0), leastK, mostK)
	f.within("survival_packets", float64(or(s.SurvivalPackets, 1)), 0, mostSurvived)
}

// RunWarmUp is how many phases a warm-up must add to the usual or the measured one, if runs of losses are measured.
// In those, all but a thousandth of the users have one packet more than a machine survives.
func (s Scenario) RunWarmUp() (phases int) {
	for _, c := range s.ByClass() {
		phases = max(phases, c.phasesFor(or(c.SurvivalPackets, 1)+1))
	}
	return max(phases-s.policyWarmUp(), 0)
}

const mostSurvived = 5

// seenRun is the length of the runs that a warm-up covers for a policy that reads them, and otherwise 0.
// It has room for each of the policy's tests of them, as far as a machine can survive.
func (s Scenario) seenRun() int {
	const shortest = 3
	if s.Policy.reads(s.Access)>>formula.LossesInRow&1 == 0 {
		return 0
	}
	cases := []formula.Case{formula.Case(slices.Repeat([]formula.Range{formula.Anything}, len(formula.Case{})))}
	cases[0][formula.LossesInRow] = formula.Range{Low: 0, High: math.MaxUint32}
	conditions := s.Policy.program(s.Access).Conditions(cases)
	for run := shortest; run < mostSurvived; run++ {
		cases[0][formula.LossesInRow].High = float64(run)
		if !slices.ContainsFunc(conditions, func(c formula.Condition) bool { return !c.Possible(cases) }) {
			return run
		}
	}
	return mostSurvived
}

// policyWarmUp is the same for what the policy remembers.
func (s Scenario) policyWarmUp() (phases int) {
	const forLastGain = 2
	var packets int
	switch reads := s.Policy.reads(s.Access); {
	case reads>>formula.LossesInRow&1 == 1:
		packets = s.seenRun()
	case reads>>formula.LastGain&1 == 1:
		packets = forLastGain
	default:
		return 0
	}
	for _, c := range s.ByClass() {
		phases = max(phases, c.phasesFor(packets))
	}
	return phases
}

// LongestWarmUp bounds what users' pasts add to a warm-up. A scenario that reaches it does not settle.
const LongestWarmUp = 10_000_000

// phasesFor is how long it takes a user of one class to have that many packets, all but once in a thousand.
func (s Scenario) phasesFor(packets int) int {
	load := cmp.Or(s.Load, s.MeanLoad())
	if load == 0 {
		return 0
	}
	needed := float64(packets)
	if s.Traffic != Periodic {
		// The quantile of a Poisson process. Bernoulli traffic is the more regular the busier it is.
		spare := float64(3.1*math.Sqrt(needed)) + 3
		if s.Traffic != Poisson {
			spare = float64(spare * math.Sqrt(1-load/float64(s.Users)))
		}
		needed += spare
	}
	return int(min(math.Ceil(needed*float64(s.Users)/load-1e-6), LongestWarmUp))
}

// recovers reports whether users that start with a long run of losses get out of it, under a
// policy that reads those. Otherwise a cell would show the same trap, only much later.
func (sim *Simulator) recovers(ctx context.Context) bool {
	const burden, patience = 6, 10
	var stuck [2]int
	sim.place(rare.PilotSeed, 0)
	for i := range stuck {
		c := cell.New(sim.config, sim.parts, sim.users, sim.policy)
		c.Sampler.Restart(rare.PilotSeed, 0, forWarmUp)
		c.Burden(uint32(i * burden))
		c.Run(ctx, patience*sim.scenario.policyWarmUp(), nil)
		stuck[i] = c.Stuck()
	}
	return stuck[1]-stuck[0] <= sim.scenario.Users/2
}

// FitsATape is false where an episode would have to hold so long a past of so many users that
// [Subset] would run out of memory: that which the policy remembers, and that of runs if they are measured.
func (s Scenario) FitsATape(runs bool) bool {
	const mostNumbers, numbersAPacket = 7e4, 4
	phases := s.policyWarmUp()
	if runs {
		phases += s.RunWarmUp()
	}
	return float64(phases)*(1+float64(numbersAPacket*s.MeanLoad())) < mostNumbers
}
