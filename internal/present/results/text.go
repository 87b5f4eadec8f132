package results

import (
	"bufio"
	"encoding/csv"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"

	"github.com/parquet-go/parquet-go"

	"github.com/fivenines/fivenines/internal/base/lazy"
	"github.com/fivenines/fivenines/internal/base/plaintext"
)

// writeCSV writes nulls as empty fields.
func (t table) writeCSV(w io.Writer) error {
	return t.writeFields(csv.NewWriter(w), newCellFormatter(len(t.columns), "", csvText))
}

// writeExcel writes the CSV that Excel expects where the decimal mark is a comma.
func (t table) writeExcel(w io.Writer) error {
	const saysUTF8 = "\ufeff"
	if _, err := io.WriteString(w, saysUTF8); err != nil {
		return err
	}
	out, cells := csv.NewWriter(w), newCellFormatter(len(t.columns), "", excelText)
	out.Comma, out.UseCRLF, cells.decimalMark = ';', true, ","
	return t.writeFields(out, cells)
}

// guessable matches harmless text that Excel might take for a number or a date.
var guessable = lazy.Regexp(`^(?:[0-9a-f]{16}|\d[\w .,:/%+-]{0,250}|[A-Za-z]{3,9}[ .-]?\d{1,4})$`)

// excelText writes such text as a constant, the one form that Excel leaves as it is.
func excelText(s string) string {
	if guessable().MatchString(s) {
		return `="` + s + `"`
	}
	return csvText(s)
}

func (t table) writeFields(out *csv.Writer, cells *cellFormatter) error {
	fields := make([]string, len(t.columns))
	for i, c := range t.columns {
		fields[i] = c.name
	}
	if err := out.Write(fields); err != nil {
		return err
	}
	for row := range t.rows {
		if err := out.Write(cells.format(row)); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}

// csvText keeps a spreadsheet from taking text for a formula.
func csvText(s string) string {
	s = plaintext.Terminal(s)
	if strings.IndexAny(strings.TrimSpace(s), "=+-@＝＋－＠") == 0 {
		return "'" + s
	}
	return s
}

// writeJSON writes one array of objects, a row to a line, keys in column order.
func (t table) writeJSON(w io.Writer) error {
	out := bufio.NewWriter(w)
	cells := newCellFormatter(len(t.columns), "null", jsonText)
	line, separator := []byte("["), "\n"
	for row := range t.rows {
		line = append(append(line, separator...), '{')
		for i, cell := range cells.format(row) {
			line = append(append(append(line, '"'), t.columns[i].name...), `":`...)
			line = append(append(line, cell...), ',')
		}
		line[len(line)-1] = '}'
		if _, err := out.Write(line); err != nil {
			return err
		}
		line, separator = line[:0], ",\n"
	}
	if _, err := out.Write(append(line, "\n]\n"...)); err != nil {
		return err
	}
	return out.Flush()
}

// jsonText quotes s. Unlike encoding/json it escapes every character that does
// not print, since the output may go to a terminal.
func jsonText(s string) string {
	quoted := []byte{'"'}
	for _, r := range s {
		if unicode.IsPrint(r) && r != '"' && r != '\\' {
			quoted = append(quoted, string(r)...)
			continue
		}
		for _, unit := range utf16.AppendRune(nil, r) {
			quoted = fmt.Appendf(quoted, `\u%04x`, unit)
		}
	}
	return string(append(quoted, '"'))
}

// cellFormatter turns rows into text. Most cells repeat the one above, so it
// formats only those that changed.
type cellFormatter struct {
	above       parquet.Row
	cells       []string
	null        string
	quote       func(string) string
	decimalMark string
}

func newCellFormatter(columns int, null string, quote func(string) string) *cellFormatter {
	return &cellFormatter{make(parquet.Row, columns), make([]string, columns), null, quote, "."}
}

func (f *cellFormatter) format(row parquet.Row) []string {
	for i, v := range row {
		switch {
		case v.IsNull():
			f.cells[i] = f.null
		case parquet.Equal(v, f.above[i]):
		case v.Kind() == parquet.Double:
			f.cells[i] = strings.Replace(strconv.FormatFloat(v.Double(), 'g', -1, 64), ".", f.decimalMark, 1)
		case v.Kind() == parquet.Int64:
			f.cells[i] = strconv.FormatInt(v.Int64(), 10)
		default:
			f.cells[i] = f.quote(string(v.ByteArray()))
		}
		f.above[i] = v
	}
	return f.cells
}
