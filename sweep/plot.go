package sweep

import (
	"errors"
	"maps"
	"slices"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/internal/point/parameter"
	"github.com/fivenines/fivenines/sweep/internal/expr"
	"github.com/fivenines/fivenines/sweep/internal/problem"
)

const (
	maxPlots  = 100 // in one sweep
	maxCurves = 6   // of the user's own, in one plot
)

// AllClasses stands for the whole cell among a plot's classes.
const AllClasses = "all"

// rowKeys are what a table can be drawn against, its default first.
var rowKeys = map[string][]string{
	metric.PerUser: {"distance", "pathloss_db", "user"}, metric.DelayTail: {"within"}, metric.PowerTail: {"above_dbm"},
}

func (l *loader) plot(block *hclsyntax.Block, sweep int) Plot {
	body := l.contents("plot", block.Body, "x", "y", "z", "title", "kind", "log_x", "y_min", "y_max", "ratio", "sweeps", "width", "height", "x_label", "y_label", "names", "legend", "classes")
	lines := body.attributes
	p := Plot{Name: block.Labels[0]}
	kind, _ := read(l, lines["kind"], asOneOf("lines", "bars", "heatmap", "distribution"))
	p.Distribution = kind == "distribution"
	p.Classes, _ = read(l, lines["classes"], listOf(asOneOf(append(slices.Clone(l.catalog.classNames), AllClasses)...)))
	l.plotAxes(&p, body, kind == "heatmap" || lines["z"] != nil)
	p.XLabel, _ = read(l, lines["x_label"], expr.AsText)
	p.YLabel, _ = read(l, lines["y_label"], expr.AsText)
	p.Width, _ = read(l, lines["width"], within(1.99, 20.01, "the figure's width in inches"))
	p.Height, _ = read(l, lines["height"], within(1.49, 20.01, "the figure's height in inches"))
	p.Names, _ = read(l, lines["names"], asNames)
	if legend, given := read(l, lines["legend"], expr.AsBool); given {
		p.NoLegend = !bool(legend)
	}
	ratio, _ := read(l, lines["ratio"], expr.AsBool)
	p.Ratio = bool(ratio)
	p.Sweeps, _ = read(l, lines["sweeps"], listOf(expr.AsText))
	for _, curve := range body.blocks["curve"] {
		p.Curves = append(p.Curves, l.curve(curve))
	}
	p.Title, _ = read(l, lines["title"], expr.AsText)
	logX, _ := read(l, lines["log_x"], expr.AsBool)
	p.Bars, p.LogX = kind == "bars", bool(logX)
	if y, ok := read(l, lines["y_min"], asFloat); ok {
		p.YMin = &y
	}
	if y, ok := read(l, lines["y_max"], asFloat); ok {
		p.YMax = &y
	}
	if p.YMin != nil && p.YMax != nil && *p.YMin >= *p.YMax {
		l.problems.Addf(lines["y_max"].NameRange, "y_max (%g) must be above y_min (%g)", *p.YMax, *p.YMin)
	}
	if len(p.Curves) > maxCurves || len(p.Curves) > 0 && (p.Bars || p.Over != "") {
		l.problems.Addf(block.TypeRange, "up to %d curves can be laid over a plot of lines, and none over bars or a heat map", maxCurves)
	}
	l.reviews = append(l.reviews, func(c *Campaign) { l.reviewPlot(p, c, sweep, block.TypeRange) })
	return p
}

func asNames(v expr.Value) (map[string]string, error) {
	object, ok := v.(expr.Object)
	if !ok {
		return nil, errors.New(`expected each name as it is drawn with its new one, as in { "CC OMA" = "Baseline" }`)
	}
	names := map[string]string{}
	for _, old := range slices.Sorted(maps.Keys(object)) {
		var err error
		if names[old], err = expr.AsText(object[old]); err != nil {
			return nil, err
		}
	}
	return names, nil
}

// listOf reads a list, or a single value as a list of it.
func listOf[T string | float64](convert func(expr.Value) (T, error)) func(expr.Value) ([]T, error) {
	return func(v expr.Value) (items []T, err error) {
		for _, item := range expr.AsList(v) {
			converted, err := convert(item)
			if err != nil {
				return nil, err
			}
			items = append(items, converted)
		}
		return items, nil
	}
}

func (l *loader) curve(block *hclsyntax.Block) Curve {
	const mostPoints = 5000
	body, c := l.contents("curve", block.Body, "x", "y"), Curve{Name: block.Labels[0]}
	problems := l.problems.Empty()
	c.X, _ = read(l, body.attributes["x"], listOf(asFloat))
	c.Y, _ = read(l, body.attributes["y"], listOf(asFloat))
	if problems == l.problems.Empty() && (len(c.X) != len(c.Y) || len(c.X) < 2 || len(c.X) > mostPoints) {
		l.problems.Addf(block.TypeRange, "a curve needs lists x and y of one length, from 2 to %d, not of %d and %d", mostPoints, len(c.X), len(c.Y))
	}
	return c
}

// metricsOf returns what a plot shows. A setting may have the name of a newer metric.
func (l *loader) metricsOf(p Plot) []string {
	if _, isParameter := l.catalog.slots[p.X]; isParameter {
		return p.Y
	}
	return append([]string{p.X}, p.Y...)
}

func (l *loader) reviewPlot(p Plot, c *Campaign, own int, at hcl.Range) {
	drawn := []*Sweep{&c.Sweeps[own]}
	for _, name := range p.Sweeps {
		i := slices.IndexFunc(c.Sweeps, func(s Sweep) bool { return s.Name == name })
		if i < 0 {
			var names []string
			for _, s := range c.Sweeps {
				names = append(names, s.Name)
			}
			l.problems.Addf(at, "there is no sweep %q; %s", name, problem.Suggest(name, names))
			return
		}
		drawn = append(drawn, &c.Sweeps[i])
		c.Sweeps[i].addMeasures(l.metricsOf(p))
		l.checkMeasures(&c.Sweeps[i], at)
	}
	if p.Ratio && (metric.IsTable(p.Y[0]) || !slices.ContainsFunc(drawn, func(s *Sweep) bool { return s.Compare != nil })) {
		l.problems.Addf(at, `ratio draws the comparisons of a metric that is not a table; the sweep needs compare { against = { access = "oma" } } or the like`)
	}
	for _, name := range []string{p.X, p.Over} {
		if _, isParameter := l.catalog.slots[name]; isParameter && !varies(l.catalog.named(name), drawn) {
			l.notices.Addf(at, "%s is the same at every point, so this plot has nothing to show along it; put it in a grid, or plot against a parameter that varies", name)
		}
	}
}

func varies(p *parameter.Parameter, sweeps []*Sweep) bool {
	first := &sweeps[0].Points[0].Scenario
	value := p.Format(first)
	return slices.ContainsFunc(sweeps, func(s *Sweep) bool {
		return s.Find != nil && s.Find.Parameter == p.Name || s.Optimize != nil && slices.Contains(s.Optimize.parameters(), p.Name) ||
			slices.ContainsFunc(s.Points, func(q Point) bool {
				return p.Format(&q.Scenario) != value || p.AppliesTo(&q.Scenario) != p.AppliesTo(first)
			})
	})
}
