package cli

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/fivenines/fivenines/internal/base/plaintext"
)

// printTable prints rows under their heading, the first row. If they would not
// fit the screen, each becomes a line of name=value.
func printTable(w io.Writer, rows [][]string) {
	escaped := make([][]string, len(rows))
	for i, row := range rows {
		for _, text := range row {
			escaped[i] = append(escaped[i], plaintext.Terminal(text))
		}
	}
	aligned := plaintext.Table(escaped)
	tooWide := func(line string) bool { return plaintext.Width(line) > plaintext.ScreenWidth }
	if !slices.ContainsFunc(strings.Split(aligned, "\n"), tooWide) {
		fmt.Fprint(w, aligned)
		return
	}
	for _, row := range rows[1:] {
		settings := make([]string, len(row))
		for i, text := range row {
			settings[i] = rows[0][i] + "=" + text
		}
		printWrapped(w, strings.Join(settings, " "))
	}
}

// printWrapped prints any text within the screen, indenting all lines but the first.
func printWrapped(w io.Writer, text string) {
	fmt.Fprintln(w, strings.Join(plaintext.Wrap(text), "\n"))
}
