package schedule

import (
	"github.com/fivenines/fivenines/internal/search"
	"github.com/fivenines/fivenines/internal/shard"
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
	type reach struct{ least, most int }
	reached := map[key]reach{}
	for i := range sweeps {
		sw := &sweeps[i]
		for _, point := range sw.Points {
			if sw.Find != nil {
				addSearch(sw, point, &least, &most)
				continue
			}
			t := newEstimateTracker(point.Scenario, sw.Rule)
			estimator, _ := t.Next()
			k := key{point: point.ID, estimator: estimator}
			before := reached[k]
			reached[k] = reach{max(before.least, t.Horizon()), max(before.most, t.Limit())}
			least.add(costOf(shard.Spec{Scenario: point.Scenario, Estimator: estimator, Index: before.least}, t.Horizon()), 1)
			most.add(costOf(shard.Spec{Scenario: point.Scenario, Estimator: estimator, Index: before.most}, t.Limit()), 1)
		}
	}
	return least, most
}

// addSearch takes the ends of the range for the least, and for the most, as many
// probes as there can be, each as dear as the dearer end.
func addSearch(sw *sweep.Sweep, origin sweep.Point, least, most *Cost) {
	s := search.New(*sw.Find)
	var dearest Cost
	for _, value := range s.Open() {
		probe, err := sw.Probe(origin, value)
		if err != nil {
			continue // the run will say why
		}
		t := newEstimateTracker(probe.Scenario, sw.Rule)
		first := shard.Spec{Scenario: probe.Scenario}
		first.Estimator, _ = t.Next()
		least.add(costOf(first, t.Horizon()), 1)
		if whole := costOf(first, t.Limit()); whole.Seconds > dearest.Seconds {
			dearest = whole
		}
	}
	most.add(dearest, s.MostProbes())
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
