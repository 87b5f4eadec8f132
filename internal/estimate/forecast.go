package estimate

import (
	"math"

	"github.com/fivenines/fivenines/model"
)

// growthNeeded is by what factor a series must probably grow to meet the rule, or
// +Inf if that is more than most.
func (t *Tracker) growthNeeded(s *series, most float64) float64 {
	const halvings = 3
	_, ample := t.growthBetween(s, most, halvings)
	return ample
}

// growthBetween brackets that factor.
func (t *Tracker) growthBetween(s *series, most float64, halvings int) (short, ample float64) {
	const leap = 4
	short, ample = 1.0, min(leap, most)
	for ; !t.view(s, ample).ruleMet(); short, ample = ample, min(ample*leap, most) {
		if ample >= most {
			return most, math.Inf(1)
		}
	}
	for range halvings {
		if middle := math.Sqrt(short * ample); t.view(s, middle).ruleMet() {
			ample = middle
		} else {
			short = middle
		}
	}
	return short, ample
}

// growthAllowed is by what factor the budget lets a series grow. It must have some data.
func (t *Tracker) growthAllowed(s *series) float64 {
	return float64(Budget(t.scenario, t.rule)) / float64(s.total().Phases)
}

// Forecast returns the index at which the point will probably stop, under the
// method that [Tracker.Next] names. It is a mere guess until it is settled: until
// there are enough replications to stop on.
func (t *Tracker) Forecast() (end int, settled bool) {
	s := t.active()
	if t.Done() {
		return s.shards, true
	}
	if s.total().Phases == 0 {
		return t.Limit(), false
	}
	allowed := t.growthAllowed(s)
	return t.shardsAfter(min(t.growthNeeded(s, allowed), allowed)), t.enough(s, 1)
}

// Horizon is the index up to which shards are probably needed, and so worth
// running ahead. It affects only what is run, never what is counted.
func (t *Tracker) Horizon() int {
	const mostGrowth, caution, halvings = 16, 0.6, 6 // an early forecast is rough
	switch s := t.active(); {
	case t.horizon > 0:
	case s.task != "":
		t.horizon = 1
	case !Adapts(t.rule):
		t.horizon = s.limit
	case len(t.aims) > 0 && s.shards == 0 && s.is(model.Plain): // after one shard it may turn to another estimator
		t.horizon = 1
	case !t.enough(s, 1) || t.errand != nil:
		_, measured := s.method.Phases(t.scenario)
		least := t.leastReplications(s)
		if t.errand != nil {
			least = t.leastSurveyed(s)
		}
		t.horizon = min(max(t.shardsFor(s, least*int64(measured)), s.shards+1), s.limit)
	default:
		short, _ := t.growthBetween(s, mostGrowth, halvings)
		t.horizon = t.shardsAfter(1 + float64(caution*(short-1)))
	}
	return t.horizon
}

// shardsAfter is the number of shards once the data have grown so: at least one more.
func (t *Tracker) shardsAfter(growth float64) int {
	s := t.active()
	return min(max(t.shardsFor(s, int64(growth*float64(s.total().Phases))), s.shards+1), s.limit)
}
