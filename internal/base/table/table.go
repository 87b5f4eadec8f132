// Package table reads tables as spreadsheets, R, pandas and scripts save them. It guesses
// nothing that could change a number.
package table

import (
	"encoding/csv"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/fivenines/fivenines/internal/base/lazy"
)

// Table is a header and the rows under it.
type Table struct {
	Header Row
	Rows   []Row
	// Commented are the rows that a "# " turns into comments.
	Commented []Row
}

// Row is one line that is not empty.
type Row struct {
	Line  int
	Cells []string

	quoted bool // its first cell is
}

var noValue = lazy.Regexp(`(?i)^(na|nan|n/a|#n/a|<na>|nat|null|nil|none|missing|\\n|-+|—|\.)$`)

// Cell is empty for every spelling of an empty cell.
func (r Row) Cell(column int) string {
	if column >= len(r.Cells) || noValue().MatchString(r.Cells[column]) {
		return ""
	}
	return r.Cells[column]
}

// ErrNoHeader is returned for a file without a known heading that has rows under it.
var ErrNoHeader = errors.New("there is no header with rows under it")

// Read takes as the header the line that, under some separator, has the most known headings.
func Read(data []byte, known func(heading string) bool) (t Table, err error) {
	text, err := decode(data)
	if err != nil {
		return t, err
	}
	best, above := 0.0, Row{}
	for _, separator := range ";\t,| " {
		all, comments := split(text, separator)
		for i, r := range all {
			if score := headerScore(r, all[i+1:], known, separator); score > best {
				best, t, above = score, Table{Header: r, Rows: all[i+1:]}, all[max(i-1, 0)]
				t.Commented = slices.DeleteFunc(slices.Clone(comments), func(c Row) bool { return c.Line < r.Line || len(c.Cells) != len(r.Cells) })
				t.addRowNames(separator)
			}
		}
	}
	if t.Rows = slices.DeleteFunc(t.Rows, func(r Row) bool { return slices.Equal(r.Cells, t.Header.Cells) }); len(t.Rows) == 0 {
		return t, ErrNoHeader
	}
	if at := slices.IndexFunc(above.Cells, bareUnit().MatchString); at >= 0 && above.Line < t.Header.Line {
		return t, fmt.Errorf("line %d: %q seems to be a unit. Put it in its column's heading, as in \"BLER (%%)\", or delete it", above.Line, above.Cells[at])
	}
	return t, nil
}

// headerScore takes spaces for separators only where the next row has as many words, since titles have words too.
func headerScore(r Row, below []Row, known func(string) bool, separator rune) (score float64) {
	if separator == ' ' && (len(below) == 0 || len(r.Cells) < 2 || len(below[0].Cells) < len(r.Cells) || len(below[0].Cells) > len(r.Cells)+1) {
		return 0
	}
	for _, cell := range r.Cells {
		if known(cell) {
			score++
		}
	}
	if score > 0 && len(r.Cells) > 1 { // as in a header whose first cell is empty
		score += 0.5
	}
	return score
}

// addRowNames gives a heading to the names that R's write.table quotes, and to the numbers by which
// it and pandas count the rows. Between commas, a cell too many may be half of a number.
func (t *Table) addRowNames(separator rune) {
	width := len(t.Header.Cells)
	if separator == ',' || slices.ContainsFunc(t.Rows, func(r Row) bool { return len(r.Cells) != width+1 }) ||
		!slices.ContainsFunc(t.Rows, func(r Row) bool { return r.Cells[width] != "" }) {
		return
	}
	if t.Counts(0) || t.Header.quoted && !slices.ContainsFunc(t.Rows, func(r Row) bool { return !r.quoted }) {
		t.Header.Cells = append([]string{""}, t.Header.Cells...)
	}
}

// Counts reports whether a column only counts the rows, from 0 or from 1.
func (t Table) Counts(column int) bool {
	from := 1
	if len(t.Rows) > 0 && t.Rows[0].Cell(column) == "0" {
		from = 0
	}
	for i, r := range t.Rows {
		if r.Cell(column) != strconv.Itoa(from+i) {
			return false
		}
	}
	return true
}

// split keeps a comment in the first line, where NumPy puts the header.
func split(text string, separator rune) (rows, comments []Row) {
	reader, lines := csv.NewReader(strings.NewReader(text)), strings.Split(text, "\n")
	reader.Comma, reader.FieldsPerRecord, reader.LazyQuotes, reader.TrimLeadingSpace = separator, -1, true, separator != '\t'
	for {
		cells, err := reader.Read()
		if err != nil { // with lazy quotes and any number of fields, only the end
			return rows, comments
		}
		for i := range cells {
			cells[i] = strings.TrimSpace(cells[i])
		}
		line, _ := reader.FieldPos(0)
		r, isComment := Row{line, cells, strings.HasPrefix(lines[line-1], `"`)}, strings.HasPrefix(lines[line-1], "# ")
		if isComment && separator == ' ' {
			r.Cells = cells[1:]
		}
		switch {
		case strings.Join(r.Cells, "") == "":
		case isComment && rows != nil:
			comments = append(comments, r)
		default:
			rows = append(rows, r)
		}
	}
}

// CheckWidth refuses a row that has more cells than the header.
func (t Table) CheckWidth() error {
	for _, r := range t.Rows {
		if len(r.Cells) > len(t.Header.Cells) && strings.Join(r.Cells[len(t.Header.Cells):], "") != "" {
			return fmt.Errorf("line %d has more cells than the header. A decimal comma needs semicolons between the cells, or quotes, "+
				"and the names of rows need a heading", r.Line)
		}
	}
	return nil
}
