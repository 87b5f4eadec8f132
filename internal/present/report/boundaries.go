package report

import (
	"math"
	"slices"
	"strings"

	"github.com/fivenines/fivenines/internal/campaign/findings"
	"github.com/fivenines/fivenines/internal/point/parameter"
	"github.com/fivenines/fivenines/internal/present/figure"
	"github.com/fivenines/fivenines/internal/present/results"
)

// boundarySketch shows the middle of the values that may be each answer, with their range as its interval.
func boundarySketch(s source, drawn sources) sketch {
	first := s.Boundaries[0]
	sought := s.Parameter(first.Parameter)
	drawn = slices.DeleteFunc(slices.Clone(drawn), func(o source) bool { return len(o.Boundaries) == 0 || o.Boundaries[0].Parameter != first.Parameter })
	k := sketch{axes: drawn.axes((*results.Sweep).VaryingBetweenSearches), maxParts: 1}
	goal := strings.ToUpper(results.Goal(first)[:1]) + results.Goal(first)[1:]
	k.chart = chart{sweep: s.Name, Name: "boundary", Figure: figure.Figure{
		Y: figure.Axis{Label: goal + " " + first.Parameter + " that passes", Unit: sought.Unit, Integer: sought.Kind == parameter.Integer},
	}}
	k.Caption = k.Y.Label + ". Intervals are the brackets; an arrow means that the boundary lies beyond what was settled."
	for _, from := range drawn {
		for i, b := range from.Boundaries {
			k.samples = append(k.samples, sample{scenario: &from.Boundaries[i].Scenario, layer: from.campaign, point: boundaryPoint(b)})
		}
	}
	k.x, k.X.Log = defaultX(k.axes, k.samples)
	if find := s.Block.Find; find != nil {
		k.Y.Log = spansDecades(find.Low, find.High)
	}
	k.Bars = !isNumeric(k.x) && !k.Y.Log
	return k
}

func boundaryPoint(b findings.Boundary) figure.Point {
	point := figure.Point{Low: valueOr(b.Lower, math.NaN()), High: valueOr(b.Upper, math.NaN())}
	if b.Lower != nil && b.Upper != nil {
		point.Low, point.High = results.Answers(b)
	}
	switch point.Y = (point.Low + point.High) / 2; {
	case b.Outcome == findings.Reversed:
		point.Y = math.NaN()
	case b.Lower == nil:
		point.Y, point.Kind = point.High, figure.AtMost
	case b.Upper == nil:
		point.Y, point.Kind = point.Low, figure.AtLeast
	case b.Outcome != findings.Found:
		point.Kind = figure.Unconverged
	}
	return point
}
