package schedule

import (
	"github.com/fivenines/fivenines/internal/campaign/search"
	"github.com/fivenines/fivenines/internal/estimate"
	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/model"
	"github.com/fivenines/fivenines/sweep"
)

// bounds are what a sweep costs from an empty folder: if every point stops as
// early as it can, and if every point uses its whole budget.
type bounds struct {
	least, most Cost
	more        Cost // that optimisations are likely to take beyond the least
}

// boundsOf charges what sweeps share to the first of them.
func boundsOf(sweeps []sweep.Sweep) []bounds {
	each, fewest, all := make([]bounds, len(sweeps)), coverage{}, coverage{}
	for i := range sweeps {
		sw, b := &sweeps[i], &each[i]
		compared := comparedPoints(sw)
		for at, point := range sw.Points {
			if s := search.From(sw, point); s != nil {
				b.addSearch(s, sw.Rule.Phases)
				continue
			}
			rule := ruleOf(sw, compared[at])
			b.least.add(fewest.extend(point, rule, tracker.Horizon), 1)
			b.most.add(all.extend(point, dearest(rule), tracker.Limit), 1)
		}
	}
	return each
}

// dearest returns the rule with the dearer of the estimators that it may choose.
func dearest(rule sweep.Rule) sweep.Rule {
	if rule.Estimator == "" && estimate.Adapts(rule) {
		rule.Estimator = model.Splitting
	}
	return rule
}

// coverage is how many shards of each point and estimator are already paid for.
type coverage map[key]int

// extend returns the cost of covering a point up to where end says.
func (c coverage) extend(point sweep.Point, rule sweep.Rule, end func(tracker) int) Cost {
	t := estimate.Foresee(point.Scenario, rule)
	method, _ := t.Next()
	k := key{point: point.ID, method: method}
	first := shard.Spec{Scenario: point.Scenario, Method: method, Index: c[k]}
	c[k] = max(c[k], end(t))
	return costOf(first, c[k])
}

// addSearch takes its first probes for the least, and for the most, as many probes as
// there can be, each as dear as the dearest of those.
func (b *bounds) addSearch(s search.Search, budget int64) {
	var dearer Cost
	probes, _ := s.Open() // the run will say what fails
	for _, probe := range probes {
		first := coverage{}.extend(probe.Point, probe.Rule, tracker.Horizon)
		if b.least.add(first, 1); probe.Rule.Scouting {
			const laterGrowth = 4 // of a candidate's cost, with the confirmation's share
			b.more.add(first, laterGrowth*float64(s.MostProbes())/float64(len(probes)))
			probe.Rule.Scouting, probe.Rule.Phases = false, budget
		}
		if whole := (coverage{}).extend(probe.Point, dearest(probe.Rule), tracker.Limit); whole.Seconds > dearer.Seconds {
			dearer = whole
		}
	}
	b.most.add(dearer, float64(s.MostProbes()))
}
