package report

import (
	"cmp"
	"fmt"
	"html/template"
	"math"
	"slices"
	"strings"

	"github.com/fivenines/fivenines/internal/point/parameter"
	"github.com/fivenines/fivenines/internal/present/figure"
	"github.com/fivenines/fivenines/model"
	"github.com/fivenines/fivenines/sweep"
)

// What one figure can hold and stay legible.
const (
	maxCurves      = 18
	maxCategories  = 16
	maxCurvePoints = 400
)

// chart is a figure with its place in the report.
type chart struct {
	figure.Figure
	sweep      string
	dots       bool                  // its points are not joined
	withScheme []parameter.Parameter // have one value for each scheme, and are named with it
	Name       string
	Caption    string
	Stem       string       // of its files
	Image      template.URL // the SVG, embedded
}

// A sample is one thing to draw: an estimate or a boundary.
type sample struct {
	scenario *model.Scenario
	layer    string // the metric, in a chart of several
	point    figure.Point
	// A curve whose x is a metric runs along a parameter, whose value orders it.
	runsAlong string
	along     float64
}

// A sketch says what to draw. It becomes several charts if one cannot hold it.
type sketch struct {
	chart    // without series
	x        parameter.Parameter
	axes     []parameter.Parameter // all that may tell curves apart
	samples  []sample
	maxParts int
	placed   bool                 // the samples have their X, and x is only what their curves run along
	over     *parameter.Parameter // up the side of a heat map
	plot     sweep.Plot
}

// A variant is the curves that differ only in their scheme.
type variant struct {
	label   string
	samples []sample
}

func (k sketch) charts() []*chart {
	switch {
	case k.over != nil:
		return k.heatMaps()
	case k.placed:
	case k.Bars || !isNumeric(k.x) || slices.ContainsFunc(k.samples, func(s sample) bool { return !k.x.AppliesTo(s.scenario) }):
		k.X.Label, k.X.Unit = k.x.Label, k.x.Unit
		k.placeInCategories()
	default:
		k.X.Label, k.X.Unit, k.X.Integer = k.x.Label, k.x.Unit, k.x.Kind == parameter.Integer
		for i, s := range k.samples {
			k.samples[i].point.X = k.x.Get(s.scenario).Number
		}
	}
	schemes := schemesOf(k.samples)
	if len(schemes) == 0 {
		return nil
	}
	variants := k.variants()
	perChart := min(figure.MaxVariants, maxCurves/len(schemes))
	parts := (len(variants) + perChart - 1) / perChart
	if parts > k.maxParts {
		k.note("Only %d of %d sets of curves are drawn; use `plot` blocks in smaller sweeps for the rest.", k.maxParts*perChart, len(variants))
		variants, parts = evenlyChosen(variants, k.maxParts*perChart), k.maxParts
	}
	var charts []*chart
	for i := range parts {
		c := k.chart
		if parts > 1 {
			c.Name = fmt.Sprintf("%s-%d", c.Name, i+1)
		}
		c.addSeries(variants[i*len(variants)/parts:(i+1)*len(variants)/parts], k.x.Name == schemeAxis.Name)
		if !c.Empty() {
			c.customise(k.plot)
			charts = append(charts, &c)
		}
	}
	return charts
}

// numberOf puts none after every value.
func numberOf(p parameter.Parameter, s *model.Scenario) float64 {
	if !p.AppliesTo(s) {
		return math.Inf(1)
	}
	return p.Get(s).Number
}

func (c *chart) note(format string, args ...any) {
	if text := fmt.Sprintf(format, args...); !strings.Contains(c.Caption, text) {
		c.Caption += " " + text
	}
}

// placeInCategories gives each value of x a place on the axis.
func (k *sketch) placeInCategories() {
	if isNumeric(k.x) {
		slices.SortStableFunc(k.samples, func(a, b sample) int {
			return cmp.Compare(numberOf(k.x, a.scenario), numberOf(k.x, b.scenario))
		})
	}
	groups := groupBy(k.samples, func(s sample) string { return valueLabel(k.x, s.scenario) })
	if len(groups) > maxCategories {
		k.note("Only %d of the %d values of %s are drawn.", maxCategories, len(groups), k.x.Name)
		groups = evenlyChosen(groups, maxCategories)
	}
	k.samples, k.X.Log = nil, false
	for i, g := range groups {
		k.X.Categories = append(k.X.Categories, g.label)
		for _, s := range g.samples {
			s.point.X = float64(i)
			k.samples = append(k.samples, s)
		}
	}
}

// groupBy keeps the order in which labels first appear.
func groupBy(samples []sample, label func(sample) string) []variant {
	var groups []variant
	index := map[string]int{}
	for _, s := range samples {
		name := label(s)
		i, seen := index[name]
		if !seen {
			i, index[name] = len(groups), len(groups)
			groups = append(groups, variant{label: name})
		}
		groups[i].samples = append(groups[i].samples, s)
	}
	return groups
}

// evenlyChosen returns n ≥ 2 of the items, the first and last among them.
func evenlyChosen[T any](items []T, n int) []T {
	chosen := make([]T, n)
	for i := range chosen {
		chosen[i] = items[i*(len(items)-1)/(n-1)]
	}
	return chosen
}
