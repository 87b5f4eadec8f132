package results

import (
	"iter"
	"math"
	"slices"

	"github.com/parquet-go/parquet-go"

	"github.com/fivenines/fivenines/internal/campaign/findings"
	"github.com/fivenines/fivenines/internal/point/parameter"
	"github.com/fivenines/fivenines/model"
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

func pointTable(s findings.Set) table {
	columns := slices.Concat(
		[]column{textColumn("sweep"), textColumn("point_id")},
		parameterColumns(),
		[]column{
			textColumn("metric"), variedColumn("estimate"), variedColumn("lower"), variedColumn("upper"),
			variedColumn("std_error"), realColumn("confidence"), textColumn("method"),
			integerColumn("phases"), integerColumn("packets"), integerColumn("shards"),
			textColumn("stop_reason"), textColumn("verdict"), textColumn("warning"),
		})
	return table{columns, func(yield func(parquet.Row) bool) {
		row := make(parquet.Row, 0, len(columns))
		for i := range s.Points {
			p := &s.Points[i]
			head := appendParameters(append(row, text(p.Sweep), text(p.ID)), &p.Scenario, "")
			for _, e := range p.Estimates {
				if !yield(append(head,
					text(e.Metric), number(e.Value), number(e.Lower), number(e.Upper),
					number(e.StdError), number(&p.Confidence), text(e.Method),
					parquet.Int64Value(p.Phases), parquet.Int64Value(p.Packets), parquet.Int64Value(int64(p.Shards)),
					text(string(p.Stop)), text(string(e.Verdict)), text(e.Warning))) {
					return
				}
			}
		}
	}}
}

func boundaryTable(s findings.Set) table {
	columns := slices.Concat(
		[]column{textColumn("sweep")},
		parameterColumns(),
		[]column{
			textColumn("parameter"), textColumn("goal"), variedColumn("lower"), variedColumn("upper"),
			realColumn("confidence"), textColumn("outcome"), integerColumn("probes"),
		})
	return table{columns, func(yield func(parquet.Row) bool) {
		for _, b := range s.Boundaries {
			if !yield(append(appendParameters(parquet.Row{text(b.Sweep)}, &b.Scenario, b.Parameter),
				text(b.Parameter), text(Goal(b)), number(b.Lower), number(b.Upper),
				number(&b.Confidence), text(b.Outcome), parquet.Int64Value(int64(b.Probes)))) {
				return
			}
		}
	}}
}

// Goal returns the word by which the find block named its parameter.
func Goal(b findings.Boundary) string {
	if b.Largest {
		return "largest"
	}
	return "smallest"
}

// columnParameters are the parameters in column order: activation follows load.
var columnParameters = slices.Insert(slices.Clone(parameter.All),
	1+slices.IndexFunc(parameter.All, func(p parameter.Parameter) bool { return p.Name == "load" }), activation)

func parameterColumns() []column {
	columns := make([]column, len(columnParameters))
	for i, p := range columnParameters {
		switch p.Kind {
		case parameter.Real:
			columns[i] = realColumn(p.Name)
		case parameter.Integer:
			columns[i] = integerColumn(p.Name)
		default:
			columns[i] = textColumn(p.Name)
		}
	}
	return columns
}

// appendParameters adds a scenario's cells, with nulls for what a search for
// the parameter `sought` leaves open.
func appendParameters(row parquet.Row, s *model.Scenario, sought string) parquet.Row {
	for _, p := range columnParameters {
		open := p.Name == sought || p.Name == activation.Name && (sought == "load" || sought == "users")
		switch {
		case open || !p.AppliesTo(s):
			row = append(row, parquet.NullValue())
		case p.Kind == parameter.Real:
			row = append(row, number(new(p.Get(s).Number)))
		case p.Kind == parameter.Integer:
			row = append(row, parquet.Int64Value(int64(p.Get(s).Number)))
		default:
			row = append(row, text(p.Format(s)))
		}
	}
	return row
}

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
