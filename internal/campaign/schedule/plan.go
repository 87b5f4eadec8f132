package schedule

import (
	"context"
	"math/rand/v2"

	"github.com/fivenines/fivenines/internal/campaign/search"
	"github.com/fivenines/fivenines/internal/estimate"
	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/sweep"
)

// The pilot's allowances are in nominal CPU time, so a plan is the same anywhere.
const (
	pilotSeconds      = 1.5
	pilotPointSeconds = 0.3
	mostPilotPoints   = 200
)

// Plan is what a campaign costs from an empty folder.
type Plan struct {
	Least, Most Cost // if every point stops as early, or as late, as it can
	Likely      Cost // with each find at its least; means nothing without a pilot or an optimisation
	Tried       int  // points in the pilot
}

// NewPlan bounds a campaign's cost, and forecasts it from a pilot: the first
// shards of a sample of the points that stop by a rule. If ctx ends, the sample
// is smaller.
func NewPlan(ctx context.Context, campaign *sweep.Campaign) Plan {
	samples, pooled := runPilot(ctx, campaign)
	plan := Plan{Tried: pooled.points}
	for i, b := range boundsOf(campaign.Sweeps) {
		plan.Least.add(b.least, 1)
		plan.Most.add(b.most, 1)
		plan.Likely.add(b.more, 1)
		switch {
		case !foreseeable(&campaign.Sweeps[i]) || pooled.points == 0:
			plan.Likely.add(b.least, 1)
		case samples[i].points == 0:
			plan.Likely.add(pooled.scale(b), 1)
		default:
			plan.Likely.add(samples[i].scale(b), 1)
		}
	}
	return plan
}

func foreseeable(sw *sweep.Sweep) bool {
	return !search.Has(sw) && estimate.Adapts(ruleOf(sw, sw.Compare != nil))
}

// sample adds up the points that a pilot tried.
type sample struct {
	points       int
	likely, most Cost
}

func (s *sample) add(likely, most Cost) {
	s.points++
	s.likely.add(likely, 1)
	s.most.add(most, 1)
}

// scale supposes that a sweep uses the same share of its budgets as the sample.
func (s *sample) scale(b bounds) Cost {
	return Cost{
		Shards:  max(b.least.Shards, b.most.Shards*min(1, s.likely.Shards/s.most.Shards)),
		Seconds: max(b.least.Seconds, b.most.Seconds*min(1, s.likely.Seconds/s.most.Seconds)),
		Bytes:   max(b.least.Bytes, b.most.Bytes*min(1, s.likely.Shards/s.most.Shards)),
	}
}

// runPilot takes points from the sweeps in turn, and from each in a random order,
// since a stride could fall in step with the grid.
func runPilot(ctx context.Context, campaign *sweep.Campaign) (samples []sample, pooled sample) {
	samples = make([]sample, len(campaign.Sweeps))
	random, orders := rand.New(rand.NewPCG(campaign.Seed, 0)), make([][]int, len(samples))
	for i := range orders {
		if sw := &campaign.Sweeps[i]; foreseeable(sw) {
			orders[i] = random.Perm(len(sw.Points))
		}
	}
	spent := 0.0
	for turn := range mostPilotPoints {
		for i, order := range orders {
			if spent >= pilotSeconds || pooled.points == mostPilotPoints || ctx.Err() != nil {
				return samples, pooled
			}
			if turn >= len(order) {
				continue
			}
			point, rule := campaign.Sweeps[i].Points[order[turn]], ruleOf(&campaign.Sweeps[i], campaign.Sweeps[i].Compare != nil)
			likely, seconds := tryPoint(ctx, point, rule, campaign.Seed)
			if spent += seconds; seconds > 0 {
				most := coverage{}.extend(point, dearest(rule), tracker.Limit)
				samples[i].add(likely, most)
				pooled.add(likely, most)
			}
		}
	}
	return samples, pooled
}

// tryPoint runs a point until its forecast settles or its allowance ends. It has
// spent nothing if it could learn nothing.
func tryPoint(ctx context.Context, point sweep.Point, rule sweep.Rule, seed uint64) (likely Cost, spent float64) {
	t := estimate.NewTracker(point.Scenario, rule)
	spec := shard.Spec{Scenario: point.Scenario, Seed: seed}
	for {
		spec.Method, spec.Index = t.Next()
		end, settled := t.Forecast()
		if settled || spent+spec.Seconds() > pilotPointSeconds {
			spec.Index = 0
			return costOf(spec, end), spent
		}
		spec.Plan = t.Plan()
		rows, err := shard.ComputeGuarded(ctx, spec)
		if err != nil {
			return Cost{}, 0
		}
		t.Add(rows)
		spent += spec.Seconds()
	}
}
