package spreadsheet

import (
	"bytes"
	"encoding/csv"
	"errors"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	textunicode "golang.org/x/text/encoding/unicode"
)

// decode takes text in whatever encoding a spreadsheet saved it.
func decode(data []byte) (string, error) {
	var err error
	zeros := [2]int{}
	for i, b := range data {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case bytes.HasPrefix(data, []byte("PK\x03\x04")), bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		return "", errors.New("this is a workbook; save the sheet as CSV")
	case bytes.HasPrefix(data, []byte("\xfe\xff")), zeros[0] > len(data)/4:
		data, err = textunicode.UTF16(textunicode.BigEndian, textunicode.UseBOM).NewDecoder().Bytes(data)
	case bytes.HasPrefix(data, []byte("\xff\xfe")), zeros[1] > len(data)/4:
		data, err = textunicode.UTF16(textunicode.LittleEndian, textunicode.UseBOM).NewDecoder().Bytes(data)
	case !utf8.Valid(data):
		data, err = charmap.Windows1252.NewDecoder().Bytes(data)
	}
	return strings.NewReplacer("\ufeff", "", "\r\n", "\n", "\r", "\n", "\u00a0", " ", "\u202f", " ", "−", "-", "–", "-").Replace(string(data)), err
}

// row is one line of the table that is not empty.
type row struct {
	line  int
	cells []string
}

func (r row) cell(column int) string {
	if column < len(r.cells) {
		return r.cells[column]
	}
	return ""
}

func split(text string, separator rune) (rows []row) {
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
		if line, _ := reader.FieldPos(0); strings.Join(cells, "") != "" {
			rows = append(rows, row{line, cells})
		}
	}
}

// findTable returns the header and the rows under it. The header is the line that,
// under some separator, names the most parameters.
func findTable(text string) (header row, rows []row) {
	best := 0
	for _, separator := range ";\t,|" {
		all := split(text, separator)
		for i, r := range all {
			named := 0
			for _, cell := range r.cells {
				if _, known := parameterOf(cell); known {
					named++
				}
			}
			if named > best {
				best, header, rows = named, r, all[i+1:]
			}
		}
	}
	return header, rows
}
