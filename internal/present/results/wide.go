package results

import (
	"slices"
	"strings"

	"github.com/parquet-go/parquet-go"
)

// widened joins the rows that differ only in their metric. Each metric's estimate
// takes its name, and its other columns that name and their own.
func (t table) widened() table {
	at := func(name string) int {
		return slices.IndexFunc(t.columns, func(c column) bool { return c.name == name })
	}
	metricAt := at("metric")
	if metricAt < 0 {
		return t
	}
	var shared, own []int
	for i, c := range t.columns {
		switch c.name {
		case "estimate", "lower", "upper", "verdict", "warning":
			own = append(own, i)
		case "metric", "std_error", "method":
		default:
			shared = append(shared, i)
		}
	}
	var wide table
	for _, i := range shared {
		wide.columns = append(wide.columns, t.columns[i])
	}
	starts := map[string]int{} // of each metric's columns
	for row := range t.rows {
		if name := row[metricAt].String(); starts[name] == 0 {
			starts[name] = len(wide.columns)
			for _, i := range own {
				c := t.columns[i]
				c.name = strings.TrimSuffix(name+"_"+c.name, "_estimate")
				wide.columns = append(wide.columns, c)
			}
		}
	}
	wide.rows = func(yield func(parquet.Row) bool) {
		var joined parquet.Row
		for row := range t.rows {
			differs := func(i int) bool { return !parquet.Equal(row[i], joined[slices.Index(shared, i)]) }
			if joined == nil || slices.ContainsFunc(shared, differs) {
				if joined != nil && !yield(joined) {
					return
				}
				joined = make(parquet.Row, len(wide.columns))
				for to, from := range shared {
					joined[to] = row[from]
				}
			}
			for to, from := range own {
				joined[starts[row[metricAt].String()]+to] = row[from]
			}
		}
		if joined != nil {
			yield(joined)
		}
	}
	return wide
}
