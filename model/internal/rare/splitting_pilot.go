package rare

import (
	"context"
	"slices"

	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/internal/point/survey"
	"github.com/fivenines/fivenines/model/internal/rare/flat"
	"github.com/fivenines/fivenines/model/internal/rare/splitting"
)

// PilotSeed is that of runs which are part of a method, and not of the sample.
const PilotSeed = 0x70696c6f74

// splittingPlan is what the replications take from the pilot.
type splittingPlan struct {
	importance splitting.Importance
	redone     [splitting.Proposals]float64
	means      []float64 // of the scores
	near       float64   // the packets in their last round that make a near outage
}

func (p *splittingPlan) exchange(list *flat.List) {
	p.importance.Exchange(list)
	for i := range p.redone {
		list.Numbers(&p.redone[i])
	}
	list.Steps(&p.means)
	list.Numbers(&p.near)
}

func (s *Splitting) system() splitting.System {
	return splitting.System{
		Trunk: s.trunk, Branch: s.branch, Coordinates: s.coordinates(), Redone: s.plan.redone, Inputs: &s.inputs, Choices: &s.choices,
	}
}

// Pilot learns where to split. Its layouts come from that seed, and all else from a fixed
// one. It adds nothing if ctx ends or the policy fails.
func (s *Splitting) Pilot(ctx context.Context, layoutSeed uint64, add Lists) {
	const longestSpan = 125 // phases of a stretch, which trade time against slow build-ups
	goal, chains := s.goal()
	s.plan.redone = s.redone(chains, seldom)
	stopped := func() bool { return ctx.Err() != nil || s.Err() != nil }
	found := splitting.Calibrate(s.system(), goal, splitting.Length{Steps: s.leastPilotSteps(), Span: min(s.WarmUp, longestSpan)}, stopped, func(stretch uint64) {
		s.Place(layoutSeed, stretch)
		s.begin(ctx, PilotSeed, stretch, s.WarmUp)
	})
	if found == nil {
		return
	}
	// Where drops make most of the loss, chains of setbacks matter less.
	if drops := found.Means[len(s.scores)]; len(s.scores) == 1 && s.scores[0].Has(metric.Undecoded) && s.scores[0].Has(metric.Dropped) && drops > 0 {
		const leastShare = 0.05
		if share := max(1-drops/found.Means[0], leastShare); share < 0.5 {
			found.ThinChains(2 * share)
			s.plan.redone = s.redone(false, seldom)
		}
	}
	const fewChains = 0.01
	if !chains && found.OnChains < fewChains && !slices.Contains(found.Means[:len(s.scores)], 0) {
		s.plan.redone = s.redone(false, hardlyEver)
	}
	last := int(s.LastRound())
	s.plan.importance, s.plan.means, s.plan.near = *found.Importance, found.Means, float64(found.Reach(last, s.Capacity+1))
	var list flat.List
	s.plan.exchange(&list)
	add(survey.Plan, list.Values...)
}

// Follow takes the plan that a pilot added.
func (s *Splitting) Follow(plan []float64) error {
	list := flat.Read(plan)
	s.plan.exchange(list)
	s.splitter = splitting.NewSplitter(s.system(), &s.plan.importance)
	return list.Err()
}

// goal also says whether chains of setbacks are what some of the aims are mostly after.
func (s *Splitting) goal() (goal splitting.Goal, chains bool) {
	// With known gains, each depth of a fade starts a chain of its own. Measured by
	// variance × time, fewer of them do as well. But foresight books too much for a packet that
	// a pair will send with power to spare, and only a chain takes that back.
	const ofKnownGains, ofForeseenPairs = 0.1, 0.3
	thinning := 1.0
	goal.Abrupt = s.ReadsQueue
	if s.foresight != nil && s.PairsAll {
		thinning = ofForeseenPairs
	} else if s.gainsAreKnown() {
		thinning = ofKnownGains
	}
	for _, score := range s.scores {
		goal.Depths, goal.Unbounded = append(goal.Depths, s.least(score)), goal.Unbounded || score.unbounded()
		if score.aim.Kind == metric.PowerTable {
			goal.Even = evenDepth
		}
		chain := chainBranches(score)
		if chains = chains || chain >= 1; s.Load > 0 {
			goal.Chain = max(goal.Chain, thinning*chain/max(s.Load, 1e-9))
		}
	}
	// Where drops are a part of a loss, they must be found or bounded however little they add.
	if first := slices.IndexFunc(s.scores, func(sc score) bool { return sc.Has(metric.Dropped) }); first >= 0 && s.Drops {
		if !slices.ContainsFunc(s.scores, func(sc score) bool { return len(sc.Causes) == 1 && sc.Has(metric.Dropped) }) {
			goal.Depths, goal.Whole = append(goal.Depths, goal.Depths[first]), first+1
		}
	}
	return goal, chains
}

// chainBranches is about how many branches follow chains of setbacks through each round.
func chainBranches(s score) float64 {
	// Each user's losses need their own chains, and most power comes from the queue.
	const forUsers, forPower = 2, 0.3
	switch {
	case s.aim.Kind == metric.UserTable:
		return forUsers
	case s.Has(metric.Spent):
		return forPower
	case slices.ContainsFunc(s.Causes, func(c metric.Cause) bool { return c != metric.Outage && c != metric.Dropped }):
		return 1
	}
	return 0
}

// Every proposal is tried seldom at least. Once a pilot has shown that the queue alone makes the scores,
// hardly ever will do, which takes a quarter off the time to a precision.
const seldom, hardlyEver = 0.1, 0.02

// redone says how often a phase is redone under each proposal. In a small cell trouble comes
// from all its packets failing at once, and in a large one from a few more than usual.
func (s *Setup) redone(chains bool, least float64) (times [splitting.Proposals]float64) {
	// A proposal is tried often where it suits the cell or the aims.
	const often, smallCapacity = 0.4, 4
	// Where pairs must be made again, which takes as long as a step, all are tried less.
	const ofRemadePairs, withoutChains = 0.5, 0.15
	small := min(smallCapacity*smallCapacity/float64(s.Capacity*s.Capacity), 1)
	times = [...]float64{
		manyFail: 1 - float64((1-often)*small), mostFail: least + small, anyFails: least, sameFails: least,
		bothFail: least + float64((often-least)*small),
	}
	share := withoutChains + float64((ofRemadePairs-withoutChains)*small)
	if chains {
		times[anyFails], times[sameFails], share = often, often, ofRemadePairs
	}
	for which := 0; which < len(times) && s.gainsAreKnown() && s.Capacity > s.Blocks; which++ {
		times[which] = float64(times[which] * share)
	}
	return times
}

// leastPilotSteps are fewer where each step has many pairs to choose from.
func (s *Setup) leastPilotSteps() int64 {
	const usual, fewest, affordable = 12000, 2000, 2e6
	return int64(min(max(affordable/s.work(float64(min(s.Capacity, len(s.Users.Zone)))), fewest), usual))
}

// work is about how long a phase of that many packets takes, in steps of some ten nanoseconds.
func (s *Setup) work(packets float64) float64 {
	const alone, paired, shortBlocks = 25, 10, 3.5
	work := packets * (paired + packets)
	if s.Capacity == s.Blocks {
		work = alone * packets
	}
	if s.GrantFree {
		work *= float64(1 + s.Antennas/2)
	}
	if s.gainsAreKnown() {
		work *= shortBlocks
	}
	return work
}
