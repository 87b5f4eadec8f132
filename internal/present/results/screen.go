package results

import (
	"slices"
	"strings"

	"github.com/fivenines/fivenines/internal/base/plaintext"
)

// Ink is how a cell stands out.
type Ink string

// The inks.
const (
	Plain  Ink = ""
	Bold   Ink = "bold"
	Red    Ink = "red"
	Green  Ink = "green"
	Yellow Ink = "yellow"
)

var ansi = map[Ink]string{Bold: "1", Red: "1;31", Green: "32", Yellow: "33"}

// screen collects tables and paragraphs, with or without colour.
type screen struct {
	strings.Builder
	colour bool
	tables int // in LaTeX, so far
}

func (s Strip) width() int {
	width := 0
	for _, c := range s {
		width = max(width, plaintext.Width(c.Text))
	}
	return width
}

// span returns the columns that the strips take side by side.
func span(strips ...Strip) int {
	total := -plaintext.Gutter
	for _, s := range strips {
		total += s.width() + plaintext.Gutter
	}
	return total
}

func (s *screen) paint(c Cell) string {
	if !s.colour || c.Ink == Plain {
		return c.Text
	}
	return "\x1b[" + ansi[c.Ink] + "m" + c.Text + "\x1b[0m"
}

func (s *screen) table(strips ...Strip) {
	rows := make([][]string, len(strips[0]))
	for _, column := range strips {
		for i, c := range column {
			rows[i] = append(rows[i], s.paint(c))
		}
	}
	s.WriteString(plaintext.Table(rows))
}

func (s *screen) paragraph(text string, colour Ink) {
	for _, line := range plaintext.Wrap(text) {
		s.WriteString(s.paint(Cell{Text: line, Ink: colour}) + "\n")
	}
}

// panels prints as many value columns beside the keys as fit, and repeats the
// keys for the rest. Without keys, or with too many, it lists row by row.
func (s *screen) panels(keys, values []Strip) {
	room := plaintext.ScreenWidth - span(keys...) - plaintext.Gutter
	if len(keys) == 0 || slices.ContainsFunc(values, func(v Strip) bool { return v.width() > room }) {
		s.records(keys, values)
		return
	}
	for len(values) > 0 {
		n := 1
		for n < len(values) && span(values[:n+1]...) <= room {
			n++
		}
		s.WriteString("\n")
		s.table(slices.Concat(keys, values[:n])...)
		values = values[n:]
	}
}

func (s *screen) records(keys, values []Strip) {
	for row := 1; row < len(values[0]); row++ {
		s.WriteString("\n")
		var settings []string
		for _, key := range keys {
			settings = append(settings, key[0].Text+"="+key[row].Text)
		}
		if settings != nil {
			s.paragraph(strings.Join(settings, " "), Bold)
		}
		var names, cells Strip
		for _, column := range values {
			if column[row].Text != "" {
				names, cells = append(names, Cell{Text: column[0].Text}), append(cells, column[row])
			}
		}
		s.table(names, cells)
	}
}
