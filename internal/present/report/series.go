package report

import (
	"slices"
	"strings"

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
	shaded := len(c.X.Categories) > 0 || len(schemes) == 1 && len(variants) > 2
	for _, s := range schemes {
		style := figure.Style{HARQ: s.harq, Access: s.access}
		if !schemesOnAxis {
			c.Keys = append(c.Keys, figure.Key{Label: strings.TrimSuffix(s.label(" ")+", "+soleLabel(variants), ", "), Style: style})
		}
		for i, v := range variants {
			style.Variant, style.Variants, style.Shaded = i, len(variants), shaded
			c.Series = append(c.Series, figure.Series{Style: style, Points: c.curve(v.samples, s)})
		}
	}
	for i, v := range variants {
		key := figure.Key{Label: v.label, Style: figure.Style{Variant: i, Variants: len(variants), Shaded: shaded}}
		if only := schemes[0]; len(schemes) == 1 {
			key.Style.HARQ, key.Style.Access, key.Style.LineOnly = only.harq, only.access, true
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
	for _, s := range samples {
		if schemeOf(s.scenario) == of {
			points = append(points, s.point)
		}
	}
	slices.SortStableFunc(points, figure.CompareX)
	if len(points) > maxCurvePoints {
		c.note("Long curves are thinned to %s.", results.Count(maxCurvePoints, "point"))
		points = evenlyChosen(points, maxCurvePoints)
	}
	return points
}
