package figure

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// HeatMap colours a grid whose columns and rows are the categories of X and Y.
type HeatMap struct {
	Z     Axis
	Cells [][]Point // by column and row; only Y and Kind count, and a NaN leaves the cell empty
	// Siblings are the maps that share its scale of colours. It may be one of them.
	Siblings []*HeatMap
}

// colourBarRoom is taken from the right of a heat map.
const colourBarRoom = vg.Length(58)

// viridis rises evenly in lightness, so it reads in grey and without colour vision.
var viridis = []color.NRGBA{rgb(0x440154), rgb(0x414487), rgb(0x2a788e), rgb(0x22a884), rgb(0x7ad151), rgb(0xfde725)}

func heat(share float64) color.NRGBA {
	at := min(max(share, 0), 1) * float64(len(viridis)-1)
	i := min(int(at), len(viridis)-2)
	mix := func(from, to uint8) uint8 { return uint8(float64(from) + (at-float64(i))*(float64(to)-float64(from))) }
	from, to := viridis[i], viridis[i+1]
	return color.NRGBA{mix(from.R, to.R), mix(from.G, to.G), mix(from.B, to.B), 0xff}
}

func (m *HeatMap) each(visit func(column, row int, p Point)) {
	for column := range m.Cells {
		for row, p := range m.Cells[column] {
			if finite(m.Z.position(p.Y)) {
				visit(column, row, p)
			}
		}
	}
}

func (m *HeatMap) extent() extent {
	e := noExtent()
	m.each(func(_, _ int, p Point) { e.include(m.Z.position(p.Y)) })
	return e
}

// colouredExtent covers the estimates of all maps of the scale. A bound has no colour.
func (m *HeatMap) colouredExtent() extent {
	e := noExtent()
	for _, one := range append([]*HeatMap{m}, m.Siblings...) {
		one.each(func(_, _ int, p Point) {
			if !p.isBound() {
				e.include(m.Z.position(p.Y))
			}
		})
	}
	if e.empty() {
		return m.extent()
	}
	return e
}

var boundFill = color.Gray{0xe6}

func (a area) heatMap() {
	a.Map.each(func(column, row int, p Point) {
		x, y := float64(column), float64(row)
		box := vg.Rectangle{Min: a.at(x-0.5, y-0.5), Max: a.at(x+0.5, y+0.5)}
		if p.isBound() {
			a.fillBox(box, boundFill)
		} else {
			a.fillBox(box, heat(a.z.share(p.Y)))
		}
	})
	a.Map.each(func(column, row int, p Point) {
		at := a.at(float64(column), float64(row))
		if p.isBound() {
			at.Y -= 5 * vg.Length(p.direction())
		}
		if p.Kind != Converged {
			Style{}.mark(a.Canvas, at, p.Kind, neutral.colour)
		}
	})
	for _, limit := range a.Limits {
		segments := a.contour(a.Map.Z.position(limit))
		a.StrokeLines(draw.LineStyle{Color: color.White, Width: 2.6}, segments...)
		a.StrokeLines(contourLine, segments...)
	}
	a.colourBar()
}

// fillBox also strokes, or viewers would show hairlines between neighbours.
func (a area) fillBox(box vg.Rectangle, fill color.Color) {
	a.SetLineStyle(draw.LineStyle{Color: fill, Width: 0.3})
	a.Fill(box.Path())
	a.Stroke(box.Path())
}

var contourLine = draw.LineStyle{Color: color.Black, Width: 1.2}

// contour follows a level between the cells' centres by marching squares. The outer
// cells are repeated at the frame, so that the line reaches it.
func (a area) contour(level float64) (segments [][]vg.Point) {
	columns, rows := len(a.Map.Cells), len(a.Map.Cells[0])
	node := func(column, row int) (at vg.Point, height float64) {
		p := a.Map.Cells[min(max(column, 0), columns-1)][min(max(row, 0), rows-1)]
		x, y := min(max(float64(column), -0.5), float64(columns)-0.5), min(max(float64(row), -0.5), float64(rows)-0.5)
		if height = a.Map.Z.position(p.Y) - level; p.isBound() && height*p.direction() < 0 {
			height = math.NaN() // it may lie on either side
		}
		return a.at(x, y), height
	}
	for column := -1; column < columns; column++ {
		for row := -1; row < rows; row++ {
			corners := [][2]int{{column, row}, {column + 1, row}, {column + 1, row + 1}, {column, row + 1}, {column, row}}
			var crossings []vg.Point
			for i := range 4 {
				from, here := node(corners[i][0], corners[i][1])
				to, there := node(corners[i+1][0], corners[i+1][1])
				if finite(here) && finite(there) && (here > 0) != (there > 0) {
					crossings = append(crossings, from.Add(to.Sub(from).Scale(vg.Length(here/(here-there)))))
				}
			}
			for ; len(crossings) >= 2; crossings = crossings[2:] {
				segments = append(segments, crossings[:2])
			}
		}
	}
	return segments
}

func (a area) colourBar() {
	const steps = 48
	left, right := a.Max.X+6, a.Max.X+14
	for step := range steps {
		a.fillBox(vg.Rectangle{
			Min: vg.Point{X: left, Y: a.Y(float64(step) / steps)}, Max: vg.Point{X: right, Y: a.Y(float64(step+1) / steps)},
		}, heat((float64(step)+0.5)/steps))
	}
	for _, t := range a.z.ticks {
		if at := (vg.Point{X: right, Y: a.Y(a.z.shareOfPosition(t.Value))}); !t.IsMinor() {
			a.StrokeLine2(frameLine, at.X, at.Y, at.X+2, at.Y)
			a.FillText(lettering(a.sizes.ticks, draw.XLeft, draw.YCenter-0.06), at.Add(vg.Point{X: 3}), t.Label)
		}
	}
	for _, limit := range a.Limits {
		if y := a.Y(a.z.share(limit)); a.ContainsY(y) {
			a.StrokeLine2(contourLine, left, y, right, y)
		}
	}
	style := lettering(a.sizes.labels, draw.XCenter, draw.YBottom)
	style.Rotation = math.Pi / 2
	a.FillText(style, vg.Point{X: a.Max.X + colourBarRoom + 4, Y: a.Center().Y}, fit(a.z.title(), style, a.Size().Y+20))
}
