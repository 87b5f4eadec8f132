// Package results stores, reads and prints what a campaign found. docs/results.md
// describes its tables.
package results

import (
	"iter"
	"math"

	"github.com/parquet-go/parquet-go"
)

// table is what Parquet, CSV and JSON all write, so that they cannot differ.
type table struct {
	columns []column
	rows    iter.Seq[parquet.Row] // a row is valid until the next is asked for
}

type column struct {
	name string
	kind parquet.Kind // ByteArray, Int64 or Double
	// varied marks values that seldom repeat, which a dictionary would only slow.
	varied bool
}

func textColumn(name string) column    { return column{name: name, kind: parquet.ByteArray} }
func integerColumn(name string) column { return column{name: name, kind: parquet.Int64} }
func realColumn(name string) column    { return column{name: name, kind: parquet.Double} }
func variedColumn(name string) column  { return column{name: name, kind: parquet.Double, varied: true} }

func text(s string) parquet.Value {
	if s == "" {
		return parquet.NullValue()
	}
	return parquet.ByteArrayValue([]byte(s))
}

func number(x *float64) parquet.Value {
	switch {
	case x == nil || math.IsNaN(*x) || math.IsInf(*x, 0):
		return parquet.NullValue()
	case *x == 0:
		return parquet.DoubleValue(0) // and never −0
	}
	return parquet.DoubleValue(*x)
}

func integer[T int | int64](n T) parquet.Value { return parquet.Int64Value(int64(n)) }
