package figure

import (
	"slices"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/fivenines/fivenines/model"
)

// Key is one entry of a legend: a scheme, or if its style has Variants, a variant.
type Key struct {
	Label string
	Style Style
}

// legend lies under the chart, where it can cover no data.
type legend struct {
	rows [][]entry
}

type entry struct {
	label  string
	width  vg.Length
	sample func(c draw.Canvas, centre vg.Point)
}

const (
	rowHeight   = vg.Length(15)
	sampleWidth = vg.Length(28)
	sampleGap   = vg.Length(4)
	entryGap    = vg.Length(12)
	legendWidth = width - 2*margin
)

func legendText() text.Style { return lettering(9, draw.XLeft, draw.YBottom) }

// newLegend gives schemes, variants and signs rows of their own, unless all
// fit on one.
func newLegend(l *layout) legend {
	var schemes, variants []entry
	accessModes := map[model.Access]bool{}
	for _, key := range l.Keys {
		e := newEntry(key.Label, func(c draw.Canvas, centre vg.Point) { l.sample(c, centre, key.Style) })
		if key.Style.Variants > 0 {
			variants = append(variants, e)
		} else {
			schemes, accessModes[key.Style.Access] = append(schemes, e), true
		}
	}
	signs := l.signs()
	if all := slices.Concat(schemes, variants, signs); rowWidth(all) <= legendWidth {
		return legend{grid(all, 1)}
	}
	columns := 3
	if len(accessModes) == 2 { // a row for each HARQ mode
		columns = 2
	}
	if rest := slices.Concat(variants, signs); rowWidth(rest) <= legendWidth {
		variants, signs = rest, nil
	}
	return legend{slices.Concat(grid(schemes, columns), grid(variants, 3), grid(signs, 3))}
}

func newEntry(label string, sample func(draw.Canvas, vg.Point)) entry {
	label = fit(label, legendText(), legendWidth-sampleWidth-sampleGap)
	return entry{label, sampleWidth + sampleGap + legendText().Width(label), sample}
}

func rowWidth(row []entry) vg.Length {
	total := -entryGap
	for _, e := range row {
		total += e.width + entryGap
	}
	return total
}

// grid wraps entries that do not fit one row into equally wide columns.
func grid(entries []entry, maxColumns int) [][]entry {
	if len(entries) == 0 {
		return nil
	}
	if rowWidth(entries) <= legendWidth {
		return [][]entry{entries}
	}
	var widest vg.Length
	for _, e := range entries {
		widest = max(widest, e.width)
	}
	columns := min(max(int((legendWidth+entryGap)/(widest+entryGap)), 1), maxColumns)
	cells := make([]entry, (len(entries)+columns-1)/columns*columns)
	copy(cells, entries)
	for i := range cells {
		cells[i].width = widest
	}
	return slices.Collect(slices.Chunk(cells, columns))
}

func (l *layout) sample(c draw.Canvas, centre vg.Point, s Style) {
	switch {
	case l.Bars:
		half := vg.Point{X: 9, Y: 5}
		s.bar(c, vg.Rectangle{Min: centre.Sub(half), Max: centre.Add(half)}, Converged)
	case len(l.X.Categories) > 0:
		s.mark(c, centre, Converged, s.shade())
	default:
		c.StrokeLine2(s.line(), centre.X-sampleWidth/2, centre.Y, centre.X+sampleWidth/2, centre.Y)
		if s.HARQ != "" && !s.LineOnly {
			s.mark(c, centre, Converged, s.look().colour)
		}
	}
}

// signs explains whichever of hollow markers, arrows and limits are in view.
func (l *layout) signs() []entry {
	seen := map[Kind]bool{}
	l.eachDrawable(func(p Point) {
		if share := l.y.share(p.Y); share >= 0 && share <= 1 {
			seen[p.Kind] = true
		}
	})
	var signs []entry
	for kind, label := range [...]string{Unconverged: "Not converged", AtMost: "Upper bound", AtLeast: "Lower bound"} {
		p := Point{Kind: Kind(kind)}
		if label == "" || !seen[p.Kind] {
			continue
		}
		signs = append(signs, newEntry(label, func(c draw.Canvas, centre vg.Point) {
			centre.X += sampleWidth / 4
			if p.isBound() {
				centre.Y -= 4 * vg.Length(p.direction())
			} else if half := (vg.Point{X: 7, Y: 4.5}); l.Bars {
				Style{}.bar(c, vg.Rectangle{Min: centre.Sub(half), Max: centre.Add(half)}, p.Kind)
				return
			}
			Style{}.mark(c, centre, p.Kind, neutral.colour)
		}))
	}
	if len(l.Limits) > 0 {
		signs = append(signs, newEntry("Requirement", func(c draw.Canvas, centre vg.Point) {
			c.StrokeLine2(limitLine, centre.X-sampleWidth/2, centre.Y, centre.X+sampleWidth/2, centre.Y)
		}))
	}
	return signs
}

func (l legend) height() vg.Length {
	if len(l.rows) == 0 {
		return 0
	}
	return rowHeight*vg.Length(len(l.rows)) + 4
}

// draw fills the bottom of c.
func (l legend) draw(c draw.Canvas) {
	for i, row := range l.rows {
		at := vg.Point{X: (width - rowWidth(row)) / 2, Y: c.Min.Y + rowHeight*(vg.Length(len(l.rows)-i)-0.5)}
		for _, e := range row {
			if e.sample != nil {
				e.sample(c, at.Add(vg.Point{X: sampleWidth / 2}))
				c.FillText(legendText(), at.Add(vg.Point{X: sampleWidth + sampleGap, Y: -4}), e.label)
			}
			at.X += e.width + entryGap
		}
	}
}
