package sweep

import (
	"math"
	"slices"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/internal/point/parameter"
	"github.com/fivenines/fivenines/model"
)

// all reports whether something holds at every point.
func (s *Sweep) all(holds func(*model.Scenario) bool) bool {
	return !slices.ContainsFunc(s.Points, func(p Point) bool { return !holds(&p.Scenario) })
}

// advise gives notice of what is valid in a sweep, but probably not what was meant.
func (l *loader) advise(s *Sweep, block *hclsyntax.Block, d *design) {
	for slot, line := range d.settings {
		p := &l.catalog.parameters[slot]
		if line != nil && (len(line.values) > 1 || slot >= len(parameter.Reserved) && p.Name != activation) && !p.Optional && s.all(func(s *model.Scenario) bool { return !p.AppliesTo(s) }) {
			l.notices.Addf(line.at, "%s has no effect with %s, so its values all give the same point", p.Name, l.catalog.spoiler(p.Name, &s.Points[0].Scenario))
		}
	}
	if line := d.settingFor("repetitions"); line != nil && s.all(func(s *model.Scenario) bool {
		return s.Access == model.GrantFree && s.Classes == nil && s.Repetitions > s.Retransmissions+1
	}) {
		l.notices.Addf(line.at, "a packet has only retransmissions + 1 rounds, so further repetitions are never sent; raise retransmissions")
	}
	for _, r := range s.Rule.Require {
		at, searched := requirementLine(block, r), d.searches("target_bler")
		all := func(holds func(*model.Scenario) bool) bool {
			return s.all(func(s *model.Scenario) bool { return holds(new(ofClass(*s, r.Class))) })
		}
		if why := unreachable(r, all); why != "" && d.searched == nil {
			l.notices.Addf(at, "no point can meet this limit: %s", why)
		}
		if m, _ := metric.Named(r.Metric); m.Unit == "mW" || m.Unit == "dBm" {
			l.notices.Addf(at, "this limits the mean power of a packet, and says nothing of a device's peak; for that, set max_power_dbm or measure power_tail")
		}
		onTarget := !all(func(s *model.Scenario) bool { return !byDesign(s) || math.Abs(s.TargetBLER/r.Limit-1) >= 0.005 })
		if m, _ := metric.Named(r.Metric); m.Has(metric.Undecoded) && m.Probability && m.Kind != metric.DelayTable && onTarget && !searched {
			l.notices.Addf(at, "the paper's policy puts the loss at target_bler (%g) by design, so it will hardly ever pass this limit; "+
				"set target_bler lower, such as %.3g, or put the limit on drop_rate or availability_outage", r.Limit, r.Limit/2)
		}
	}
}

func requirementLine(parent *hclsyntax.Block, r Requirement) (at hcl.Range) {
	for _, b := range parent.Body.Blocks {
		if b.Type == "class" && b.Labels[0] == r.Class {
			r.Class = ""
			return requirementLine(b, r)
		} else if b.Type == "require" && r.Class == "" {
			return b.Body.Attributes[r.Metric].NameRange
		}
	}
	return at
}

// ofClass returns the scenario of a class, or with no name that of the whole cell.
func ofClass(s model.Scenario, name string) model.Scenario {
	if at := slices.IndexFunc(s.Classes, func(c model.Class) bool { return c.Name == name }); at >= 0 {
		return s.ByClass()[at]
	}
	return s.Whole()
}

// byDesign reports whether the policy puts the loss at target_bler.
func byDesign(s *model.Scenario) bool { return s.Policy.IsPaper() && s.Traits().Usual }

// unreachable says why a requirement fails at all points whatever they measure, if it does.
func unreachable(r Requirement, all func(func(*model.Scenario) bool) bool) string {
	perBlock := func(s *model.Scenario) float64 {
		if s.Access == model.GrantFree || len(s.Classes) > 1 && r.Metric == metric.SpectralEfficiency {
			return math.Inf(1)
		}
		return float64(s.Capacity() / s.Blocks)
	}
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
		return byDesign(s) && s.Access == model.OMA && s.Load > 0 && r.Limit < 0.995*s.TargetBLER
	}):
		return "the paper's policy loses target_bler of the packets by design; lower target_bler"
	}
	return ""
}
