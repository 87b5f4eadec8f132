// Package table reads tables as spreadsheets, R, pandas and scripts save them. It guesses
// nothing that could change a number.
package table

import (
	"encoding/csv"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Table is a header and the rows under it.
type Table struct {
	Header Row
	Rows   []Row
}

// Row is one line that is not empty.
type Row struct {
	Line  int
	Cells []string
}

var noValue = regexp.MustCompile(`(?i)^(na|nan|n/a|#n/a|<na>|nat|null|nil|none|missing|\\n|-+|—|\.)$`)

// Cell is empty for every spelling of an empty cell.
func (r Row) Cell(column int) string {
	if column >= len(r.Cells) || noValue.MatchString(r.Cells[column]) {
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
	best := 0.0
	for _, separator := range ";\t,| " {
		all := split(text, separator)
		for i, r := range all {
			if score := headerScore(r, all[i+1:], known, separator); score > best {
				best, t = score, Table{r, all[i+1:]}
				t.addRowNames(separator)
			}
		}
	}
	if t.Rows = slices.DeleteFunc(t.Rows, func(r Row) bool { return slices.Equal(r.Cells, t.Header.Cells) }); len(t.Rows) == 0 {
		return t, ErrNoHeader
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

// addRowNames gives a heading to the row numbers that R's write.table leaves without one.
func (t *Table) addRowNames(separator rune) {
	for i, r := range t.Rows {
		if separator == ',' || len(r.Cells) != len(t.Header.Cells)+1 || r.Cells[0] != strconv.Itoa(i+1) {
			return
		}
	}
	t.Header.Cells = append([]string{""}, t.Header.Cells...)
}

func split(text string, separator rune) (rows []Row) {
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.FieldsPerRecord, reader.LazyQuotes, reader.TrimLeadingSpace = separator, -1, true, separator != '\t'
	for {
		cells, err := reader.Read()
		if err != nil { // with lazy quotes and any number of fields, only the end
			return rows
		}
		for i := range cells {
			cells[i] = strings.TrimSpace(cells[i])
		}
		if line, _ := reader.FieldPos(0); strings.Join(cells, "") != "" && (!strings.HasPrefix(cells[0], "# ") || rows == nil) {
			rows = append(rows, Row{line, cells})
		}
	}
}

// CheckWidth refuses a row that has more cells than the header.
func (t Table) CheckWidth() error {
	for _, r := range t.Rows {
		if len(r.Cells) > len(t.Header.Cells) && strings.Join(r.Cells[len(t.Header.Cells):], "") != "" {
			return fmt.Errorf("line %d has more cells than the header. A decimal comma needs semicolons between the cells, or quotes", r.Line)
		}
	}
	return nil
}
