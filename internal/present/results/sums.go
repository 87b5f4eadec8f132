package results

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/parquet-go/parquet-go"

	"github.com/fivenines/fivenines/internal/campaign/findings"
	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/internal/point/parameter"
	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/internal/store/columns"
)

// Sums names the table of the sums behind a set's estimates, which comes from the shards.
const Sums = "sums"

// Shards visits a folder's shards of one seed, those of a series in order.
type Shards func(visit func(shard.Name, []shard.Row) error) error

// countedMethods returns the method of each point's shards. Results that do not name it are
// matched with a series whose first shards add up to them, one with the same details if there is one.
func countedMethods(s findings.Set, shards Shards) (map[*findings.Point]shard.Method, error) {
	type series struct {
		point  string
		method shard.Method
	}
	methods, unnamed, totals := map[*findings.Point]shard.Method{}, map[string][]*findings.Point{}, map[series][2]int64{}
	for i := range s.Points {
		p := &s.Points[i]
		if method, err := shard.ParseMethod(p.Method); err == nil {
			methods[p] = method
		} else {
			unnamed[p.ID] = append(unnamed[p.ID], p)
		}
	}
	if len(unnamed) == 0 {
		return methods, nil
	}
	return methods, shards(func(name shard.Name, rows []shard.Row) error {
		key := series{parameter.IDOf(name.Scenario), name.Method}
		total := totals[key]
		for _, row := range rows {
			total[0], total[1] = total[0]+row.Phases, total[1]+row.Arrived
		}
		totals[key] = total
		for _, p := range unnamed[key.point] {
			if _, found := methods[p]; p.Shards == name.Index+1 && total == [2]int64{p.Phases, p.Packets} && (!found || name.Method.Details == detailsOf(p)) {
				methods[p] = name.Method
			}
		}
		return nil
	})
}

func detailsOf(p *findings.Point) string {
	var groups []string
	add := func(name string) {
		if m, _ := metric.Named(name); m.Details != "" {
			groups = append(groups, m.Details)
		}
	}
	for _, e := range p.Estimates {
		add(e.Metric)
	}
	for _, row := range p.Tables {
		add(row.Table)
	}
	return shard.Join(groups)
}

// visitCounted visits each shard that a point counted, once. It fails if some are missing.
func visitCounted(s findings.Set, methods map[*findings.Point]shard.Method, shards Shards, visit func(*findings.Point, shard.Name, []shard.Row) error) error {
	byID, seen := map[string][]*findings.Point{}, map[*findings.Point][]bool{}
	for i := range s.Points {
		p := &s.Points[i]
		byID[p.ID], seen[p] = append(byID[p.ID], p), make([]bool, p.Shards)
	}
	err := shards(func(name shard.Name, rows []shard.Row) (err error) {
		for _, p := range byID[parameter.IDOf(name.Scenario)] {
			if err == nil && name.Index < p.Shards && !seen[p][name.Index] && name.Method.Serves(methods[p]) {
				seen[p][name.Index], err = true, visit(p, name, rows)
			}
		}
		return err
	})
	for i := 0; i < len(s.Points) && err == nil; i++ {
		if p := &s.Points[i]; slices.Contains(seen[p], false) {
			err = fmt.Errorf("the folder lacks shards of point %s; run the campaign again to restore them", p.ID)
		}
	}
	return err
}

// sumsTable has a row for each group of replications that counted. Reading its rows
// may set *failure.
func sumsTable(s findings.Set, shards Shards, failure *error) table {
	methods, err := countedMethods(s, shards)
	*failure = err
	own := []column{textColumn("method"), integerColumn("shard"), integerColumn("row")}
	for _, c := range columns.FromRows(nil) {
		own = append(own, map[columns.Kind]func(string) column{columns.Integer: integerColumn, columns.Float: variedColumn, columns.Blob: textColumn}[c.Kind](c.Name))
	}
	errStopped := errors.New("the reader has stopped")
	return scenarioTable(frame{lead: pointLead, own: own, brief: true}, func(yield func(subject) bool) {
		err := visitCounted(s, methods, shards, func(p *findings.Point, name shard.Name, rows []shard.Row) error {
			emitRows := func(emit func(...parquet.Value) bool) bool {
				return !slices.ContainsFunc(sumsRows(name, rows), func(row parquet.Row) bool { return !emit(row...) })
			}
			if !yield(subject{lead: parquet.Row{text(p.Sweep), text(p.ID)}, scenario: &p.Scenario, rows: emitRows}) {
				return errStopped
			}
			return nil
		})
		if !errors.Is(err, errStopped) {
			*failure = cmp.Or(*failure, err)
		}
	})
}

func sumsRows(name shard.Name, rows []shard.Row) (table []parquet.Row) {
	sums := columns.FromRows(rows)
	for i := range rows {
		row := parquet.Row{text(name.Method.String()), integer(name.Index), integer(i)}
		for _, c := range sums[:len(sums)-1] { // the details come last
			value := integer(int64(c.Bits[i]))
			if c.Kind == columns.Float {
				value = number(new(math.Float64frombits(c.Bits[i])))
			}
			row = append(row, value)
		}
		var details []byte
		if rows[i].Details != nil {
			details, _ = json.Marshal(rows[i].Details) // stored sums are finite
		}
		table = append(table, append(row, text(string(details))))
	}
	return table
}
