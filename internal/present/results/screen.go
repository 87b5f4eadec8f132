package results

import (
	"slices"
	"strings"

	"github.com/fivenines/fivenines/internal/base/plaintext"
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

// screen collects tables and paragraphs, with or without colour.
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

func (s strip) width() int {
	width := 0
	for _, c := range s {
		width = max(width, plaintext.Width(c.text))
	}
	return width
}

// span returns the columns that the strips take side by side.
func span(strips ...strip) int {
	total := -plaintext.Gutter
	for _, s := range strips {
		total += s.width() + plaintext.Gutter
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
	rows := make([][]string, len(strips[0]))
	for _, column := range strips {
		for i, c := range column {
			rows[i] = append(rows[i], s.paint(c))
		}
	}
	s.WriteString(plaintext.Table(rows))
}

func (s *screen) paragraph(text string, colour ink) {
	for _, line := range plaintext.Wrap(text) {
		s.WriteString(s.paint(cell{line, colour}) + "\n")
	}
}

// panels prints as many value columns beside the keys as fit, and repeats the
// keys for the rest. Without keys, or with too many, it lists row by row.
func (s *screen) panels(keys, values []strip) {
	room := plaintext.ScreenWidth - span(keys...) - plaintext.Gutter
	if len(keys) == 0 || slices.ContainsFunc(values, func(v strip) bool { return v.width() > room }) {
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

func (s *screen) records(keys, values []strip) {
	for row := 1; row < len(values[0]); row++ {
		s.WriteString("\n")
		var settings []string
		for _, key := range keys {
			settings = append(settings, key[0].text+"="+key[row].text)
		}
		if settings != nil {
			s.paragraph(strings.Join(settings, " "), bold)
		}
		var names, cells strip
		for _, column := range values {
			if column[row].text != "" {
				names, cells = append(names, cell{text: column[0].text}), append(cells, column[row])
			}
		}
		s.table(names, cells)
	}
}
