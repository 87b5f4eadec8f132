package figure

import (
	"image/color"
	"strings"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/fivenines/fivenines/internal/base/plaintext"
)

// raise starts an exponent in a tick label. As a control character it cannot
// come from users' text, which fit escapes.
const raise = "\x01"

const exponentSize = 0.75

func lettering(size vg.Length, x text.XAlignment, y text.YAlignment) text.Style {
	return text.Style{
		Color: color.Black, Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: size},
		XAlign: x, YAlign: y, Handler: exponents{text.Plain{Fonts: font.DefaultCache}},
	}
}

// exponents is plain text in which what follows [raise] is a superscript.
type exponents struct{ text.Plain }

func (h exponents) Box(line string, f font.Font) (width, height, depth vg.Length) {
	base, exponent, _ := strings.Cut(line, raise)
	width, height, depth = h.Plain.Box(base, f)
	f.Size *= exponentSize
	more, _, _ := h.Plain.Box(exponent, f)
	return width + more, height, depth
}

func (h exponents) Draw(c vg.Canvas, line string, style text.Style, at vg.Point) {
	base, exponent, raised := strings.Cut(line, raise)
	if !raised {
		h.Plain.Draw(c, line, style, at)
		return
	}
	at.X += vg.Length(style.XAlign) * style.Width(line)
	style.XAlign = draw.XLeft
	h.Plain.Draw(c, base, style, at)
	size := style.Font.Size
	at.X += style.Width(base)
	at.Y += 0.4*size + vg.Length(style.YAlign)*style.Height(base)
	style.Font.Size, style.YAlign = size*exponentSize, draw.YBottom
	h.Plain.Draw(c, exponent, style, at)
}

// fit makes one safe line of s, shortened to the room there is.
func fit(s string, style text.Style, room vg.Length) string {
	const longest = 200
	runes := []rune(plaintext.Terminal(s))
	if len(runes) <= longest && style.Width(string(runes)) <= room {
		return string(runes)
	}
	runes = runes[:min(len(runes), longest)]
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
	for word := range strings.FieldsSeq(plaintext.Terminal(s)) {
		last := &lines[len(lines)-1]
		if longer := strings.TrimSpace(*last + " " + word); *last == "" || len(lines) == mostLines || style.Width(longer) <= room {
			*last = longer
		} else {
			lines = append(lines, word)
		}
	}
	return fitLines(strings.Join(lines, "\n"), style, room)
}
