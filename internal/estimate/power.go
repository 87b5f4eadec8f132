package estimate

import (
	"math"

	"github.com/fivenines/fivenines/internal/base/portable"
	"github.com/fivenines/fivenines/internal/point/outlook"
	"github.com/fivenines/fivenines/model"
)

// power is in mW. A plain run's upper limit also leaves room for the costly
// packets that the run is too short to have met; splitting goes looking for them.
func (v view) power(name string) interval {
	f, method := v.fit(name), "ratio"
	if v.estimator == model.Splitting {
		method = string(model.Splitting)
	}
	result := f.mean(v.z, f.value, method).orLess(f, v.z, f.value)
	if v.estimator == model.Plain {
		const negligibleShare = 0.02
		events, burst := v.outlook(), v.congestion.DropBurst
		packets := float64(v.units.total.Arrived) * v.growth
		missed := outlook.UnseenCost(events.Congested, unseen(v.z, burst/packets)) +
			float64(f.value*outlook.UnseenCost(events.Late, unseen(v.z, 1/f.bottom)))
		result.congestion = missed + float64(v.z*math.Sqrt(outlook.RareVariance(events.Congested, burst, packets)))
		if missed > max(result.upper-result.value, negligibleShare*result.value) {
			result.doubt = "may rest on events too rare for this run to have seen"
			if !Adapts(v.rule) {
				result.doubt += "; ask for a precision on power"
			}
		}
		result.upper += missed
	} else if v.overgrown() {
		result.doubt = overgrownDoubt
	}
	if f.value == 0 { // as in a zone whose packets are all dropped
		result.doubt = "no packet was sent, so nothing says what one would cost"
	}
	return result.times(milliwatts(v.scenario.NoiseDBm))
}

func milliwatts(dBm float64) float64 { return portable.Exp(float64(dBm * (math.Ln10 / 10))) }
