package plaintext

import (
	"regexp"
	"strings"

	"github.com/mattn/go-runewidth"
)

// The screen's width, and the space between a table's columns.
const (
	ScreenWidth = 80
	Gutter      = 2
)

var (
	widths     = runewidth.Condition{StrictEmojiNeutral: true} // ± and … are one column in every locale
	colourCode = regexp.MustCompile("\x1b\\[[0-9;]*m")
)

// Width returns the columns that s takes on a screen. Colour codes take none.
func Width(s string) int {
	if strings.Contains(s, "\x1b") {
		s = colourCode.ReplaceAllString(s, "")
	}
	return widths.StringWidth(s)
}

// Wrap escapes any text and breaks it into lines that fit the screen, all but
// the first indented.
func Wrap(text string) (lines []string) {
	const indent = "    "
	line := ""
	for word := range strings.FieldsSeq(Terminal(text)) {
		for piece := range strings.SplitSeq(widths.Wrap(word, ScreenWidth-len(indent)), "\n") {
			if Width(line+piece) > ScreenWidth {
				lines, line = append(lines, strings.TrimRight(line, " ")), indent
			}
			line += piece + " "
		}
	}
	return append(lines, strings.TrimRight(line, " "))
}

// Table aligns rows of equal length, a line for each. It escapes nothing, so
// cells may have colour.
func Table(rows [][]string) string {
	width := make([]int, len(rows[0]))
	for _, row := range rows {
		for i, cell := range row {
			width[i] = max(width[i], Width(cell)+Gutter)
		}
	}
	var table strings.Builder
	for _, row := range rows {
		line := ""
		for i, cell := range row {
			line += cell + strings.Repeat(" ", width[i]-Width(cell))
		}
		table.WriteString(strings.TrimRight(line, " ") + "\n")
	}
	return table.String()
}
