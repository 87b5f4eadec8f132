package main

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/mattn/go-runewidth"

	"github.com/fivenines/fivenines/internal/plaintext"
)

const screenColumns = 80

// printTable prints rows under their heading, the first row. If they would not
// fit the screen, each becomes a line of name=value.
func printTable(w io.Writer, rows [][]string) {
	var aligned strings.Builder
	table := tabwriter.NewWriter(&aligned, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		cells := make([]string, len(row))
		for i, text := range row {
			cells[i] = plaintext.Terminal(text)
		}
		fmt.Fprintln(table, strings.Join(cells, "\t"))
	}
	table.Flush()
	tooWide := func(line string) bool { return runewidth.StringWidth(line) > screenColumns }
	if !slices.ContainsFunc(strings.Split(aligned.String(), "\n"), tooWide) {
		fmt.Fprint(w, aligned.String())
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
	const indent = "    "
	line := ""
	for word := range strings.FieldsSeq(plaintext.Terminal(text)) {
		word = runewidth.Truncate(word, screenColumns-len(indent), "...")
		if runewidth.StringWidth(line+word) > screenColumns {
			fmt.Fprintln(w, strings.TrimRight(line, " "))
			line = indent
		}
		line += word + " "
	}
	fmt.Fprintln(w, strings.TrimRight(line, " "))
}
