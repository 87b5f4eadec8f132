package results

import (
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/parquet-go/parquet-go"
)

const rowsPerGroup = 1 << 16

// writeParquet gives the same bytes for the same table on every machine. It
// does not compress, because the compressors' assembly and portable versions
// give different bytes; dictionaries remove most of the repetition.
func (t table) writeParquet(w io.Writer) error {
	writer := parquet.NewWriter(w, t.schema(),
		parquet.CreatedBy("fivenines", "1", "results"),
		parquet.Compression(&parquet.Uncompressed),
		parquet.DataPageVersion(1),
		parquet.MaxRowsPerRowGroup(rowsPerGroup))
	const batchRows = 64 // the bytes depend on it
	batch := make([]parquet.Row, batchRows)
	n := 0
	for row := range t.rows {
		batch[n] = batch[n][:0]
		for i, v := range row {
			defined := 1
			if v.IsNull() {
				defined = 0
			}
			batch[n] = append(batch[n], v.Level(0, defined, i))
		}
		if n++; n == batchRows {
			if _, err := writer.WriteRows(batch); err != nil {
				return err
			}
			n = 0
		}
	}
	if _, err := writer.WriteRows(batch[:n]); err != nil {
		return err
	}
	return writer.Close()
}

func (t table) schema() *parquet.Schema {
	group := orderedGroup{Group: parquet.Group{}}
	for _, c := range t.columns {
		node := parquet.String()
		switch c.kind {
		case parquet.Int64:
			node = parquet.Leaf(parquet.Int64Type)
		case parquet.Double:
			node = parquet.Leaf(parquet.DoubleType)
		}
		if c.varied {
			node = parquet.Encoded(node, &parquet.Plain)
		} else {
			node = parquet.Encoded(node, &parquet.RLEDictionary)
		}
		group.Group[c.name] = parquet.Optional(node)
		group.fields = append(group.fields, parquet.Group{c.name: group.Group[c.name]}.Fields()...)
	}
	return parquet.NewSchema("results", group)
}

// orderedGroup keeps its columns in order, where a parquet.Group sorts them.
type orderedGroup struct {
	parquet.Group
	fields []parquet.Field
}

func (g orderedGroup) Fields() []parquet.Field { return g.fields }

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

func (r record) text(name string) string { return string(r.value(name).ByteArray()) }

func (r record) number(name string) *float64 {
	if v := r.value(name); !v.IsNull() {
		return new(v.Double())
	}
	return nil
}

// readParquet calls each for every row of a file with the given columns.
func readParquet(path string, columns []column, each func(record) error) (err error) {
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
	layout, err := columnLayout(file.Schema(), columns)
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

// columnLayout takes every other column of numbers for a policy's setting.
func columnLayout(schema *parquet.Schema, columns []column) (record, error) {
	r := record{index: map[string]int{}}
	mayLack := parameterColumns(slices.Concat(firstParameters, laterParameters))
	for _, c := range columns {
		leaf, found := schema.Lookup(c.name)
		switch {
		case found && leaf.Node.Type().Kind() == c.kind:
			r.index[c.name] = leaf.ColumnIndex
		case found || !slices.Contains(mayLack, c):
			return r, fmt.Errorf("it has no column %s of type %s", c.name, c.kind)
		}
	}
	for _, field := range schema.Fields() {
		leaf, _ := schema.Lookup(field.Name())
		if _, known := r.index[field.Name()]; !known && field.Leaf() && field.Type().Kind() == parquet.Double {
			r.index[field.Name()], r.settings = leaf.ColumnIndex, append(r.settings, field.Name())
		}
	}
	return r, nil
}
