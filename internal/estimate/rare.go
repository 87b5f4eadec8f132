package estimate

import (
	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/model"
)

// enoughEvents is the least effective number of weighted events whose spread
// says anything of the weights that have not been seen.
const enoughEvents = 10

var nearOutages = ratio{top: func(s *sums) float64 { return s.NearOutages }, bottom: phases}

func (v view) outage() interval {
	return v.rare(metric.AvailabilityOutage, v.congestion.OutageBurst, v.congestion.MostOutage, 1)
}

func (v view) dropRate() interval {
	return v.rare(metric.DropRate, v.congestion.DropBurst, v.congestion.MostDropRate, v.congestion.MostDropsPerOutage/v.scenario.Load)
}

// rare is for outages and drops. certain is an upper bound known beforehand, and
// perOutage bounds the metric as a multiple of the outage probability.
func (v view) rare(name string, burst, certain, perOutage float64) interval {
	f := v.fit(name)
	result := f.count(v.z, burst)
	if v.estimator == model.Splitting {
		// With few weighted events the plain bound stands, since an unseen one
		// may have any weight up to 1, unless the near outages cap it.
		if f.events() >= enoughEvents && f.value <= 0.5 {
			result = f.mean(v.z, 0, "")
		} else if certain > 0 {
			result.upper = min(result.upper, max(v.mostNearOutages()*perOutage, f.bound(v.z, 0).upper))
		}
		result.method = string(model.Splitting)
		if v.overgrown() {
			result.doubt = overgrownDoubt
		}
	}
	result.congestion = result.upper - result.value
	// A bound under the estimate can only come from chance in the estimate. One of
	// 0 is left to Tracker.impossible: an interval is never 0 ± 0.
	if certain > 0 {
		result = result.atMost(max(certain, result.value))
	}
	return result.atMost(1)
}

// mostNearOutages bounds the share of phases that come as near to an outage as
// splitting reaches. They lie at the edge of that reach, so their weights are
// uneven, and a sum of only a few may be far too low.
func (v view) mostNearOutages() float64 {
	const roomForFew = 1000
	near := nearOutages.fit(&v.units).grown(v.growth)
	switch {
	case near.value == 0:
		return 1
	case near.events() < enoughEvents:
		return roomForFew * near.bound(v.z, 0).upper
	}
	return near.bound(v.z, 0).upper
}

const overgrownDoubt = `splitting suits this scenario badly and may fall short; check it with estimator = "plain"`

// overgrown reports whether splitting grew several times the branches that it
// was calibrated for. They are then thinned, and much rests on rare heavy ones.
func (t *Tracker) overgrown() bool {
	const mostBranchPhases = 40 // for each phase of the trunk
	return t.units.total.BranchPhases > mostBranchPhases*t.units.total.Phases
}

// impossible reports whether a metric is 0 by construction.
func (t *Tracker) impossible(name string) bool {
	return name == metric.AvailabilityOutage && t.congestion.MostOutage == 0 ||
		name == metric.DropRate && t.congestion.MostDropRate == 0
}
