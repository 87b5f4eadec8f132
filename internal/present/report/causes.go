package report

import (
	"cmp"
	"slices"

	"github.com/fivenines/fivenines/internal/campaign/findings"
	"github.com/fivenines/fivenines/internal/estimate"
	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/internal/point/parameter"
	"github.com/fivenines/fivenines/sweep"
)

var lossCauses = []string{metric.DecodeLoss, metric.DropRate, metric.FadeDropRate}

// causeSketches show each required loss beside what it is made of. Of an optimisation they show the winners.
func causeSketches(s source) (wanted []func() sketch) {
	for _, r := range s.Block.Rule.Require {
		if r.Metric == metric.PacketLoss {
			wanted = append(wanted, func() sketch { return causeSketch(s, r.Class) })
		}
	}
	return wanted
}

func causeSketch(s source, class string) sketch {
	shown := *s.Sweep
	if shown.Points = slices.Clone(s.Points); len(s.Optima) > 0 {
		shown.Points = nil
		for _, o := range s.Optima {
			shown.Points = append(shown.Points, o.Point)
		}
	}
	var samples []sample
	for i := range shown.Points {
		p := &shown.Points[i]
		p.Estimates, p.Classes = withinTheLoss(p, p.Estimates), withinTheLoss(p, p.Classes)
		samples = append(samples, sample{scenario: &p.Scenario})
	}
	drawn := slices.DeleteFunc(append([]string{metric.PacketLoss}, lossCauses...), func(name string) bool {
		return name != metric.PacketLoss && !slices.ContainsFunc(shown.Points, func(p findings.Point) bool {
			return p.Estimate(estimate.Qualified(class, name)).Value != nil
		})
	})
	x, logX := defaultX(slices.DeleteFunc(shown.Varying(), func(p parameter.Parameter) bool {
		return len(s.Optima) > 0 && len(s.Block.Axes) > 0 && slices.Contains(s.Searched(), p.Name)
	}), samples)
	name := estimate.Qualified(class, metric.PacketLoss)
	s.Sweep = &shown
	return plotSketch(s, sources{s}, sweep.Plot{
		Name: name + "_causes", Title: "What " + name + " is made of", X: x.Name, Y: drawn, LogX: logX, Classes: []string{cmp.Or(class, sweep.AllClasses)},
	}, 1)
}

// withinTheLoss takes out the causes that cannot occur. The others reach no higher than the whole, whose
// search may have vouched for more than their own.
func withinTheLoss(p *findings.Point, estimates []estimate.Estimate) []estimate.Estimate {
	estimates = slices.Clone(estimates)
	for i, e := range estimates {
		switch whole := p.Estimate(estimate.Qualified(e.Class, metric.PacketLoss)); {
		case !slices.Contains(lossCauses, e.Metric):
		case e.Method == estimate.MethodImpossible:
			estimates[i] = estimate.Estimate{Metric: e.Metric, Class: e.Class, Method: estimate.MethodUndefined}
		case e.Upper != nil && whole.Upper != nil:
			estimates[i].Upper = new(max(min(*e.Upper, *whole.Upper), *e.Value))
		}
	}
	return estimates
}
