package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fivenines/fivenines/internal/campaign/findings"
	"github.com/fivenines/fivenines/internal/estimate"
	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/internal/point/parameter"
	"github.com/fivenines/fivenines/internal/present/figure"
	"github.com/fivenines/fivenines/sweep"
)

// candidateSketches show an optimisation's objective against each parameter, or a trade-off's two
// objectives against each other, for the first few points that it starts from.
func candidateSketches(s source) (wanted []func() sketch) {
	const mostSearches = 4
	o := s.Block.Optimize
	if o == nil || len(s.Optima) == 0 {
		return nil
	}
	origins := slices.DeleteFunc(s.Varying(), func(p parameter.Parameter) bool { return !slices.Contains(s.Block.Axes, p.Name) })
	var all []sample
	for i := range s.Points {
		all = append(all, sample{scenario: &s.Points[i].Scenario, along: float64(i)})
	}
	searches := groupBy(all, func(x sample) string { return strings.Join(settings(origins, x.scenario), ", ") })
	across := o.Objectives[1:]
	for _, r := range o.Over {
		across = append(slices.Clip(across), sweep.Objective{Name: r.Parameter, IsParameter: true})
	}
	for i, search := range searches[:min(len(searches), mostSearches)] {
		for _, x := range across {
			if x.Name != o.Objectives[0].Name || x.Class != o.Objectives[0].Class {
				name := fmt.Sprintf("candidates-%d-%s", i+1, x.Name)
				wanted = append(wanted, func() sketch { return candidateSketch(s, search, x, name) })
			}
		}
	}
	return wanted
}

func candidateSketch(s source, search variant, x sweep.Objective, name string) sketch {
	y := s.Block.Optimize.Objectives[0]
	k := sketch{x: schemeAxis, placed: true, maxParts: 1}
	k.chart = chart{sweep: s.block, Name: name, dots: true, Figure: figure.Figure{Title: search.label, Scatter: true, X: objectiveAxis(s, x), Y: objectiveAxis(s, y)}}
	k.Caption = fmt.Sprintf("%s of each candidate by %s. Candidates are only scouted; a winner's value is from a run of its own.", k.Y.Label, x.Name)
	layers := []string{"meets the constraints", "fails a constraint", "winner"}
	if len(s.Block.Rule.Require) == 0 {
		layers[0] = "candidate"
	}
	for _, candidate := range search.samples {
		p, layer := &s.Points[int(candidate.along)], 0
		if !findings.SeemsToPass(&p.Summary, s.Block.Rule.Require) {
			layer = 1
		}
		if slices.ContainsFunc(s.Optima, func(o findings.Optimum) bool { return o.ID == p.ID && o.Outcome != findings.Infeasible }) {
			layer = 2
		}
		value := objectiveValue(s, y, p)
		point := figure.Point{X: objectiveValue(s, x, p), Y: value, Low: value, High: value}
		k.samples = append(k.samples, sample{scenario: candidate.scenario, layer: layers[layer], along: float64(layer), point: point})
	}
	slices.SortStableFunc(k.samples, func(a, b sample) int { return cmp.Compare(a.along, b.along) })
	return k
}

// shown is the name of the form in which an objective is drawn.
func shown(o sweep.Objective) string {
	if o.Name == metric.PowerMW {
		return metric.PowerDBm
	}
	return o.Name
}

func objectiveAxis(s source, o sweep.Objective) figure.Axis {
	if !o.IsParameter {
		m, _ := metric.Named(shown(o))
		m.Label = joinLabels(m.Label, o.Class)
		return metricAxis(m)
	}
	p := s.Parameter(o.Name)
	log := slices.ContainsFunc(s.Block.Optimize.Over, func(r sweep.Range) bool { return r.Parameter == o.Name && r.Log })
	return figure.Axis{Label: p.Label, Unit: p.Unit, Integer: p.Kind == parameter.Integer, Log: log}
}

func objectiveValue(s source, o sweep.Objective, p *findings.Point) float64 {
	if o.IsParameter {
		return s.Parameter(o.Name).Get(&p.Scenario).Number
	}
	return valueOr(p.Estimate(estimate.Qualified(o.Class, shown(o))).Value, math.NaN())
}
