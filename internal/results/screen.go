package results

import (
	"strings"

	"github.com/mattn/go-runewidth"

	"github.com/fivenines/fivenines/internal/plaintext"
)

const (
	screenWidth = 80
	gutter      = 2
)

// An ink is an ANSI attribute.
type ink string

const (
	plain  ink = ""
	bold   ink = "1"
	red    ink = "1;31"
	green  ink = "32"
	yellow ink = "33"
)

// screen lays text out in screenWidth columns.
type screen struct {
	strings.Builder
	colour bool
}

type cell struct {
	text string
	ink  ink
}

// A strip is one column of a table, heading first.
type strip []cell

// widths counts ± and … as one column in every locale.
var widths = runewidth.Condition{StrictEmojiNeutral: true}

func (s strip) width() int {
	width := 0
	for _, c := range s {
		width = max(width, widths.StringWidth(c.text))
	}
	return width
}

// span returns the columns that the strips take side by side.
func span(strips ...strip) int {
	total := -gutter
	for _, s := range strips {
		total += s.width() + gutter
	}
	return total
}

func (s *screen) paint(c cell) string {
	if !s.colour || c.ink == plain {
		return c.text
	}
	return "\x1b[" + string(c.ink) + "m" + c.text + "\x1b[0m"
}

func (s *screen) table(strips ...strip) {
	width := make([]int, len(strips))
	for i, column := range strips {
		width[i] = column.width() + gutter
	}
	for row := range strips[0] {
		line := ""
		for i, column := range strips {
			line += s.paint(column[row]) + strings.Repeat(" ", width[i]-widths.StringWidth(column[row].text))
		}
		s.WriteString(strings.TrimRight(line, " ") + "\n")
	}
}

// paragraph wraps any text, indenting all lines but the first.
func (s *screen) paragraph(text string, colour ink) {
	const indent = "    "
	line := ""
	flush := func() {
		s.WriteString(s.paint(cell{strings.TrimRight(line, " "), colour}) + "\n")
		line = indent
	}
	for word := range strings.FieldsSeq(plaintext.Terminal(text)) {
		for piece := range strings.SplitSeq(widths.Wrap(word, screenWidth-len(indent)), "\n") {
			if widths.StringWidth(line+piece) > screenWidth {
				flush()
			}
			line += piece + " "
		}
	}
	flush()
}
