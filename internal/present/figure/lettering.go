package figure

import (
	"image/color"
	"strings"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"github.com/fivenines/fivenines/internal/present/symbols"
)

// An exponent or an index has this share of the size, and is moved by these.
const scriptSize = 0.75

var scriptShift = [...]vg.Length{symbols.Raised: 0.36, symbols.Lowered: -0.17}

func lettering(size vg.Length, x text.XAlignment, y text.YAlignment) text.Style {
	return text.Style{
		Color: color.Black, Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: size},
		XAlign: x, YAlign: y, Handler: scripts{text.Plain{Fonts: font.DefaultCache}},
	}
}

// scripts draws typeset text.
type scripts struct{ text.Plain }

func sized(face font.Face, level symbols.Level) font.Face {
	if level != symbols.Base {
		face.Font.Size *= scriptSize
	}
	return face
}

func widthOf(line string, face font.Face) (width vg.Length) {
	runs(line, func(piece string, level symbols.Level) { width += new(sized(face, level)).Width(piece) })
	return width
}

func (h scripts) Box(line string, f font.Font) (width, height, depth vg.Length) {
	_, height, depth = h.Plain.Box("", f)
	return widthOf(line, h.Fonts.Lookup(f, f.Size)), height, depth
}

func (h scripts) Draw(c vg.Canvas, lines string, style text.Style, at vg.Point) {
	h.Plain.Draw(scriptCanvas{c, vg.Length(style.XAlign)}, lines, style, at)
}

// scriptCanvas takes lines that were aligned as if they were plain.
type scriptCanvas struct {
	vg.Canvas
	align vg.Length
}

func (c scriptCanvas) FillString(face font.Face, at vg.Point, line string) {
	at.X += c.align * (widthOf(line, face) - face.Width(line))
	runs(line, func(piece string, level symbols.Level) {
		// A viewer of SVG would drop the spaces at the ends, and stretch the rest.
		small, words := sized(face, level), strings.TrimSpace(piece)
		if words != "" {
			c.Canvas.FillString(small, at.Add(vg.Point{X: small.Width(piece[:strings.Index(piece, words)]), Y: scriptShift[level] * face.Font.Size}), words)
		}
		at.X += small.Width(piece)
	})
}

// fit makes one safe line of s, shortened to the room there is.
func fit(s string, style text.Style, room vg.Length) string { return shorten(typeset(s), style, room) }

// fitName shortens in the middle, since names often differ only in their ends.
func fitName(s string, style text.Style, room vg.Length) string {
	line := typeset(s)
	runes := []rune(line)
	if strings.ContainsAny(line, levelMarks) {
		return shorten(line, style, room)
	}
	for kept := min(len(runes)-1, longestLine); kept > 1 && style.Width(line) > room; kept-- {
		head := (kept + 2) / 3
		line = string(runes[:head]) + "…" + string(runes[len(runes)-kept+head:])
	}
	return line
}

const longestLine = 200

func shorten(line string, style text.Style, room vg.Length) string {
	runes := []rune(line)
	if len(runes) <= longestLine && style.Width(line) <= room {
		return line
	}
	runes = runes[:min(len(runes), longestLine)]
	for len(runes) > 1 && style.Width(string(runes)+"…") > room {
		runes = runes[:len(runes)-1]
	}
	return string(runes) + "…"
}

func fitLines(s string, style text.Style, room vg.Length) string {
	lines := strings.Split(s, "\n")
	for i := range lines {
		lines[i] = fit(lines[i], style, room)
	}
	return strings.Join(lines, "\n")
}

// wrap breaks s into a few safe lines that fit the room there is.
func wrap(s string, style text.Style, room vg.Length) string {
	const mostLines = 3
	lines := []string{""}
	for word := range strings.FieldsSeq(typeset(s)) {
		last := &lines[len(lines)-1]
		if longer := strings.TrimSpace(*last + " " + word); *last == "" || len(lines) == mostLines || style.Width(longer) <= room {
			*last = longer
		} else {
			lines = append(lines, word)
		}
	}
	for i := range lines {
		lines[i] = shorten(lines[i], style, room)
	}
	return strings.Join(lines, "\n")
}
