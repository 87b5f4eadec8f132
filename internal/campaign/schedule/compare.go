package schedule

import (
	"strings"

	"github.com/fivenines/fivenines/internal/campaign/findings"
	"github.com/fivenines/fivenines/internal/estimate"
	"github.com/fivenines/fivenines/internal/point/parameter"
	"github.com/fivenines/fivenines/sweep"
)

// comparedPoints marks the points that have a baseline or are one.
func comparedPoints(sw *sweep.Sweep) []bool {
	compared := make([]bool, len(sw.Points))
	if sw.Compare != nil {
		for i, baseline := range sw.Compare.Baselines {
			if baseline >= 0 {
				compared[i], compared[baseline] = true, true
			}
		}
	}
	return compared
}

func ruleOf(sw *sweep.Sweep, compared bool) sweep.Rule {
	if compared {
		return estimate.ForComparison(sw.Rule, sw.Compare.Precision)
	}
	return sw.Rule
}

func (g *group) comparison() findings.Comparison {
	return findings.Comparison{
		Sweep: g.sweep.Name, ID: g.origin.ID, BaselineID: g.baseline.origin.ID, Scenario: g.origin.Scenario,
		Against: g.against(), Confidence: g.sweep.Rule.Confidence,
		Ratios: estimate.Compare(g.jobs[0].currentProfile(), g.baseline.jobs[0].currentProfile(), g.sweep.Compare.Precision),
	}
}

// against tells the baseline from the point: "access=oma".
func (g *group) against() string {
	var settings []string
	for _, name := range g.sweep.Compare.Against {
		p, value := parameter.In(&g.baseline.origin.Scenario, name), "none"
		if baseline := &g.baseline.origin.Scenario; p.AppliesTo(baseline) {
			value = p.Format(baseline)
		}
		settings = append(settings, name+"="+value)
	}
	return strings.Join(settings, " ")
}
