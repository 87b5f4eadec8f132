package estimate

import "math"

// growthNeeded is by what factor the data must probably grow to meet the rule, or
// +Inf if that is more than most.
func (t *Tracker) growthNeeded(most float64) float64 {
	const step = 1.25
	for growth := 1.0; growth < most; {
		if growth = min(growth*step, most); t.ruleMet(growth) {
			return growth
		}
	}
	return math.Inf(1)
}

// growthAllowed is by what factor the budget lets the data grow. There must be some.
func (t *Tracker) growthAllowed() float64 { return float64(t.budget()) / float64(t.units.total.Phases) }

// Forecast returns the index at which the point will probably stop, under the
// estimator that [Tracker.Next] names. It is a mere guess until it is settled: until
// the estimator is final and there are enough replications to stop on.
func (t *Tracker) Forecast() (end int, settled bool) {
	if t.Done() {
		return t.shards, true
	}
	if t.units.total.Phases == 0 {
		return t.limit, false
	}
	growth := min(t.growthNeeded(t.growthAllowed()), t.growthAllowed())
	return t.shardsAfter(growth), t.chosen && t.units.total.Replications >= leastReplications
}

// Horizon is the index up to which shards are probably needed, and so worth
// running ahead. It affects only what is run, never what is counted.
func (t *Tracker) Horizon() int {
	const mostGrowth, caution = 16, 0.7 // an early forecast is rough
	switch {
	case t.horizon > 0:
	case !Adapts(t.rule):
		t.horizon = t.limit
	case t.units.total.Replications < leastReplications:
		_, measured := t.scenario.ReplicationPhases()
		t.horizon = min(t.shardsFor(leastReplications*int64(measured)), t.limit)
	default:
		t.horizon = t.shardsAfter(caution * min(t.growthNeeded(mostGrowth), mostGrowth))
	}
	return t.horizon
}

// shardsAfter is the number of shards once the data have grown so: at least one more.
func (t *Tracker) shardsAfter(growth float64) int {
	return min(max(t.shardsFor(int64(growth*float64(t.units.total.Phases))), t.shards+1), t.limit)
}
