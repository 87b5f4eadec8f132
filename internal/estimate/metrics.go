package estimate

import (
	"fmt"

	"github.com/fivenines/fivenines/internal/point/metric"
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
		return v.fit(name).mean(v.z, v.scenario.FadeDrop, "conditional").atMost(1)
	case metric.DecodeLoss:
		return v.decodeLoss()
	case metric.DecodeLossCounted:
		return v.fit(name).count(v.z, 1).atMost(1)
	case metric.PacketLoss:
		return v.packetLoss()
	case metric.SlotUtilization:
		return v.nearlyConstant(name).atMost(float64(v.scenario.Capacity() / v.scenario.Blocks))
	case metric.SpectralEfficiency:
		return v.interval(metric.SlotUtilization).times(v.scenario.Rate)
	case metric.MeanDelay:
		delay := v.nearlyConstant(name).atMost(float64(v.scenario.Retransmissions + 1))
		delay.lower = min(max(delay.lower, 1), delay.value)
		return delay
	default:
		return v.power(name)
	}
}

func (v view) fit(name string) fit { return ratios[name].fit(&v.units).grown(v.growth) }

// decodeLoss allows for an unseen last attempt of the largest likely failure probability.
func (v view) decodeLoss() interval {
	targets := v.outlook().Targets
	step := 2 * targets[len(targets)-1]
	if v.scenario.HARQ == model.FiniteIR { // its last attempts vary far more
		step *= 8
	}
	f := v.fit(metric.DecodeLoss)
	// Without retransmissions every packet adds the same, and there is no spread.
	return f.mean(v.z, min(step, 1), "conditional").orLess(f, v.z, f.value).atMost(1)
}

// nearlyConstant allows on both sides for a packet unlike any seen, such as a
// failure where the target is strict and there is no retransmission.
func (v view) nearlyConstant(name string) interval {
	f := v.fit(name)
	return f.mean(v.z, 1, "ratio").orLess(f, v.z, 1)
}

func (v view) packetLoss() interval {
	parts := []interval{v.decodeLoss()}
	if v.scenario.HARQ == model.FiniteIR {
		parts = append(parts, v.interval(metric.FadeDropRate))
	}
	drops := v.dropRate()
	if v.congestion.MostDropRate > 0 {
		parts = append(parts, drops)
	}
	total := sum(parts...).atMost(1)
	total.method = fmt.Sprintf("conditional+%s", drops.method)
	return total
}
