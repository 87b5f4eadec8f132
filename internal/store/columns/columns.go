// Package columns turns a shard's rows into named columns, and those into Parquet.
// The Parquet is laid out here because the bytes of a general writer change with
// its version, its buffer sizes and the processor.
package columns

import (
	"errors"
	"fmt"
	"math"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/model"
)

// Kind is the type of a column's values.
type Kind byte

// The kinds of column. Their numbers are stored, and never change.
const (
	Integer  Kind = iota // in Column.Bits
	Float                // in Column.Bits
	Unsigned             // in Column.Bits
	Blob                 // in Column.Texts
	Text                 // in Column.Texts
)

// Column holds one field of every row.
type Column struct {
	Name    string
	Kind    Kind
	Bits    []uint64
	Texts   []string
	Repeats bool // its values do, so it is written with a dictionary
	// Present says which rows have a value, in a column that allows nulls. Bits or
	// Texts then hold only those values.
	Present []bool
}

// DetailsName names the column of [model.Details].
const DetailsName = "details"

// ErrSchema is returned for columns that are not a shard's.
var ErrSchema = errors.New("the partial has other columns or rows than this shard's")

// Len is the number of rows.
func (c Column) Len() int { return max(len(c.Bits)+len(c.Texts), len(c.Present)) }

// sums has one column, without values, for each field of model.Sums.
var sums = func() []Column {
	var columns []Column
	for field := range reflect.TypeFor[model.Sums]().Fields() {
		kind, known := map[reflect.Kind]Kind{reflect.Int64: Integer, reflect.Float64: Float}[field.Type.Kind()]
		if !known {
			panic("columns: model.Sums." + field.Name + " is neither int64 nor float64")
		}
		columns = append(columns, Column{Name: snakeCase(field.Name), Kind: kind})
	}
	return columns
}()

var (
	wordStart  = regexp.MustCompile(`([a-z0-9])([A-Z])`)
	acronymEnd = regexp.MustCompile(`([A-Z])([A-Z][a-z])`)
)

func snakeCase(name string) string {
	name = acronymEnd.ReplaceAllString(name, "${1}_$2")
	return strings.ToLower(wordStart.ReplaceAllString(name, "${1}_$2"))
}

// FromRows returns a column for each field of [model.Sums], and last the details.
func FromRows(rows []shard.Row) []Column {
	columns := append(make([]Column, 0, len(sums)+1), sums...)
	bits, details := make([]uint64, len(sums)*len(rows)), make([]string, len(rows))
	for i := range columns {
		columns[i].Bits = bits[i*len(rows):][:len(rows):len(rows)]
	}
	for row := range rows {
		fields := reflect.ValueOf(&rows[row].Sums).Elem()
		for i, c := range columns {
			if c.Kind == Float {
				c.Bits[row] = math.Float64bits(fields.Field(i).Float())
			} else {
				c.Bits[row] = uint64(fields.Field(i).Int())
			}
		}
		details[row] = encodeDetails(rows[row].Details)
	}
	return append(columns, Column{Name: DetailsName, Kind: Blob, Texts: details})
}

// ToRows reads columns of one length by their names, and passes over those that it
// does not know. It keeps out NaN and infinity, which would spoil every estimate.
func ToRows(columns []Column) ([]shard.Row, error) {
	if len(columns) == 0 {
		return nil, ErrSchema
	}
	rows := make([]shard.Row, columns[0].Len())
	table := reflect.ValueOf(rows)
	for field, wanted := range sums {
		c, found := named(columns, wanted.Name, field)
		if !found || c.Kind != wanted.Kind {
			return nil, fmt.Errorf("%w: it lacks %s", ErrSchema, wanted.Name)
		}
		for row, bits := range c.Bits {
			switch value, x := table.Index(row).Field(0).Field(field), math.Float64frombits(bits); {
			case c.Kind == Integer:
				value.SetInt(int64(bits))
			case !finite(x):
				return nil, fmt.Errorf("the sum %s is %v", c.Name, x)
			default:
				value.SetFloat(x)
			}
		}
	}
	details, _ := named(columns, DetailsName, len(sums))
	for row, blob := range details.Texts {
		var err error
		if rows[row].Details, err = decodeDetails(blob); err != nil {
			return nil, err
		}
	}
	return rows, nil
}

func named(columns []Column, name string, likely int) (Column, bool) {
	if likely >= len(columns) || columns[likely].Name != name {
		if likely = slices.IndexFunc(columns, func(c Column) bool { return c.Name == name }); likely < 0 {
			return Column{}, false
		}
	}
	return columns[likely], true
}

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }
