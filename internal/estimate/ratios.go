package estimate

import (
	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/model"
)

type sums = model.Sums

func phases(s *sums) float64  { return float64(s.Phases) }
func arrived(s *sums) float64 { return float64(s.Arrived) }
func decoded(s *sums) float64 { return float64(s.Decoded) }

// ratios defines the metrics that are one ratio of sums. The rest derive from them.
var ratios = map[string]ratio{
	metric.PowerMW: {func(s *sums) float64 { return s.Power }, arrived, func(s *sums) float64 { return s.PathlossExcess }},
	metric.PowerNearMW: {
		func(s *sums) float64 { return s.PowerNear }, func(s *sums) float64 { return float64(s.ArrivedNear) },
		func(s *sums) float64 { return s.PathlossExcessNear },
	},
	metric.PowerMidMW: {
		func(s *sums) float64 { return s.PowerMid }, func(s *sums) float64 { return float64(s.ArrivedMid) },
		func(s *sums) float64 { return s.PathlossExcessMid },
	},
	metric.PowerFarMW: {
		func(s *sums) float64 { return s.PowerFar }, func(s *sums) float64 { return float64(s.ArrivedFar) },
		func(s *sums) float64 { return s.PathlossExcessFar },
	},
	metric.AvailabilityOutage: {top: func(s *sums) float64 { return s.Outages }, bottom: phases},
	metric.DropRate:           {top: func(s *sums) float64 { return s.Dropped }, bottom: arrived},
	metric.FadeDropRate:       {top: func(s *sums) float64 { return s.FadeDroppedExpected }, bottom: arrived},
	metric.DecodeLoss:         {top: func(s *sums) float64 { return s.UndecodedExpected }, bottom: arrived},
	metric.DecodeLossCounted:  {top: func(s *sums) float64 { return float64(s.Undecoded) }, bottom: arrived},
	metric.SlotUtilization:    {top: decoded, bottom: func(s *sums) float64 { return float64(s.BlocksUsed) }},
	metric.MeanDelay:          {top: func(s *sums) float64 { return float64(s.Delay) }, bottom: decoded},
}

// derivedFrom names the ratio without which a derived metric does not exist.
var derivedFrom = map[string]string{
	metric.PowerDBm:           metric.PowerMW,
	metric.PacketLoss:         metric.DecodeLoss,
	metric.SpectralEfficiency: metric.SlotUtilization,
}

// undefined says why a metric has no value, or is empty if it has one.
func (t *Tracker) undefined(name string) string {
	if base, derived := derivedFrom[name]; derived {
		name = base
	}
	switch {
	case name == metric.FadeDropRate && t.scenario.HARQ != model.FiniteIR:
		return "only finite_ir has fade drops"
	case t.units.total.Phases == 0:
		return "not simulated yet"
	case ratios[name].bottom(&t.units.total) > 0:
		return ""
	case t.units.total.Arrived == 0:
		return "no packet arrived"
	case ratios[name].control != nil:
		return "no packet came from this zone"
	}
	return "no packet was decoded"
}
