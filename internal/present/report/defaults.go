package report

import (
	"slices"
	"strings"

	"github.com/fivenines/fivenines/internal/estimate"
	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/internal/point/parameter"
	"github.com/fivenines/fivenines/internal/present/results"
	"github.com/fivenines/fivenines/sweep"
)

// defaultPlots shows the few metrics that matter most against the longest
// numeric axis, or for a search, the required ones against what it varied.
func defaultPlots(s *results.Sweep, drawn sources) []sweep.Plot {
	const most = 3
	var samples []sample
	for _, p := range drawn.points(false) {
		samples = append(samples, sample{scenario: &p.Scenario})
	}
	axes := drawn.axes((*results.Sweep).Varying)
	metrics := s.Metrics()
	x, logX := defaultX(axes, samples)
	if find := s.Block.Find; find != nil {
		x.Name, logX = find.Parameter, spansDecades(find.Low, find.High)
		metrics = slices.DeleteFunc(metrics, func(name string) bool { return !s.Requires(name) })
	}
	var plots []sweep.Plot
	for _, name := range metrics[:min(len(metrics), most)] {
		plots = append(plots, sweep.Plot{Name: name, X: x.Name, Y: []string{name}, LogX: logX})
	}
	if len(s.Comparisons) > 0 && len(plots) > 0 {
		plots = append(plots, sweep.Plot{Name: metrics[0] + "_ratio", X: x.Name, Y: metrics[:1], LogX: logX, Ratio: true})
	}
	for _, name := range s.Block.Rule.Measure {
		if metric.IsTable(name) && s.Block.Find == nil {
			place := "distance"
			if slices.ContainsFunc(s.Points[0].Tables, func(row estimate.TableRow) bool { return row.Metric == place && row.Value == nil }) {
				place = "pathloss_db"
			}
			plots = append(plots, sweep.Plot{Name: name, X: strings.Replace(results.KeyName(name), "user", place, 1), Y: []string{name}})
		}
	}
	return plots
}

// defaultX returns the numeric axis with the most values, or else the other
// axis with the most, or else the scheme.
func defaultX(axes []parameter.Parameter, samples []sample) (x parameter.Parameter, log bool) {
	x = schemeAxis
	best := 0
	for _, p := range axes {
		var values []float64
		texts := map[string]bool{}
		for _, s := range samples {
			if !p.AppliesTo(s.scenario) {
				values = nil // it would leave points out
				break
			}
			if text := p.Format(s.scenario); !texts[text] {
				texts[text], values = true, append(values, p.Get(s.scenario).Number)
			}
		}
		if p.Is(parameter.Label) && len(values) > 1 && len(values) <= maxCategories && len(values) == len(samples) {
			return p, false // a short table of scenarios with names
		}
		score := len(values)
		if score > 1 && isNumeric(p) {
			score += len(samples)
		}
		if score > 1 && (score > best || score == best && p.Name == "load") && p.Name != "harq" && p.Name != "access" && !p.Is(parameter.Label) {
			x, best, log = p, score, spansDecades(slices.Min(values), slices.Max(values))
		}
	}
	return x, log
}

func spansDecades(low, high float64) bool { return low > 0 && high >= 100*low }
