package sweep

import (
	"errors"
	"fmt"
	"slices"

	"github.com/hashicorp/hcl/v2/hclsyntax"

	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/sweep/internal/expr"
)

const maxPlots = 100 // in one sweep

func (l *loader) plot(block *hclsyntax.Block) Plot {
	body := l.contents("plot", block.Body, "x", "y", "title", "kind", "log_x", "y_min", "y_max")
	lines := body.attributes
	if (lines["x"] == nil || lines["y"] == nil) && !body.faulty {
		l.problems.Addf(block.TypeRange, `a plot needs a parameter and a metric, as in x = "load" and y = "power_dbm"`)
	}
	p := Plot{Name: block.Labels[0]}
	p.X, _ = read(l, lines["x"], asPlotParameter)
	p.Y, _ = read(l, lines["y"], asPlotMetrics)
	p.Title, _ = read(l, lines["title"], expr.AsText)
	kind, _ := read(l, lines["kind"], asOneOf("lines", "bars"))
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
	return p
}

// asName reads one of the known names, and takes the paper's symbols into
// account when it suggests another.
func asName(v expr.Value, noun string, known []string) (string, error) {
	text, err := expr.AsText(v)
	if err != nil {
		return "", err
	}
	c, err := expr.AsChoice(v, known)
	if err != nil {
		return "", fmt.Errorf("unknown %s %q; %s", noun, text, suggest(text, known))
	}
	return c.Text, nil
}

func asPlotParameter(v expr.Value) (string, error) {
	name, err := asName(v, "parameter", parameterNames)
	if name == "distances" {
		return "", errors.New("a list of distances cannot be an axis; choose another parameter, and each list gets its own curve")
	}
	return resultName(name), err
}

func asPlotMetrics(v expr.Value) (names []string, err error) {
	var first metric.Metric
	for _, item := range expr.AsList(v) {
		name, err := asName(item, "metric", metricNames)
		if err != nil {
			return nil, err
		}
		m, _ := metric.Named(name)
		switch {
		case names == nil:
			first = m
		case m.Unit != first.Unit:
			return nil, fmt.Errorf("%s and %s have different units; give each its own plot", first.Name, name)
		case slices.Contains(names, name):
			return nil, fmt.Errorf("%s is listed twice; remove one", name)
		}
		names = append(names, name)
	}
	if names == nil {
		return nil, errors.New("the list is empty; name at least one metric")
	}
	return names, nil
}
