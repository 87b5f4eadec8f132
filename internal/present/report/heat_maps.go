package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fivenines/fivenines/internal/point/parameter"
	"github.com/fivenines/fivenines/internal/present/figure"
)

// heatMaps draws one for each combination of the sweep's other axes.
func (k sketch) heatMaps() (charts []*chart) {
	others := slices.DeleteFunc(slices.Clone(k.axes), func(p parameter.Parameter) bool {
		return p.Name == k.x.Name || p.Name == k.over.Name || p.Is(parameter.Label)
	})
	maps := groupBy(k.samples, func(s sample) string { return variantLabel(others, s) })
	if len(maps) > k.maxParts {
		k.note("Only %d of %d maps are drawn; use smaller sweeps for the rest.", k.maxParts, len(maps))
		maps = evenlyChosen(maps, k.maxParts)
	}
	var siblings []*figure.HeatMap
	for i, part := range maps {
		c := k.chart
		if len(maps) > 1 {
			c.Name, c.Title = fmt.Sprintf("%s-%d", c.Name, i+1), strings.TrimPrefix(c.Title+": "+part.label, ": ")
		}
		c.Map = &figure.HeatMap{Z: c.Y}
		var columns, rows []int
		c.X, columns = gridAxis(k.x, part.samples)
		c.Y, rows = gridAxis(*k.over, part.samples)
		for range c.X.Categories {
			c.Map.Cells = append(c.Map.Cells, slices.Repeat([]figure.Point{{Y: math.NaN()}}, len(c.Y.Categories)))
		}
		for j, s := range part.samples {
			c.Map.Cells[columns[j]][rows[j]] = s.point
		}
		if c.customise(k.plot); !c.Empty() {
			charts, siblings = append(charts, &c), append(siblings, c.Map)
		}
	}
	for _, m := range siblings {
		m.Siblings = siblings
	}
	return charts
}

// gridAxis gives each value of a parameter a place, and returns that of each sample.
func gridAxis(p parameter.Parameter, samples []sample) (axis figure.Axis, places []int) {
	axis.Label, axis.Unit = p.Label, p.Unit
	sorted := slices.Clone(samples)
	slices.SortStableFunc(sorted, func(a, b sample) int { return cmp.Compare(numberOf(p, a.scenario), numberOf(p, b.scenario)) })
	place := map[string]int{}
	for i, value := range groupBy(sorted, func(s sample) string { return valueLabel(p, s.scenario) }) {
		place[value.label], axis.Categories = i, append(axis.Categories, value.label)
	}
	for _, s := range samples {
		places = append(places, place[valueLabel(p, s.scenario)])
	}
	return axis, places
}
