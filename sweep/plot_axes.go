package sweep

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/internal/point/parameter"
	"github.com/fivenines/fivenines/sweep/internal/expr"
)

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

func (l *loader) plotAxes(p *Plot, body contents, heatMap bool) {
	x, y := body.attributes["x"], body.attributes["y"]
	if heatMap {
		if (x == nil || y == nil || body.attributes["z"] == nil) && !body.faulty {
			l.problems.Addf(body.at, `a heat map needs two parameters and a metric, as in x = "load", y = "rate" and z = "packet_loss"`)
		}
		p.X, _ = read(l, x, l.asAxis(nil))
		p.Over, _ = read(l, y, l.asAxis(nil))
		if p.Y, _ = read(l, body.attributes["z"], l.asPlotMetrics); len(p.Y) > 1 || len(p.Y) == 1 && metric.IsTable(p.Y[0]) || p.X == p.Over && p.X != "" {
			l.problems.Addf(body.at, "a heat map shows one metric that is not a table, over two different parameters")
		}
		return
	}
	if p.Distribution {
		if p.Y, _ = read(l, cmp.Or(x, y), l.asPlotMetrics); (x == nil) == (y == nil) || len(p.Y) > 1 || len(p.Y) == 1 && metric.IsTable(p.Y[0]) {
			l.problems.Addf(body.at, `a distribution shows one metric over the sweep's layouts, as in x = "worst_user_loss", and has no y`)
		}
		p.X = "layout"
		return
	}
	if p.Y, _ = read(l, y, l.asPlotMetrics); len(p.Y) > 0 && metric.IsTable(p.Y[0]) {
		key, _ := read(l, x, asOneOf(rowKeys[p.Y[0]]...))
		p.X = cmp.Or(key, rowKeys[p.Y[0]][0])
		return
	}
	if (x == nil || y == nil) && !body.faulty {
		l.problems.Addf(body.at, `a plot needs a parameter and a metric, as in x = "load" and y = "power_dbm"`)
	}
	p.X, _ = read(l, x, l.asAxis(slices.DeleteFunc(slices.Clone(metricNames), metric.IsTable)))
}

// asAxis reads a parameter, or one of some metrics.
func (l *loader) asAxis(metrics []string) func(expr.Value) (string, error) {
	return func(v expr.Value) (string, error) {
		name, err := asName(v, "parameter", slices.Concat(l.catalog.names, metrics))
		if slot, known := l.catalog.slots[name]; known && l.catalog.parameters[slot].Kind == parameter.List {
			return "", errors.New("a list of distances or path losses cannot be an axis; choose another parameter, and each list gets its own curve")
		}
		return resultName(name), err
	}
}

func (l *loader) asPlotMetrics(v expr.Value) (names []string, err error) {
	var first metric.Metric
	for _, item := range expr.AsList(v) {
		if c, err := expr.AsChoice(item, l.catalog.names); err == nil && !slices.Contains(metricNames, c.Text) {
			return nil, fmt.Errorf(`%[1]s is a parameter, and y takes a metric; write x = %[1]q, or add z = "packet_loss" for a heat map`, c.Text)
		}
		name, err := asName(item, "metric", metricNames)
		if err != nil {
			return nil, err
		}
		m, _ := metric.Named(name)
		switch {
		case names == nil:
			first = m
		case metric.IsTable(name) || metric.IsTable(first.Name):
			return nil, errors.New("a table needs a plot of its own")
		case m.Unit != first.Unit || m.Probability != first.Probability:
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
