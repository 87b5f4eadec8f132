package report

import (
	"cmp"
	"slices"

	"github.com/fivenines/fivenines/internal/present/figure"
	"github.com/fivenines/fivenines/internal/present/results"
)

// addSeries gives the chart a curve for each scheme and variant, and their legend.
func (c *chart) addSeries(variants []variant, schemesOnAxis bool) {
	var all []sample
	for _, v := range variants {
		all = append(all, v.samples...)
	}
	schemes := schemesOf(all)
	coloured := len(schemes) == 1 && len(variants) > 1
	shaded := !coloured && (len(c.X.Categories) > 0 || c.dots)
	for _, s := range schemes {
		style := figure.Style{HARQ: string(s.harq), Access: string(s.access), Coloured: coloured, DotsOnly: c.dots}
		if coloured {
			c.note("All of it is under %s.", s.label(" "))
		} else if !schemesOnAxis {
			example := all[slices.IndexFunc(all, func(x sample) bool { return schemeOf(x.scenario) == s })]
			label := joinLabels(s.label(" "), joinLabels(settings(c.withScheme, example.scenario)...), soleLabel(variants))
			c.Keys = append(c.Keys, figure.Key{Label: label, Style: style})
		}
		for i, v := range variants {
			style.Variant, style.Variants, style.Shaded = i, len(variants), shaded
			c.Series = append(c.Series, figure.Series{Style: style, Points: c.curve(v.samples, s)})
		}
	}
	for i, v := range variants {
		key := figure.Key{Label: v.label, Style: figure.Style{Variant: i, Variants: len(variants), Shaded: shaded, DotsOnly: c.dots}}
		if only := schemes[0]; coloured {
			key.Style.HARQ, key.Style.Access, key.Style.Coloured = string(only.harq), string(only.access), true
		}
		if len(variants) > 1 {
			c.Keys = append(c.Keys, key)
		}
	}
}

func soleLabel(variants []variant) string {
	if len(variants) == 1 {
		return variants[0].label
	}
	return ""
}

func (c *chart) curve(samples []sample, of scheme) []figure.Point {
	var points []figure.Point
	samples = slices.Clone(samples)
	slices.SortStableFunc(samples, func(a, b sample) int { return cmp.Or(cmp.Compare(a.along, b.along), figure.CompareX(a.point, b.point)) })
	for _, s := range samples {
		if schemeOf(s.scenario) == of {
			points = append(points, s.point)
		}
	}
	if len(points) > maxCurvePoints {
		c.note("Long curves are thinned to %s.", results.Count(maxCurvePoints, "point"))
		points = evenlyChosen(points, maxCurvePoints)
	}
	return points
}
