package results

import (
	"slices"
	"strconv"

	"github.com/parquet-go/parquet-go"

	"github.com/fivenines/fivenines/internal/campaign/findings"
	"github.com/fivenines/fivenines/internal/estimate"
	"github.com/fivenines/fivenines/internal/point/metric"
)

// The tables of a set, besides those of [metric.Tables].
const (
	Estimates   = "results"
	Boundaries  = "boundaries"
	Comparisons = "comparisons"
	Evidence    = "evidence"
	Classes     = "classes"
	Optima      = "optima"
)

// TableNames lists the tables that a set can have. Each is stored under its name.
var TableNames = []string{Estimates, Boundaries, Comparisons, metric.PerUser, metric.DelayTail, metric.PowerTail, Evidence, Classes, Optima}

// Has reports whether a set has any row of a table.
func Has(s findings.Set, name string) (has bool) {
	for range tableOf(s, name).rows {
		return true
	}
	return false
}

func tableOf(s findings.Set, name string) table {
	switch name {
	case Estimates:
		return pointTable(s)
	case Boundaries:
		return boundaryTable(s)
	case Comparisons:
		return comparisonTable(s)
	case Evidence:
		return evidenceTable(s)
	case Classes:
		return classTable(s)
	case Optima:
		return optimumTable(s)
	}
	return keyedTable(s, name)
}

var (
	pointLead       = []column{textColumn("sweep"), textColumn("point_id")}
	estimateColumns = []column{
		textColumn("metric"), variedColumn("estimate"), variedColumn("lower"), variedColumn("upper"),
		variedColumn("std_error"), realColumn("confidence"), textColumn("method"),
	}
	effortColumns = []column{integerColumn("phases"), integerColumn("packets"), integerColumn("shards"), textColumn("stop_reason")}
	remarkColumns = []column{textColumn("verdict"), textColumn("warning")}
)

func appendEstimate(row parquet.Row, e *estimate.Estimate, confidence float64) parquet.Row {
	return append(row, text(e.Metric), number(e.Value), number(e.Lower), number(e.Upper), number(e.StdError), number(&confidence), text(e.Method))
}

func appendEffort(row parquet.Row, p *findings.Point) parquet.Row {
	return append(row, integer(p.Phases), integer(p.Packets), integer(p.Shards), text(string(p.Stop)))
}

// byPoint is a table that has some rows for each point.
func byPoint(s findings.Set, f frame, rows func(p *findings.Point, emit func(...parquet.Value) bool) bool) table {
	f.lead = pointLead
	return scenarioTable(f, func(yield func(subject) bool) {
		for i := range s.Points {
			p := &s.Points[i]
			if !yield(subject{
				lead: parquet.Row{text(p.Sweep), text(p.ID)}, scenario: &p.Scenario, trail: parquet.Row{text(p.Method)}[:len(f.trail)],
				rows: func(emit func(...parquet.Value) bool) bool { return rows(p, emit) },
			}) {
				return
			}
		}
	})
}

// shardMethod is the column that says which stored shards a point counted.
const shardMethod = "shard_method"

func pointTable(s findings.Set) table {
	var row parquet.Row
	return byPoint(s, frame{own: slices.Concat(estimateColumns, effortColumns, remarkColumns), trail: []column{textColumn(shardMethod)}}, func(p *findings.Point, emit func(...parquet.Value) bool) bool {
		return !slices.ContainsFunc(p.Estimates, func(e estimate.Estimate) bool {
			row = appendEffort(appendEstimate(row[:0], &e, p.Confidence), p)
			row = append(row, text(string(e.Verdict)), text(e.Warning))
			return !emit(row...)
		})
	})
}

// KeyName names what tells the rows of one of [metric.Tables] apart.
func KeyName(table string) string {
	return map[string]string{metric.PerUser: "user", metric.DelayTail: "within", metric.PowerTail: "above_dbm"}[table]
}

const millisecondsName = "within_ms"

// Milliseconds is the time of so many phases, or nil if the sweep does not say.
func Milliseconds(p *findings.Point, phases int) *float64 {
	if p.PhaseMS == 0 {
		return nil
	}
	return new(withoutRoundingNoise(float64(phases) * p.PhaseMS))
}

func withoutRoundingNoise(x float64) float64 {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', 12, 64), 64)
	return x
}

func keyedTable(s findings.Set, name string) table {
	keys := []column{integerColumn(KeyName(name))}
	if name == metric.DelayTail {
		keys = append(keys, realColumn(millisecondsName))
	}
	return byPoint(s, frame{own: slices.Concat(keys, estimateColumns, remarkColumns), brief: true}, func(p *findings.Point, emit func(...parquet.Value) bool) bool {
		return !slices.ContainsFunc(p.Tables, func(r estimate.TableRow) bool {
			if r.Table != name {
				return false
			}
			row := appendEstimate(parquet.Row{integer(r.Key), number(Milliseconds(p, r.Key))}[:len(keys)], &r.Estimate, p.Confidence)
			return !emit(append(row, text(string(r.Verdict)), text(r.Warning))...)
		})
	})
}

func comparisonTable(s findings.Set) table {
	own := slices.Concat([]column{textColumn("against"), textColumn("baseline_id")}, estimateColumns, []column{textColumn("warning")})
	return scenarioTable(frame{lead: pointLead, own: own, trail: []column{textColumn(className)}}, func(yield func(subject) bool) {
		for i := range s.Comparisons {
			c := &s.Comparisons[i]
			for class, ratios := range byClass(c.Ratios) {
				rows := func(emit func(...parquet.Value) bool) bool {
					return !slices.ContainsFunc(ratios, func(e estimate.Estimate) bool {
						return !emit(append(appendEstimate(parquet.Row{text(c.Against), text(c.BaselineID)}, &e, c.Confidence), text(e.Warning))...)
					})
				}
				if !yield(subject{lead: parquet.Row{text(c.Sweep), text(c.ID)}, scenario: &c.Scenario, trail: parquet.Row{text(class)}, rows: rows}) {
					return
				}
			}
		}
	})
}

func boundaryTable(s findings.Set) table {
	own := []column{
		textColumn("parameter"), textColumn("goal"), variedColumn("lower"), variedColumn("upper"),
		realColumn("confidence"), textColumn("outcome"), integerColumn("probes"),
	}
	return scenarioTable(frame{lead: pointLead[:1], own: own}, func(yield func(subject) bool) {
		for _, b := range s.Boundaries {
			rows := func(emit func(...parquet.Value) bool) bool {
				return emit(text(b.Parameter), text(Goal(b)), number(b.Lower), number(b.Upper), number(&b.Confidence), text(b.Outcome), integer(b.Probes))
			}
			if !yield(subject{lead: parquet.Row{text(b.Sweep)}, scenario: &b.Scenario, sought: b.Parameter, rows: rows}) {
				return
			}
		}
	})
}

// Goal returns the word by which the find block named its parameter.
func Goal(b findings.Boundary) string {
	if b.Largest {
		return "largest"
	}
	return "smallest"
}
