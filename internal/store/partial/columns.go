package partial

import (
	"fmt"
	"math"
	"reflect"
	"regexp"
	"strings"

	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/model"
)

// A column holds one field of every row.
type column struct {
	name    string
	isFloat bool     // float64, or else int64
	values  []uint64 // the bits of each value
}

// schema has one column, without values, for each field of model.Sums.
var schema = func() []column {
	var columns []column
	for field := range reflect.TypeFor[model.Sums]().Fields() {
		kind := field.Type.Kind()
		if kind != reflect.Int64 && kind != reflect.Float64 {
			panic("partial: model.Sums." + field.Name + " is neither int64 nor float64")
		}
		columns = append(columns, column{name: snakeCase(field.Name), isFloat: kind == reflect.Float64})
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

func toColumns(rows []shard.Row) []column {
	table := reflect.ValueOf(rows)
	columns := make([]column, len(schema))
	values := make([]uint64, len(schema)*len(rows))
	for i, c := range schema {
		c.values = values[i*len(rows):][:len(rows)]
		for row := range rows {
			if field := table.Index(row).Field(0).Field(i); c.isFloat {
				c.values[row] = math.Float64bits(field.Float())
			} else {
				c.values[row] = uint64(field.Int())
			}
		}
		columns[i] = c
	}
	return columns
}

func toRows(columns []column) []shard.Row {
	rows := make([]shard.Row, len(columns[0].values))
	table := reflect.ValueOf(rows)
	for i, c := range columns {
		for row, bits := range c.values {
			if field := table.Index(row).Field(0).Field(i); c.isFloat {
				field.SetFloat(math.Float64frombits(bits))
			} else {
				field.SetInt(int64(bits))
			}
		}
	}
	return rows
}

// checkFinite keeps out NaN and infinity, which would spoil every estimate of the point.
func checkFinite(columns []column) error {
	for _, c := range columns {
		for _, bits := range c.values {
			if x := math.Float64frombits(bits); c.isFloat && (math.IsNaN(x) || math.IsInf(x, 0)) {
				return fmt.Errorf("the sum %s is %v", c.name, x)
			}
		}
	}
	return nil
}
