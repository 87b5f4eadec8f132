package results

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/parquet-go/parquet-go"

	"github.com/fivenines/fivenines/internal/point/parameter"
	"github.com/fivenines/fivenines/internal/store/columns"
)

const rowsPerGroup = 1 << 16

// writeParquet gives the same bytes for the same table on every machine, which the
// library's writer does not: it groups short runs differently with and without AVX2.
func (t table) writeParquet(w io.Writer) error {
	kinds := map[parquet.Kind]columns.Kind{parquet.Int64: columns.Integer, parquet.Double: columns.Float, parquet.ByteArray: columns.Text}
	pending := make([]columns.Column, len(t.columns))
	for i, c := range t.columns {
		pending[i] = columns.Column{Name: c.name, Kind: kinds[c.kind], Repeats: !c.varied, Present: []bool{}}
	}
	var groups []columns.Group
	data, written := []byte(columns.Magic), 0
	endGroup := func() error {
		var group columns.Group
		start := len(data)
		data, group = columns.AppendGroup(data, pending)
		group.Offset = int64(written + start)
		for i, c := range pending {
			pending[i].Bits, pending[i].Texts, pending[i].Present = c.Bits[:0], c.Texts[:0], c.Present[:0]
		}
		n, err := w.Write(data)
		groups, data, written = append(groups, group), data[:0], written+n
		return err
	}
	for row := range t.rows {
		if pending[0].Len() == rowsPerGroup {
			if err := endGroup(); err != nil {
				return err
			}
		}
		for i, v := range row {
			appendValue(&pending[i], v)
		}
	}
	if pending[0].Len() > 0 {
		if err := endGroup(); err != nil {
			return err
		}
	}
	footer, err := columns.Footer(pending, groups)
	_, writeErr := w.Write(append(data, footer...))
	return cmp.Or(err, writeErr)
}

func appendValue(c *columns.Column, v parquet.Value) {
	c.Present = append(c.Present, !v.IsNull())
	switch last := len(c.Texts) - 1; {
	case v.IsNull():
	case c.Kind != columns.Text:
		c.Bits = append(c.Bits, v.Uint64())
	case last >= 0 && c.Texts[last] == string(v.ByteArray()): // spares a copy
		c.Texts = append(c.Texts, c.Texts[last])
	default:
		c.Texts = append(c.Texts, string(v.ByteArray()))
	}
}

// record is one stored row. A column that the file lacks reads as null, so
// that a release with more parameters opens older folders.
type record struct {
	index    map[string]int
	settings []string // the columns of policies' settings
	row      parquet.Row
}

func (r record) value(name string) parquet.Value {
	if i, ok := r.index[name]; ok {
		return r.row[i]
	}
	return parquet.NullValue()
}

// newer reads one of the columns that follow the settings, by its own name.
func (r record) newer(name string) parquet.Value { return r.value(parameter.Aside + name) }

func (r record) text(name string) string { return string(r.value(name).ByteArray()) }

func (r record) number(name string) *float64 {
	if v := r.value(name); !v.IsNull() {
		return new(v.Double())
	}
	return nil
}

// readParquet calls each for every row of a file with the given columns.
func readParquet(path string, known []column, each func(record) error) (err error) {
	f, err := os.Open(path)
	if err != nil {
		return err
	}
	defer f.Close()
	defer func() {
		if cause := recover(); cause != nil { // parquet-go panics on some damaged files
			err = fmt.Errorf("%v", cause)
		}
		if err != nil {
			err = fmt.Errorf("%s is damaged (%w); running the campaign again rebuilds it from the partials", path, err)
		}
	}()
	info, err := f.Stat()
	if err != nil {
		return err
	}
	file, err := parquet.OpenFile(f, info.Size())
	if err != nil {
		return err
	}
	layout, err := columnLayout(file.Schema(), known)
	if err != nil {
		return err
	}
	reader := parquet.NewReader(file)
	defer reader.Close()
	rows := make([]parquet.Row, 256)
	for {
		n, err := reader.ReadRows(rows)
		for _, row := range rows[:n] {
			layout.row = row
			if err := each(layout); err != nil {
				return err
			}
		}
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
	}
}

// columnLayout takes every other column of numbers for a policy's setting, up to the label.
// That is the first of the newer columns.
func columnLayout(schema *parquet.Schema, known []column) (record, error) {
	r := record{index: map[string]int{}}
	isLabel := func(name string, kind parquet.Kind) bool {
		return strings.TrimPrefix(name, parameter.Aside) == parameter.Label.Name && kind == parquet.ByteArray
	}
	mayLack := parameterColumns(slices.Concat(firstParameters, laterParameters))
	for _, c := range known[:slices.IndexFunc(known, func(c column) bool { return isLabel(c.name, c.kind) })] {
		leaf, found := schema.Lookup(c.name)
		switch {
		case found && leaf.Node.Type().Kind() == c.kind:
			r.index[c.name] = leaf.ColumnIndex
		case found || !slices.Contains(mayLack, c):
			return r, fmt.Errorf("it has no column %s of type %s", c.name, c.kind)
		}
	}
	newer := false
	for _, field := range schema.Fields() {
		name := field.Name()
		leaf, _ := schema.Lookup(name)
		if _, has := r.index[name]; has || !field.Leaf() {
			continue
		}
		if newer = newer || isLabel(name, field.Type().Kind()); newer {
			r.index[parameter.Aside+strings.TrimPrefix(name, parameter.Aside)] = leaf.ColumnIndex
		} else if field.Type().Kind() == parquet.Double {
			r.index[name], r.settings = leaf.ColumnIndex, append(r.settings, name)
		}
	}
	return r, nil
}
