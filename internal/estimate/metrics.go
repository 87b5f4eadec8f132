package estimate

import (
	"fmt"
	"math"

	"github.com/fivenines/fivenines/internal/metric"
	"github.com/fivenines/fivenines/internal/portable"
	"github.com/fivenines/fivenines/model"
)

// view is a point's data as seen at one quantile, as it is or as it would be
// after growing by some factor.
type view struct {
	*Tracker
	z      float64
	growth float64
}

// interval returns a defined metric. power_dbm is still in mW.
func (v view) interval(name string) interval {
	switch name {
	case metric.PowerDBm:
		return v.power(metric.PowerMW)
	case metric.AvailabilityOutage:
		return v.outage()
	case metric.DropRate:
		return v.dropRate()
	case metric.FadeDropRate:
		return v.mean(name, v.scenario.FadeDrop, "conditional").atMost(1)
	case metric.DecodeLoss:
		return v.decodeLoss()
	case metric.DecodeLossCounted:
		return count(v.fit(name), v.z, 1).atMost(1)
	case metric.PacketLoss:
		return v.packetLoss()
	case metric.SlotUtilization:
		return v.nearlyConstant(name, 1).atMost(float64(v.scenario.Capacity() / v.scenario.Blocks))
	case metric.SpectralEfficiency:
		return v.interval(metric.SlotUtilization).times(v.scenario.Rate)
	case metric.MeanDelay:
		delay := v.nearlyConstant(name, 1).atMost(float64(v.scenario.Retransmissions + 1))
		delay.lower = min(max(delay.lower, 1), delay.value)
		return delay
	default:
		return v.power(name)
	}
}

func (v view) fit(name string) fit { return ratios[name].fit(&v.units).grown(v.growth) }

// mean is for a metric whose events are not all of one size, so that a few large
// ones hint at larger ones unseen.
func (v view) mean(name string, leastStep float64, method string) interval {
	return mean(v.fit(name), v.z, leastStep, method)
}

func mean(f fit, z, leastStep float64, method string) interval {
	const handful, negligibleError = 3, 0.01
	result := f.bound(z, leastStep)
	result.method = method
	if f.controlled {
		result.method += "+control_variate"
	}
	if f.spreadOver < handful && f.jump > 0 && f.stdError() > negligibleError*f.value {
		result.doubt = "rests on a handful of replications; the true mean may be higher"
	}
	return result
}

// count is for events of bounded size, whose interval holds however few were seen.
// The size of a burst is assumed at first, and left to the data as they grow.
func count(f fit, z, burst float64) interval {
	const telling = 30 // bursts
	result := f.bound(z, max(burst*min(telling/f.events(), 1), 1))
	result.method = "count"
	return result
}

// nearlyConstant allows on both sides for events that have not been seen, such as
// a failure where the target is strict and there is no retransmission.
func (v view) nearlyConstant(name string, step float64) interval {
	f := v.fit(name)
	result := mean(f, v.z, step, "ratio")
	result.lower = max(min(result.lower, f.value-skewedArm(0, step/f.bottom, v.z)), 0)
	return result
}

func (v view) power(name string) interval {
	f, method := v.fit(name), "ratio"
	if v.estimator == model.Splitting {
		method = string(model.Splitting)
	}
	result := mean(f, v.z, f.value, method)
	result.lower = max(min(result.lower, f.value-skewedArm(0, f.value/f.bottom, v.z)), 0)
	if v.estimator == model.Plain {
		const negligibleShare = 0.02
		packets := float64(v.units.total.Arrived) * v.growth
		unseen := unseenPower(v.costlyEvents(), v.congestion.dropBurst, packets, v.z)
		result.congestion = unseen + float64(v.z*math.Sqrt(rareVariance(v.costlyEvents(), v.congestion.dropBurst, packets)))
		if unseen > max(result.upper-result.value, negligibleShare*result.value) {
			result.doubt = "may rest on congestion too rare for this run to have seen; give power a precision, and leave the estimator automatic"
		}
		result.upper += unseen
	} else if v.overgrown() {
		result.doubt = overgrownDoubt
	}
	return result.times(portable.Exp(float64(v.scenario.NoiseDBm * (math.Ln10 / 10))))
}

// decodeLoss allows for an unseen last attempt of the largest likely failure probability.
func (v view) decodeLoss() interval {
	step := portable.Pow(v.scenario.TargetBLER, 1/float64(v.scenario.Retransmissions+1))
	result := v.mean(metric.DecodeLoss, step, "conditional").atMost(1)
	// Without retransmissions every packet adds the same, and there is no spread.
	result.lower = max(min(result.lower, result.value*(1-skewedArm(0, 1/(arrived(&v.units.total)*v.growth), v.z))), 0)
	return result
}

func (v view) packetLoss() interval {
	parts := []interval{v.decodeLoss()}
	if v.scenario.HARQ == model.FiniteIR {
		parts = append(parts, v.interval(metric.FadeDropRate))
	}
	drops := v.dropRate()
	if v.congestion.mostDropRate > 0 {
		parts = append(parts, drops)
	}
	total := sum(parts...).atMost(1)
	total.method = fmt.Sprintf("conditional+%s", drops.method)
	return total
}
