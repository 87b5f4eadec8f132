package model

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/fivenines/fivenines/internal/base/memo"
	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/internal/point/survey"
	"github.com/fivenines/fivenines/model/internal/custom"
	"github.com/fivenines/fivenines/model/internal/measure"
	"github.com/fivenines/fivenines/model/internal/rare"
)

// search is an estimator of rare events, as set up for one batch.
type search struct {
	pilot     func(context.Context, rare.Lists)
	follow    func(plan []float64) error
	replicate func(ctx context.Context, number uint64, details *Details) (Sums, rare.Result)
	err       func() error
}

func (sim *Simulator) newSetup(b Batch, study Study, traits Traits) *rare.Setup {
	s := sim.scenario
	setup := &rare.Setup{
		Config: sim.config, Parts: sim.parts, Users: sim.users, Policy: sim.policy, NoiseDBm: s.NoiseDBm, Load: s.MeanLoad(), PairsAll: s.Access == RCNOMA,
		Drops: traits.Congests && (traits.Room == 0 || s.mostQueued() > float64(traits.Room*(s.Retransmissions+1))),
		Aims:  study.aims(), Details: study.Details, Depth: study.Depth, Place: sim.place, ReadsQueue: s.Policy.readsQueue(s.Access),
	}
	for _, c := range s.ByClass() {
		if setup.MeanLoads = append(setup.MeanLoads, c.MeanLoad()); c.Traffic == Periodic {
			c.Load = 0
		}
		setup.RandomLoads = append(setup.RandomLoads, c.Load)
	}
	if setup.WarmUp, setup.Measured = b.Phases(s); b.Estimator == Subset {
		past := traits.PastPhases
		if setup.FollowsRuns() {
			past += s.RunWarmUp()
		}
		setup.Measured = episodePhases(setup.WarmUp, past)
		sim.place(b.Seed, 0)
	}
	return setup
}

func (sim *Simulator) newSearch(b Batch, study Study) (search, error) {
	s, traits := sim.scenario, sim.scenario.Traits()
	setup := sim.newSetup(b, study, traits)
	if slices.ContainsFunc(setup.Aims, func(m metric.Metric) bool { return m.Class > 0 && (len(s.Classes) < 2 || m.Class > len(s.Classes)) }) {
		return search{}, errors.New("an aim is about a class that the cell does not have")
	}
	switch {
	case b.Estimator == Subset:
		run := rare.NewSubset(setup, sim.randomness(traits))
		return search{
			func(ctx context.Context, add rare.Lists) { run.Pilot(ctx, b.Seed, add) }, run.Follow,
			func(ctx context.Context, number uint64, details *Details) (Sums, rare.Result) {
				r := run.Replicate(ctx, b.Seed, number, b.episodes(), details.add)
				addWeightedCounts(details, r.Weighted)
				return countsOf(r.Weighted), r
			}, run.Err,
		}, nil
	case b.Estimator != Splitting:
		return search{}, fmt.Errorf("the estimator %q has no pilot", b.Estimator)
	case !traits.Usual || setup.FollowsRuns():
		return search{}, errors.New("splitting cannot run this cell, but subset simulation can")
	}
	var foresight *measure.Foresight
	if s.HARQ == FiniteIR && slices.Contains(study.Aims, survey.Foresight) {
		foresight = &measure.Foresight{Target: s.TargetBLER, Code: sim.config.Links[0].Code}
	}
	run := rare.NewSplitting(setup, foresight, s.scattered())
	return search{
		func(ctx context.Context, add rare.Lists) { run.Pilot(ctx, sim.pilotSeed(b), add) }, run.Follow,
		func(ctx context.Context, number uint64, details *Details) (counts Sums, r rare.Result) {
			r = run.Replicate(ctx, b.Seed, number, func(own *measure.Tally) { counts = countsOf(own) }, details.add)
			return counts, r
		}, run.Err,
	}, nil
}

