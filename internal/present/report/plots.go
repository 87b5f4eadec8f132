package report

import (
	"math"
	"slices"
	"strings"

	"github.com/fivenines/fivenines/internal/campaign/findings"
	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/internal/point/parameter"
	"github.com/fivenines/fivenines/internal/present/figure"
	"github.com/fivenines/fivenines/internal/present/results"
	"github.com/fivenines/fivenines/sweep"
)

// maxPlotParts is how many figures one plot block may be split into.
const maxPlotParts = 8

// sketches returns a sweep's figures, each ready to be worked out on demand.
func sketches(s *results.Sweep) []func() sketch {
	var all []func() sketch
	if len(s.Boundaries) > 0 {
		all = append(all, func() sketch { return boundarySketch(s) })
	}
	if len(s.Points) == 0 {
		return all
	}
	axes := axesOf(s, s.Varying())
	plots, parts := s.Block.Plots, maxPlotParts
	if len(plots) == 0 {
		plots, parts = defaultPlots(s, axes), 1
	}
	for _, plot := range plots {
		all = append(all, func() sketch { return plotSketch(s, plot, axes, parts) })
	}
	return all
}

// axesOf drops from the varying parameters those that only follow the axes.
func axesOf(s *results.Sweep, varying []parameter.Parameter) []parameter.Parameter {
	block := s.Block
	return slices.DeleteFunc(varying, func(p parameter.Parameter) bool {
		return block.Name != "" && !slices.Contains(block.Axes, p.Name) && (block.Find == nil || block.Find.Parameter != p.Name)
	})
}

func plotSketch(s *results.Sweep, plot sweep.Plot, axes []parameter.Parameter, parts int) sketch {
	metrics := make([]metric.Metric, len(plot.Y))
	for i, name := range plot.Y {
		metrics[i], _ = metric.Named(name)
	}
	label, layers := metricLabels(metrics)
	k := sketch{x: schemeAxis, axes: axes, maxParts: parts}
	if x, known := results.Parameter(plot.X); known {
		k.x = x
	}
	k.chart = chart{sweep: s.Name, Name: plot.Name, Figure: figure.Figure{
		Title: plot.Title, Bars: plot.Bars, X: figure.Axis{Log: plot.LogX},
		Y: figure.Axis{
			Label: label, Unit: metrics[0].Unit, Min: plot.YMin, Max: plot.YMax,
			Log: metrics[0].Probability || metrics[0].Unit == "mW",
		},
	}}
	k.Caption = label + " by " + k.x.Name + ", with " + results.FormatPercent(s.Points[0].Confidence) + " confidence intervals."
	for _, r := range s.Block.Rule.Require {
		if slices.Contains(plot.Y, r.Metric) {
			k.Limits = append(k.Limits, r.Limit)
		}
	}
	for i := range s.Points {
		p := &s.Points[i]
		if !k.x.AppliesTo(&p.Scenario) || p.Stop == findings.StopSuperseded {
			continue
		}
		for j, name := range plot.Y {
			point := estimatePoint(p, name)
			if math.IsNaN(point.Y) {
				k.note("Points without a value are left out.")
			} else if k.Y.Log && point.Y <= 0 || k.X.Log && k.x.Get(&p.Scenario).Number <= 0 {
				k.note("Zeros have no place on a logarithmic axis and are left out.")
			} else if point.Y < valueOr(plot.YMin, point.Y) || point.Y > valueOr(plot.YMax, point.Y) {
				k.note("Some points lie beyond the axis.")
			}
			k.samples = append(k.samples, sample{&p.Scenario, layers[j], point})
		}
	}
	return k
}

func estimatePoint(p *findings.Point, name string) figure.Point {
	e := p.Estimate(name)
	if findings.IsBound(e) {
		return figure.Point{Y: *e.Upper, Kind: figure.AtMost}
	}
	point := figure.Point{Y: valueOr(e.Value, math.NaN()), Low: valueOr(e.Lower, math.Inf(-1)), High: valueOr(e.Upper, math.Inf(1))}
	if !p.Converged(name) {
		point.Kind = figure.Unconverged
	}
	return point
}

func valueOr(x *float64, otherwise float64) float64 {
	if x == nil {
		return otherwise
	}
	return *x
}

// boundarySketch shows the middle of each bracket, with the bracket as its interval.
func boundarySketch(s *results.Sweep) sketch {
	first := s.Boundaries[0]
	sought, _ := results.Parameter(first.Parameter)
	k := sketch{axes: axesOf(s, s.VaryingBetweenSearches()), maxParts: 1}
	goal := strings.ToUpper(results.Goal(first)[:1]) + results.Goal(first)[1:]
	k.chart = chart{sweep: s.Name, Name: "boundary", Figure: figure.Figure{
		Y: figure.Axis{Label: goal + " " + first.Parameter + " that passes", Unit: sought.Unit, Integer: sought.Kind == parameter.Integer},
	}}
	k.Caption = k.Y.Label + ". Intervals are the brackets; an arrow means that the boundary lies beyond what was settled."
	for i, b := range s.Boundaries {
		point := figure.Point{Low: valueOr(b.Lower, math.NaN()), High: valueOr(b.Upper, math.NaN())}
		switch point.Y = (point.Low + point.High) / 2; {
		case b.Outcome == findings.Reversed:
			point.Y = math.NaN()
		case b.Lower == nil:
			point.Y, point.Kind = point.High, figure.AtMost
		case b.Upper == nil:
			point.Y, point.Kind = point.Low, figure.AtLeast
		case b.Outcome != findings.Found:
			point.Kind = figure.Unconverged
		}
		k.samples = append(k.samples, sample{scenario: &s.Boundaries[i].Scenario, point: point})
	}
	k.x, k.X.Log = defaultX(k.axes, k.samples)
	if find := s.Block.Find; find != nil {
		k.Y.Log = spansDecades(find.Low, find.High)
	}
	k.Bars = !isNumeric(k.x) && !k.Y.Log
	return k
}
