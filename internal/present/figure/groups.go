package figure

import (
	"image/color"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// groups draws the points of each category side by side, as bars or as dots,
// with their intervals.
func (a area) groups() {
	type member struct {
		Point
		style Style
	}
	groups := make([][]member, len(a.x.Categories))
	widest := 1
	for _, s := range a.Series {
		for _, p := range s.Points {
			if i := int(p.X); a.drawable(p) {
				groups[i] = append(groups[i], member{p, s.Style})
				widest = max(widest, len(groups[i]))
			}
		}
	}
	pitch := min(0.84*a.Size().X/vg.Length(len(groups)*widest), 36)
	for _, group := range groups {
		for i, m := range group {
			at := a.at(m.X, m.Y)
			at.X += pitch * vg.Length(2*i-len(group)+1) / 2
			whisker := draw.LineStyle{Color: m.style.shade(), Width: 1}
			if a.Bars && !m.isBound() {
				if top := min(at.Y, a.Max.Y); top > a.Min.Y {
					m.style.bar(a.Canvas, vg.Rectangle{
						Min: vg.Point{X: at.X - 0.44*pitch, Y: a.Min.Y},
						Max: vg.Point{X: at.X + 0.44*pitch, Y: top},
					}, m.Kind)
				}
				whisker = draw.LineStyle{Color: color.Black, Width: 0.7}
			}
			if !m.isBound() {
				a.whisker(at.X, m.Point, whisker)
			}
			if (!a.Bars || m.isBound()) && a.ContainsY(at.Y) {
				m.style.mark(a.Canvas, at, m.Kind, m.style.shade())
			}
		}
	}
}

// bar draws a bar, hollow if unconverged, with the scheme's marker at its foot
// for readers without colour.
func (s Style) bar(c draw.Canvas, box vg.Rectangle, kind Kind) {
	fill, marker := s.shade(), color.Color(color.White)
	if kind == Unconverged {
		fill, marker = s.tint(0x28), s.shade()
	} else if color.GrayModel.Convert(fill).(color.Gray).Y > 0xb0 {
		marker = color.Gray{0x50}
	}
	c.SetColor(fill)
	c.Fill(box.Path())
	c.SetLineStyle(draw.LineStyle{Color: s.shade(), Width: 0.8})
	c.Stroke(box.Path())
	if size := box.Size(); s.HARQ != "" && size.X > 2.6*markerRadius && size.Y >= 10 {
		s.mark(c, vg.Point{X: box.Min.X + size.X/2, Y: box.Min.Y + 5}, Converged, marker)
	}
}
