package sweep

import (
	"math"
	"slices"

	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/model"
)

// advise gives notice of what is valid in a sweep, but probably not what was meant.
func (l *loader) advise(s *Sweep, body contents, d *design) {
	all := func(holds func(*model.Scenario) bool) bool {
		return !slices.ContainsFunc(s.Points, func(p Point) bool { return !holds(&p.Scenario) })
	}
	for slot, line := range d.settings {
		p := &l.catalog.parameters[slot]
		if line != nil && (len(line.values) > 1 || l.catalog.isSetting(slot)) && !p.Optional && all(func(s *model.Scenario) bool { return !p.AppliesTo(s) }) {
			l.notices.Addf(line.at, "%s has no effect with %s, so its values all give the same point", p.Name, spoiler(p.Name, &s.Points[0].Scenario))
		}
	}
	for _, r := range s.Rule.Require {
		at, searched := body.blocks["require"][0].Body.Attributes[r.Metric].NameRange, s.Find != nil && s.Find.Parameter == "target_bler"
		if why := unreachable(r, all); why != "" && s.Find == nil {
			l.notices.Addf(at, "no point can meet this limit: %s", why)
		}
		if m, _ := metric.Named(r.Metric); m.Unit == "mW" || m.Unit == "dBm" {
			l.notices.Addf(at, "this limits the mean power of a packet, and says nothing of a device's peak; for that, set max_power_dbm or measure power_tail")
		}
		onTarget := slices.ContainsFunc(s.Points, func(p Point) bool {
			return p.Scenario.Policy.IsPaper() && math.Abs(p.Scenario.TargetBLER/r.Limit-1) < 0.005
		})
		if m, _ := metric.Named(r.Metric); m.Has(metric.Undecoded) && m.Probability && m.Kind != metric.DelayTable && onTarget && !searched {
			l.notices.Addf(at, "the paper's policy puts the loss at target_bler (%g) by design, so it will hardly ever pass this limit; "+
				"set target_bler lower, such as %.3g, or put the limit on drop_rate or availability_outage", r.Limit, r.Limit/2)
		}
	}
}

// unreachable says why a requirement fails at all points whatever they measure, if it does.
func unreachable(r Requirement, all func(func(*model.Scenario) bool) bool) string {
	perBlock := func(s *model.Scenario) float64 { return float64(s.Capacity() / s.Blocks) }
	switch {
	case r.Metric == metric.MeanDelay && !r.AtLeast && r.Limit < 1:
		return "mean_delay counts phases, not seconds, and is at least 1"
	case r.Metric == metric.MeanDelay && r.AtLeast && all(func(s *model.Scenario) bool { return r.Limit > float64(s.Retransmissions+1) }):
		return "no packet takes more than retransmissions + 1 phases"
	case r.Metric == metric.SlotUtilization && r.AtLeast && all(func(s *model.Scenario) bool { return r.Limit >= perBlock(s) }):
		return "a block carries under one packet with oma, and under two otherwise"
	case r.Metric == metric.SpectralEfficiency && r.AtLeast && all(func(s *model.Scenario) bool { return r.Limit >= perBlock(s)*s.Rate }):
		return "a block carries under one packet with oma, and under two otherwise, times the rate"
	case r.Metric == metric.PacketLoss && !r.AtLeast && all(func(s *model.Scenario) bool {
		return s.Policy.IsPaper() && s.Access == model.OMA && s.Load > 0 && r.Limit < 0.995*s.TargetBLER
	}):
		return "the paper's policy loses target_bler of the packets by design; lower target_bler"
	}
	return ""
}
