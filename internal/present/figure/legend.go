package figure

import (
	"cmp"
	"slices"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Key is one entry of a legend: a scheme, or if its style has Variants, a variant.
type Key struct {
	Label string
	Style Style
}

// legend lies under the chart, where it can cover no data.
type legend struct {
	rows  [][]entry
	width vg.Length // of the figure
	text  text.Style

	rowHeight, sampleWidth, entryGap vg.Length
}

type entry struct {
	label  string
	width  vg.Length
	sample func(c draw.Canvas, centre vg.Point)
}

const sampleGap = vg.Length(4)

func (g legend) room() vg.Length { return g.width - 2*margin }

// newLegend returns the roomiest legend that leaves the chart most of the figure.
func newLegend(l *layout) legend {
	const mostShare, leastSize = 0.25, 6
	if l.NoLegend {
		return legend{}
	}
	most := cmp.Or(vg.Length(l.Height)*vg.Inch, l.chartHeight()/(1-mostShare)) * mostShare
	g := l.arranged(legend{width: l.width, text: lettering(l.sizes.ticks, draw.XLeft, draw.YBottom), rowHeight: 15, sampleWidth: 28, entryGap: 12})
	for size := l.sizes.ticks; size >= leastSize && g.height() > most; size-- {
		g = l.arranged(legend{width: l.width, text: lettering(size, draw.XLeft, draw.YBottom), rowHeight: size + 2, sampleWidth: 18, entryGap: 6})
		if g.height() > most {
			g.rows = g.packed(slices.Concat(g.rows...))
		}
	}
	if l.Height > 0 { // a stated size holds, at the cost of the last entries
		g.rows = g.rows[:min(len(g.rows), int(2*most/g.rowHeight))]
	}
	return g
}

// packed fills each row as far as it goes.
func (g legend) packed(entries []entry) (rows [][]entry) {
	for _, e := range entries {
		if e.sample == nil {
			continue
		}
		e.width = g.sampleWidth + sampleGap + g.text.Width(e.label)
		if last := len(rows) - 1; last >= 0 && g.rowWidth(rows[last])+g.entryGap+e.width <= g.room() {
			rows[last] = append(rows[last], e)
		} else {
			rows = append(rows, []entry{e})
		}
	}
	return rows
}

// arranged gives schemes, variants and signs rows of their own, unless all fit on one.
func (l *layout) arranged(g legend) legend {
	var schemes, variants []entry
	accessModes := map[string]bool{}
	for _, key := range l.Keys {
		e := g.newEntry(key.Label, func(c draw.Canvas, centre vg.Point) { l.sample(g, c, centre, key.Style) })
		if key.Style.Variants > 0 {
			variants = append(variants, e)
		} else {
			schemes, accessModes[key.Style.Access] = append(schemes, e), true
		}
	}
	signs := l.signs(g)
	if all := slices.Concat(schemes, variants, signs); g.rowWidth(all) <= g.room() {
		g.rows = g.grid(all, 1)
		return g
	}
	columns := 3
	if len(accessModes) == 2 { // a row for each HARQ mode
		columns = 2
	}
	if rest := slices.Concat(variants, signs); g.rowWidth(rest) <= g.room() {
		variants, signs = rest, nil
	}
	g.rows = slices.Concat(g.grid(schemes, columns), g.grid(variants, 3), g.grid(signs, 3))
	return g
}

func (g legend) newEntry(label string, sample func(draw.Canvas, vg.Point)) entry {
	label = fit(label, g.text, g.room()-g.sampleWidth-sampleGap)
	return entry{label, g.sampleWidth + sampleGap + g.text.Width(label), sample}
}

func (g legend) rowWidth(row []entry) vg.Length {
	total := -g.entryGap
	for _, e := range row {
		total += e.width + g.entryGap
	}
	return total
}

// grid wraps entries that do not fit one row into equally wide columns.
func (g legend) grid(entries []entry, maxColumns int) [][]entry {
	if len(entries) == 0 {
		return nil
	}
	if g.rowWidth(entries) <= g.room() {
		return [][]entry{entries}
	}
	var widest vg.Length
	for _, e := range entries {
		widest = max(widest, e.width)
	}
	columns := min(max(int((g.room()+g.entryGap)/(widest+g.entryGap)), 1), maxColumns)
	cells := make([]entry, (len(entries)+columns-1)/columns*columns)
	copy(cells, entries)
	for i := range cells {
		cells[i].width = widest
	}
	return slices.Collect(slices.Chunk(cells, columns))
}

func (l *layout) sample(g legend, c draw.Canvas, centre vg.Point, s Style) {
	switch {
	case l.Bars:
		half := vg.Point{X: g.sampleWidth / 3, Y: g.rowHeight / 3}
		s.bar(c, vg.Rectangle{Min: centre.Sub(half), Max: centre.Add(half)}, Converged)
	case len(l.X.Categories) > 0, s.DotsOnly:
		s.mark(c, centre, Converged, s.shade())
	default:
		c.StrokeLine2(s.line(), centre.X-g.sampleWidth/2, centre.Y, centre.X+g.sampleWidth/2, centre.Y)
		if s.HARQ != "" && !s.LineOnly {
			s.mark(c, centre, Converged, s.look().colour)
		}
	}
}

// signs explains whichever of hollow markers, arrows and limits are in view.
func (l *layout) signs(g legend) []entry {
	seen := map[Kind]bool{}
	l.eachDrawable(func(p Point) {
		if share := l.y.share(p.Y); share >= 0 && share <= 1 {
			seen[p.Kind] = true
		}
	})
	line := limitLine
	if l.Map != nil {
		line = contourLine
		l.Map.each(func(_, _ int, p Point) { seen[p.Kind] = true })
	}
	var signs []entry
	for kind, label := range [...]string{Unconverged: "Not converged", AtMost: "Upper bound", AtLeast: "Lower bound"} {
		p := Point{Kind: Kind(kind)}
		if label == "" || !seen[p.Kind] {
			continue
		}
		signs = append(signs, g.newEntry(label, func(c draw.Canvas, centre vg.Point) {
			centre.X += g.sampleWidth / 4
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
		signs = append(signs, g.newEntry("Requirement", func(c draw.Canvas, centre vg.Point) {
			c.StrokeLine2(line, centre.X-g.sampleWidth/2, centre.Y, centre.X+g.sampleWidth/2, centre.Y)
		}))
	}
	return signs
}

func (g legend) height() vg.Length {
	if len(g.rows) == 0 {
		return 0
	}
	return g.rowHeight*vg.Length(len(g.rows)) + 4
}

// draw fills the bottom of c.
func (g legend) draw(c draw.Canvas) {
	for i, row := range g.rows {
		at := vg.Point{X: (g.width - g.rowWidth(row)) / 2, Y: c.Min.Y + g.rowHeight*(vg.Length(len(g.rows)-i)-0.5)}
		for _, e := range row {
			if e.sample != nil {
				e.sample(c, at.Add(vg.Point{X: g.sampleWidth / 2}))
				c.FillText(g.text, at.Add(vg.Point{X: g.sampleWidth + sampleGap, Y: -0.45 * g.text.Font.Size}), e.label)
			}
			at.X += e.width + g.entryGap
		}
	}
}
