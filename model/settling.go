package model

import (
	"cmp"
	"context"
	"math"

	"github.com/fivenines/fivenines/internal/point/formula"
	"github.com/fivenines/fivenines/model/internal/cell"
	"github.com/fivenines/fivenines/model/internal/rare"
)

// Settling is how long a scenario's queue takes to forget how it started.
type Settling struct {
	// Settled is false if it takes too long to simulate. No warm-up is then enough.
	Settled bool
	// WarmUp is for [Batch]. Under [Plain] it is 0 where the usual one is enough.
	WarmUp int
	// Memory is the mean number of phases that the worst backlog takes to clear.
	Memory float64
}

// Settling measures the warm-up that an estimator needs. Two cells get the same
// users and traffic, one starting empty and one with the worst backlog, and run
// until the second is no longer behind. The result depends on the scenario alone.
func (sim *Simulator) Settling(ctx context.Context, estimator Estimator) (Settling, error) {
	const (
		quickTrials, trials = 4, 16
		mostPhases          = 300_000
		mostWork            = 3e7 // in packets sent, which keeps a large cell from taking minutes
	)
	s := sim.scenario
	usual, measured := s.ReplicationPhases()
	if usual == 0 {
		return Settling{Settled: true}, nil
	}
	past := s.policyWarmUp()
	if past >= LongestWarmUp || s.Policy.reads(s.Access)>>formula.LossesInRow&1 == 1 && !sim.recovers(ctx) {
		return Settling{Memory: float64(past)}, ctx.Err()
	}
	if usual == past || estimator == Subset && s.isOpenLoop() {
		lifetimes := 1
		if s.Access == GrantFree { // a packet's first copy meets the last of others
			lifetimes = 2
		}
		return Settling{Settled: true, WarmUp: lifetimes*(s.Rounds()-1) + past, Memory: float64(past)}, ctx.Err()
	}
	usual -= past
	work := max(s.Load, s.BurstLoad, 1)
	if s.Capacity() > s.Blocks {
		work *= 10 + min(work, float64(s.Capacity()))
	}
	limit := max(min(mostPhases, int(mostWork/trials/work)), 4*usual)
	var longest, total, excess, tried float64
	for trial := range uint64(trials) {
		phases, err := sim.catchUp(ctx, trial, limit)
		if err != nil {
			return Settling{}, err
		}
		if phases > limit {
			return Settling{Memory: float64(limit)}, nil
		}
		longest, total, tried = max(longest, float64(phases)), total+float64(phases), tried+1
		excess += float64(max(phases-usual, 0))
		if estimator == Plain && tried >= quickTrials && longest <= float64(usual)/3 || tried > 1 && total*work > mostWork {
			break
		}
	}
	result := Settling{Settled: true, Memory: total / tried}
	// After eight times the mean, about one replication in 3,000 has yet to settle.
	ample := int(max(8*result.Memory, 1.5*longest))
	// What a late start can shift a mean by, as a share of the gap between the two starts.
	const tolerated = 2e-3
	switch short := excess/tried > tolerated*float64(measured); {
	case short:
		result.WarmUp = ample + past
	case estimator != Plain:
		// Its replications are short, and its branches take as long to build up a
		// backlog as the cell takes to clear it.
		result.WarmUp = int(max(longest, 2*result.Memory)) + s.Retransmissions + 2 + past
	}
	return result, nil
}

// isOpenLoop reports whether no packet's fate has any bearing on what another meets.
func (s Scenario) isOpenLoop() bool {
	if s.Access == GrantFree { // nothing is cancelled, and no device hears of its success in time
		return s.SICResidual == 1 && s.FeedbackDelay >= s.Rounds()-1
	}
	return s.Access == OMA && !s.Traits().Congests && !s.Policy.readsQueue(s.Access)
}

// catchUp returns the phases until a full start is no longer behind an empty one,
// or more than limit.
func (sim *Simulator) catchUp(ctx context.Context, trial uint64, limit int) (phases int, err error) {
	s, parts := sim.scenario, sim.parts
	inAlarm := s.BurstStart > 0 && trial%2 == 1 && s.BurstLength > 1
	if inAlarm { // the queue may settle more slowly within one
		endless := s
		endless.BurstStart, endless.BurstLength = 1, math.Inf(1)
		parts = endless.parts()
	}
	sim.place(rare.PilotSeed, trial)
	empty, full := cell.New(sim.config, parts, sim.users, sim.policy), cell.New(sim.config, parts, sim.users, sim.policy)
	empty.Sampler.Restart(rare.PilotSeed, trial, forWarmUp)
	full.Sampler.Restart(rare.PilotSeed, trial, forWarmUp)
	packets := max(s.Capacity(), int(math.Ceil(max(s.Load, s.BurstLoad))))
	if load := max(s.Load, s.BurstLoad); s.Access == GrantFree { // at worst every copy fails
		packets = int(math.Ceil(load + float64(4*math.Sqrt(load))))
	}
	if s.Traffic != Poisson {
		packets = min(packets, s.Users)
	}
	for full.Fill(packets); phases <= limit && backlog(full) > backlog(empty); phases++ {
		empty.Advance()
		full.Advance()
		if err := cmp.Or(ctx.Err(), empty.Err(), full.Err()); err != nil {
			return 0, err
		}
		if inAlarm && float64(phases) > 10*s.BurstLength { // hardly any lasts so long
			break
		}
	}
	return phases, nil
}

// backlog is the number of phases that the waiting packets have waited, together.
func backlog(c *cell.Cell) (phases int) {
	waiting := c.Waiting()
	for i := range waiting {
		phases += int(waiting[i].Round)
	}
	return phases
}
