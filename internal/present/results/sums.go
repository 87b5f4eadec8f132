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
	"github.com/fivenines/fivenines/internal/point/parameter"
	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/internal/store/columns"
)

// Sums names the table of the sums behind a set's estimates, which comes from the shards.
const Sums = "sums"

// Shards visits a folder's shards of one seed, those of a series in order.
type Shards func(visit func(shard.Name, []shard.Row) error) error

type seriesKey struct {
	point  string
	method shard.Method
}

// countedSeries finds, for each point, the series whose first shards add up to it.
func countedSeries(s findings.Set, shards Shards) (map[seriesKey][]*findings.Point, error) {
	byID := map[string][]*findings.Point{}
	for i := range s.Points {
		byID[s.Points[i].ID] = append(byID[s.Points[i].ID], &s.Points[i])
	}
	totals, counted, found := map[seriesKey][2]int64{}, map[seriesKey][]*findings.Point{}, map[*findings.Point]bool{}
	err := shards(func(name shard.Name, rows []shard.Row) error {
		key := seriesKey{parameter.IDOf(name.Scenario), name.Method}
		total := totals[key]
		for _, row := range rows {
			total[0], total[1] = total[0]+row.Phases, total[1]+row.Arrived
		}
		totals[key] = total
		for _, p := range byID[key.point] {
			if !found[p] && p.Shards == name.Index+1 && total == [2]int64{p.Phases, p.Packets} {
				found[p], counted[key] = true, append(counted[key], p)
			}
		}
		return nil
	})
	for i := range s.Points {
		if p := &s.Points[i]; err == nil && p.Shards > 0 && !found[p] {
			err = fmt.Errorf("the folder lacks shards of point %s; run the campaign again to restore them", p.ID)
		}
	}
	return counted, err
}

// sumsTable has a row for each group of replications that counted. Reading its rows
// may set *failure.
func sumsTable(s findings.Set, shards Shards, failure *error) table {
	counted, err := countedSeries(s, shards)
	*failure = err
	own := []column{textColumn("method"), integerColumn("shard"), integerColumn("row")}
	for _, c := range columns.FromRows(nil) {
		own = append(own, map[columns.Kind]func(string) column{columns.Integer: integerColumn, columns.Float: variedColumn, columns.Blob: textColumn}[c.Kind](c.Name))
	}
	errStopped := errors.New("the reader has stopped")
	return scenarioTable(pointLead, own, func(yield func(subject) bool) {
		err := shards(func(name shard.Name, rows []shard.Row) error {
			for _, p := range counted[seriesKey{parameter.IDOf(name.Scenario), name.Method}] {
				emitRows := func(emit func(...parquet.Value) bool) bool {
					return !slices.ContainsFunc(sumsRows(name, rows), func(row parquet.Row) bool { return !emit(row...) })
				}
				if name.Index < p.Shards && !yield(subject{lead: parquet.Row{text(p.Sweep), text(p.ID)}, scenario: &p.Scenario, rows: emitRows}) {
					return errStopped
				}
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
