package figure

import (
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// curves draws all bands, then all lines, then all markers, so that none hides
// something more important.
func (a area) curves() {
	for _, s := range a.Series {
		for _, run := range a.runs(s.Points) {
			a.band(s.Style, run)
		}
	}
	for _, s := range a.Series {
		for _, run := range a.runs(s.Points) {
			a.line(s.Style, run)
		}
	}
	for i, s := range a.Series {
		if !s.Style.LineOnly {
			a.markers(s, i)
		}
	}
	a.pointLabels()
}

// pointLabels puts each above its point, or failing that under it, towards the middle. One that
// would cover another is left out.
func (a area) pointLabels() {
	const size, offset = 7, 4
	var taken []vg.Rectangle
	a.eachDrawable(func(p Point) {
		at, style := a.at(p.X, p.Y), lettering(size, draw.XLeft, draw.YBottom)
		if p.Label == "" || !a.Contains(at) {
			return
		}
		label := fitName(p.Label, style, a.Size().X/3)
		width := style.Width(label)
		if at.X += offset; at.X > a.Center().X {
			at.X -= width + 2*offset
		}
		for _, y := range []vg.Length{at.Y + offset/2, at.Y - offset/2 - size} {
			box := vg.Rectangle{Min: vg.Point{X: at.X, Y: y}, Max: vg.Point{X: at.X + width, Y: y + size}}
			if a.Contains(box.Min) && a.Contains(box.Max) && !slices.ContainsFunc(taken, func(o vg.Rectangle) bool {
				return o.Min.X < box.Max.X && box.Min.X < o.Max.X && o.Min.Y < box.Max.Y && box.Min.Y < o.Max.Y
			}) {
				taken = append(taken, box)
				a.FillText(style, box.Min, label)
				return
			}
		}
	})
}

// runs splits a curve at gaps, and between estimates and bounds, which a line
// must not join.
func (a area) runs(points []Point) [][]Point {
	var runs [][]Point
	for i, p := range points {
		if !a.drawable(p) {
			continue
		}
		if i == 0 || !a.drawable(points[i-1]) || points[i-1].isBound() != p.isBound() {
			runs = append(runs, nil)
		}
		runs[len(runs)-1] = append(runs[len(runs)-1], p)
	}
	return runs
}

func (a area) band(s Style, run []Point) {
	if run[0].isBound() || s.LineOnly {
		return
	}
	if style := (draw.LineStyle{Color: s.shade(), Width: 0.8}); len(run) == 1 || a.Scatter {
		for _, p := range run {
			if at := a.at(p.X, p.Y); a.ContainsX(at.X) {
				a.whisker(at.X, p, style)
			}
			if p.Across != nil {
				a.StrokeLines(style, a.ClipLinesXY([]vg.Point{a.at(p.Across[0], p.Y), a.at(p.Across[1], p.Y)})...)
			}
		}
		return
	}
	var edge []vg.Point
	for _, p := range run {
		edge = append(edge, a.at(p.X, p.Low))
	}
	for _, p := range slices.Backward(run) {
		edge = append(edge, a.at(p.X, p.High))
	}
	opacity := uint8(min(max(200/len(a.Series), 0x18), 0x38)) // overlapping bands add up
	a.FillPolygon(s.tint(opacity), a.ClipPolygonXY(edge))
}

func (a area) line(s Style, run []Point) {
	if s.DotsOnly {
		return
	}
	style := s.line()
	if run[0].isBound() {
		style.Color, style.Width = s.tint(0x80), 0.6
	}
	path := make([]vg.Point, len(run))
	for i, p := range run {
		path[i] = a.at(p.X, p.Y)
	}
	a.StrokeLines(style, a.ClipLinesXY(path)...)
}

// markers thins out converged points on a dense curve, but shows all others.
func (a area) markers(s Series, index int) {
	stride := len(s.Points)/30 + 1
	for i, p := range s.Points {
		at := a.at(p.X, p.Y)
		if !a.drawable(p) || !a.Contains(at) || p.Kind == Converged && !a.Scatter && (i+index)%stride != 0 {
			continue
		}
		if p.isBound() {
			at.X += a.sidestep(p, index)
		}
		colour := s.Style.look().colour
		if s.Style.DotsOnly { // no dash tells the variants apart
			colour = s.Style.shade()
		}
		s.Style.mark(a.Canvas, at, p.Kind, colour)
	}
}

// sidestep spreads out bounds that would hide each other, as those of equally
// long runs do.
func (a area) sidestep(p Point, index int) vg.Length {
	at := a.at(p.X, p.Y)
	before, all := 0, 0
	for i, s := range a.Series {
		j, found := slices.BinarySearchFunc(s.Points, p, CompareX)
		if found && s.Points[j].isBound() {
			if gap := a.at(p.X, s.Points[j].Y).Y - at.Y; max(gap, -gap) < 2*markerRadius {
				all++
				if i < index {
					before++
				}
			}
		}
	}
	return vg.Length(2*before-all+1) * min(2.5, 10/vg.Length(max(all, 1)))
}

// whisker draws p's interval at x, with a cap on each end that is in view.
func (a area) whisker(x vg.Length, p Point, style draw.LineStyle) {
	const half = 2.2
	low, high := vg.Point{X: x, Y: a.at(p.X, p.Low).Y}, vg.Point{X: x, Y: a.at(p.X, p.High).Y}
	a.StrokeLines(style, a.ClipLinesY([]vg.Point{low, high})...)
	for _, end := range []vg.Point{low, high} {
		if a.ContainsY(end.Y) {
			a.StrokeLine2(style, x-half, end.Y, x+half, end.Y)
		}
	}
}
