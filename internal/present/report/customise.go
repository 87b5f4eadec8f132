package report

import (
	"maps"
	"slices"
	"strings"

	"github.com/fivenines/fivenines/internal/present/figure"
	"github.com/fivenines/fivenines/sweep"
)

// customise applies what a plot block says of its looks.
func (c *chart) customise(plot sweep.Plot) {
	c.Width, c.Height, c.NoLegend = plot.Width, plot.Height, plot.NoLegend
	c.rename(plot.Names)
	for axis, label := range map[*figure.Axis]string{&c.X: plot.XLabel, &c.Y: plot.YLabel} {
		if label != "" {
			axis.Label, axis.Unit, axis.Remark = label, "", ""
		}
	}
	if len(plot.Curves) > 0 && len(c.X.Categories) > 0 {
		c.note("The x axis is not numeric, so your own curves are left out.")
		return
	}
	for i, curve := range plot.Curves {
		own := figure.Series{Style: figure.Style{Variant: i + 1, Variants: 1, LineOnly: true}}
		for j, y := range curve.Y {
			own.Points = append(own.Points, figure.Point{X: curve.X[j], Y: y, Low: y, High: y})
		}
		c.Series, c.Keys = append(c.Series, own), append(c.Keys, figure.Key{Label: curve.Name, Style: own.Style})
	}
}

// rename applies a plot's names to the legend and to the values along an axis.
func (c *chart) rename(names map[string]string) {
	var drawn []string
	renamed := func(label string) string {
		name := strings.ReplaceAll(label, "\n", " ")
		drawn = append(drawn, name)
		if given, ok := names[name]; ok {
			return given
		}
		return label
	}
	for i, key := range c.Keys {
		c.Keys[i].Label = renamed(key.Label)
	}
	c.Keys = slices.DeleteFunc(c.Keys, func(key figure.Key) bool { return key.Label == "" })
	for _, axis := range []*figure.Axis{&c.X, &c.Y} {
		axis.Categories = slices.Clone(axis.Categories) // the parts of a plot share them
		for i, value := range axis.Categories {
			axis.Categories[i] = renamed(value)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(names)) {
		if !slices.Contains(drawn, name) {
			c.note("Nothing here is called %q, so it is not renamed; the names are %q.", name, drawn)
		}
	}
}
