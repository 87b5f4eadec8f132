package report

import (
	"fmt"
	"slices"

	"github.com/fivenines/fivenines/internal/campaign/findings"
	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/internal/present/figure"
	"github.com/fivenines/fivenines/internal/present/results"
	"github.com/fivenines/fivenines/sweep"
)

// maxPlotParts is how many figures one plot block may be split into.
const maxPlotParts = 8

// sketches returns a sweep's figures, each ready to be worked out on demand. It leaves
// out those that are in seen, and adds the others to it.
func (all sources) sketches(s source, seen map[string]bool) (wanted []func() sketch) {
	if len(s.Points) == 0 {
		return nil
	}
	add := func(plot sweep.Plot, draw func(sources) sketch) {
		if drawn := all.drawnWith(s, plot.Sweeps); !seen[drawn.key(plot)] {
			seen[drawn.key(plot)], wanted = true, append(wanted, func() sketch { return draw(drawn) })
		}
	}
	if len(s.Boundaries) > 0 {
		add(sweep.Plot{}, func(drawn sources) sketch { return boundarySketch(s, drawn) })
	}
	wanted = append(wanted, candidateSketches(s)...)
	plots, parts := s.Block.Plots, maxPlotParts
	if len(plots) == 0 && len(s.Optima) == 0 {
		plots, parts = defaultPlots(s.Sweep, all.drawnWith(s, nil)), 1
	}
	for _, plot := range plots {
		add(plot, func(drawn sources) sketch { return plotSketch(s, drawn, plot, parts) })
	}
	return append(wanted, causeSketches(s)...)
}

func metricAxis(m metric.Metric) figure.Axis {
	return figure.Axis{Label: m.Label, Unit: m.Unit, Log: m.Probability || m.Unit == "mW" || m.Kind == metric.YearsBetween}
}

func plotSketch(s source, drawn sources, plot sweep.Plot, parts int) sketch {
	metrics := make([]metric.Metric, len(plot.Y))
	for i, name := range plot.Y {
		metrics[i], _ = metric.Named(name)
	}
	k := sketch{x: schemeAxis, axes: drawn.axes((*results.Sweep).Varying), maxParts: parts, plot: plot}
	k.chart = chart{sweep: s.block, Name: plot.Name, Figure: figure.Figure{
		Title: plot.Title, Bars: plot.Bars, X: figure.Axis{Log: plot.LogX}, Y: metricAxis(metrics[0]),
	}}
	var layers []string
	k.Y.Label, layers = metricLabels(metrics)
	k.Y.Min, k.Y.Max = plot.YMin, plot.YMax
	by := plot.X
	xMetric, againstMetric := metric.Named(plot.X)
	againstMetric = againstMetric && !slices.ContainsFunc(s.Points, func(p findings.Point) bool { _, has := p.Scenario.Policy.Setting(plot.X); return has })
	if plot.X != schemeAxis.Name && !againstMetric {
		k.x = s.Parameter(plot.X)
	}
	if plot.Over != "" {
		k.over, by = new(s.Parameter(plot.Over)), by+" and "+plot.Over
	}
	for _, r := range s.Block.Rule.Require {
		if slices.Contains(plot.Y, r.Metric) && !plot.Ratio && (plot.Classes == nil || r.Class == "" || slices.Contains(plot.Classes, r.Class)) {
			k.Limits = append(k.Limits, r.Limit)
		}
	}
	points := drawn.points(plot.Ratio)
	if againstMetric {
		points = byClass(points, plot, append(metrics, xMetric))
	} else {
		points = byClass(points, plot, metrics)
	}
	if plot.Ratio && len(points) > 0 {
		k.Y = ratioAxis(k.Y, metrics[0], points[0].against)
	}
	k.Caption = k.Y.Label + " by " + by + "."
	if k.over == nil {
		k.Caption = fmt.Sprintf("%s by %s, with %s confidence intervals.", k.Y.Label, by, results.FormatPercent(s.Points[0].Confidence))
	}
	switch {
	case metric.IsTable(plot.Y[0]):
		k.addTableRows(points)
	case plot.Distribution:
		k.addEstimates(points, layers)
		k.placeByRank()
	case againstMetric:
		k.addEstimates(points, layers)
		k.placeByMetric(points, xMetric)
	default:
		all := len(points)
		if points = slices.DeleteFunc(points, func(p drawnPoint) bool { return !k.x.Optional && !k.x.AppliesTo(&p.Scenario) }); len(points) < all {
			k.note("Points that have no %s are left out.", k.x.Name)
		}
		k.addEstimates(points, layers)
	}
	return k
}

func ratioAxis(axis figure.Axis, m metric.Metric, against string) figure.Axis {
	axis.Label, axis.Unit, axis.Log = axis.Label+" against "+against, "ratio", m.Probability
	if m.Name == metric.PowerDBm {
		axis.Unit = "dB"
	}
	return axis
}
