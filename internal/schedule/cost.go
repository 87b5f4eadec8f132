package schedule

import (
	"github.com/fivenines/fivenines/internal/search"
	"github.com/fivenines/fivenines/internal/shard"
	"github.com/fivenines/fivenines/model"
	"github.com/fivenines/fivenines/sweep"
)

// Cost is an amount of work.
type Cost struct {
	Shards  float64
	Seconds float64 // nominal CPU time
}

func (c *Cost) add(other Cost, times int) {
	c.Shards += other.Shards * float64(times)
	c.Seconds += other.Seconds * float64(times)
}

// Bounds returns what the sweeps cost from an empty folder: if every point stops
// as early as it can, and if every point uses its whole budget. A point that
// sweeps share counts once.
func Bounds(sweeps []sweep.Sweep) (least, most Cost) {
	fewest, all := coverage{}, coverage{}
	for i := range sweeps {
		sw := &sweeps[i]
		for _, point := range sw.Points {
			if sw.Find != nil {
				addSearch(sw, point, &least, &most)
				continue
			}
			least.add(fewest.extend(point, sw.Rule, tracker.Horizon), 1)
			most.add(all.extend(point, dearest(sw.Rule), tracker.Limit), 1)
		}
	}
	return least, most
}

// dearest returns the rule with the dearer of the estimators that it may choose.
func dearest(rule sweep.Rule) sweep.Rule {
	if rule.Estimator == "" && len(rule.Precision)+len(rule.Require) > 0 {
		rule.Estimator = model.Splitting
	}
	return rule
}

// coverage is how many shards of each point and estimator are already paid for.
type coverage map[key]int

// extend returns the cost of covering a point up to where end says.
func (c coverage) extend(point sweep.Point, rule sweep.Rule, end func(tracker) int) Cost {
	t := newEstimateTracker(point.Scenario, rule)
	estimator, _ := t.Next()
	k := key{point: point.ID, estimator: estimator}
	first := shard.Spec{Scenario: point.Scenario, Estimator: estimator, Index: c[k]}
	c[k] = max(c[k], end(t))
	return costOf(first, c[k])
}

// addSearch takes the ends of the range for the least, and for the most, as many
// probes as there can be, each as dear as the dearer end.
func addSearch(sw *sweep.Sweep, origin sweep.Point, least, most *Cost) {
	s := search.New(*sw.Find)
	var dearer Cost
	for _, value := range s.Open() {
		probe, err := sw.Probe(origin, value)
		if err != nil {
			continue // the run will say why
		}
		least.add(coverage{}.extend(probe, sw.Rule, tracker.Horizon), 1)
		if whole := (coverage{}).extend(probe, dearest(sw.Rule), tracker.Limit); whole.Seconds > dearer.Seconds {
			dearer = whole
		}
	}
	most.add(dearer, s.MostProbes())
}

// costOf returns the cost of the shards from first up to the index end.
func costOf(first shard.Spec, end int) Cost {
	cost := Cost{Shards: float64(max(0, end-first.Index))}
	last := first
	last.Index = max(0, end-1)
	largest := last.Seconds()
	for spec := first; spec.Index < end; spec.Index++ {
		seconds := spec.Seconds()
		if seconds >= largest { // shards never shrink, so the rest are alike
			cost.Seconds += seconds * float64(end-spec.Index)
			break
		}
		cost.Seconds += seconds
	}
	return cost
}