// longestBriefAlarm, in phases, is well within a replication under splitting.
const longestBriefAlarm = 30

// randomness needs the users to have been placed.
func (sim *Simulator) randomness(traits Traits) rare.Randomness {
	s, fixed := sim.scenario, sim.users
	if !s.FixedLayout() {
		fixed = nil
	}
	a := s.analyse(fixed)
	outlying, pathlosses := s.outlying(s.layoutMatters(a)), sim.users.Pathloss
	if fixed == nil && outlying != nil {
		pathlosses = s.users().Pathloss
	}
	_, correlated := s.correlation()
	return rare.Randomness{
		Counts: s.Access == GrantFree || correlated && s.Access != OMA && s.HARQ != FiniteIR, FadesCount: correlated && traits.DropsFades, Runs: s.seenRun(),
		Layout: fixed == nil, LayoutMatters: traits.LayoutMatters, Alarms: s.BurstStart > 0, Brief: s.BurstLength <= longestBriefAlarm,
		Opaque: traits.Opaque, Congests: traits.Congests, GivesPowers: !s.Policy.IsPaper(),
		Passes: s.passesOver(traits, a), Lingers: traits.Lingers, Outlying: outlying, Pathlosses: pathlosses,
		Splits: traits.Usual, Machine: custom.Machine(sim.policy), Conditions: a.conditions, Extremes: a.extremes,
	}
}

// pilotSeed is the only one that a batch's pilot depends on.
func (sim *Simulator) pilotSeed(b Batch) uint64 {
	if b.Estimator == Splitting && sim.scenario.Layout == 0 {
		return rare.PilotSeed
	}
	return b.Seed
}

var pilots = memo.New[string, Details](256)

// Pilot makes the run from which [Splitting] or [Subset] learns where to search. It does not
// depend on which replications the batch names. Its list "plan" is for [Study], and the
// others say what it found. The result must not be changed.
func (sim *Simulator) Pilot(ctx context.Context, b Batch, study Study) (Details, error) {
	if err := study.Validate(); err != nil {
		return nil, err
	}
	run, err := sim.newSearch(b, study)
	if err != nil {
		return nil, err
	}
	key := fmt.Sprint(sim.scenario.key(), b.Estimator, b.WarmUp, sim.pilotSeed(b), study.Aims, study.Depth)
	found := pilots.Get(key, func() (found Details, complete bool) {
		run.pilot(ctx, found.add)
		return found, found != nil
	})
	return found, cmp.Or(run.err(), ctx.Err())
}

// newSearchRun returns the function that runs a batch's replications under an estimator of rare events.
func (sim *Simulator) newSearchRun(ctx context.Context, b Batch, study Study) (replicate replicator, err error) {
	if study.Plan == nil {
		found, err := sim.Pilot(ctx, b, study)
		if err != nil {
			return nil, err
		}
		study.Plan = found[survey.Plan]
	}
	run, err := sim.newSearch(b, study)
	if err == nil {
		err = run.follow(study.Plan)
	}
	return func(ctx context.Context, number uint64, details *Details) (Sums, error) {
		sums, r := run.replicate(ctx, number, details)
		sums.setAmounts(r.Weighted, r.Phases)
		sums.BranchPhases, sums.NearOutages = r.MorePhases, r.NearOutages
		sim.addDetails(details, study.Details, r.Weighted)
		lost := &r.Weighted.Lost
		details.add(survey.Causes, slices.Concat(lost[0][:], lost[1][:], lost[2][:], lost[3][:])...)
		return sums, run.err()
	}, err
}

func (s Study) aims() (aims []metric.Metric) {
	names := s.Aims
	if len(names) == 0 {
		names = []string{metric.PowerMW, metric.AvailabilityOutage, metric.PacketLoss}
	}
	for _, name := range names {
		if m, known := metric.Named(name); known {
			aims = append(aims, m)
		}
	}
	return aims
}
