package estimate

import (
	"math"

	"github.com/fivenines/fivenines/internal/point/metric"
)

// view is a series as seen at one quantile, as it is or as it would be after
// growing by some factor.
type view struct {
	*Tracker
	*series
	z      float64
	growth float64
}

func (t *Tracker) view(s *series, growth float64) view { return view{t, s, t.z, growth} }

// fit distrusts a low variance where a rule would stop on it, and more under splitting,
// whose replications have heavy tails: a run that missed the tail looks the most precise.
func (v view) fit(q quantity) fit {
	f := v.fitOf(q).grown(v.growth)
	if v.splits() {
		f.caution = 2
	} else if len(v.lines) > 0 {
		f.caution = 1
	}
	if len(v.lines) > 0 {
		f.earliness = math.Sqrt(max(float64(v.usualReplications(v.series))/(float64(v.total().Replications)*v.growth), 1))
	}
	return f
}

// interval returns a defined metric that is not a table. power_dbm is still in mW.
func (v view) interval(name string) interval {
	result := v.settledInterval(name)
	if !v.settling.Settled {
		result.doubt, result.blind = unsettledDoubt, true
	}
	return result
}

const unsettledDoubt = "the queue does not settle in any time that can be simulated: a cell that starts with a backlog keeps it, " +
	"and this is one that started empty"

func (v view) settledInterval(name string) interval {
	switch q := quantityOf(name); name {
	case metric.AvailabilityOutage:
		return v.congestion(q, v.outageBurst(), v.facts.MostOutage, 1)
	case metric.DropRate:
		return v.dropRate(q)
	case metric.FadeDropRate:
		return v.fadeDropRate(q)
	case metric.DecodeLoss:
		return v.decodeLoss(q)
	case metric.DecodeLossCounted:
		return v.orHidden(v.fit(q).count(v.z, 1), 1).atMost(1)
	case metric.PacketLoss:
		return v.packetLoss(q)
	case metric.PacketLossNear, metric.PacketLossMid, metric.PacketLossFar:
		return v.loss(q)
	case metric.PowerLimitedRate:
		return v.probability(q, v.dropBurst())
	case metric.WorstUserLoss:
		return v.worstUser()
	case metric.UsersSatisfied:
		return v.usersSatisfied()
	case metric.SlotUtilization:
		return v.nearlyConstant(q, v.facts.PerBlock).atMost(v.facts.PerBlock)
	case metric.SpectralEfficiency:
		return v.settledInterval(metric.SlotUtilization).times(v.facts.Rate)
	case metric.MeanDelay:
		delay := v.nearlyConstant(q, float64(v.facts.Rounds-1)).atMost(float64(v.facts.Rounds))
		delay.lower = min(max(delay.lower, 1), delay.value)
		return delay
	default:
		return v.power(q)
	}
}

// nearlyConstant allows on both sides for a packet unlike any seen, such as a
// failure where the target is strict. One packet can differ from the mean by span.
func (v view) nearlyConstant(q quantity, span float64) interval {
	f, step := v.fit(q), max(span, 1)
	return v.orHidden(f.mean(v.z, step, "ratio").orLess(f, v.z, step), span)
}
