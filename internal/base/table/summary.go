package table

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/fivenines/fivenines/internal/base/lazy"
)

const totalWords = `((grand|sub)[ -]?)?(totals?|totale|totaal|sum|summe|summa|somme|suma|gesamt(ergebnis|summe)?|insgesamt|ergebnis|Σ|合计|合計|итого)`

var (
	totalWord     = lazy.Regexp(`(?i)^` + totalWords + `( ?\(.*\))?:?$`)
	mentionsTotal = lazy.Regexp(`(?i)(^|\PL)(` + totalWords + `|overall|combined)($|\PL)`)
	statistic     = lazy.Regexp(`(?i)^(all|overall|mean|average|avg|mittelwert|durchschnitt|moyenne|median|min(imum)?|max(imum)?|count|std(ev)?|sd)\.?:?$`)
)

// LeaveOutSummaries removes the rows that total or average those columns, and returns a notice of
// each. A last row that may be one, and does not say so, is an error.
func (t *Table) LeaveOutSummaries(columns ...int) (notices []string, err error) {
	var kept []Row
	marks, group := t.Marks(columns...), 0 // where the rows since the last summary begin
	for i, r := range t.Rows {
		switch word := summaryWord(r, kept, group, columns, marks); {
		case word >= 0:
			notices, group = append(notices, fmt.Sprintf("line %d is left out, since %q sums up the others", r.Line, r.Cells[word])), len(kept)
		case i == len(t.Rows)-1 && looksLikeTotal(r, kept, columns, marks):
			return nil, fmt.Errorf("line %d is the sum of the rows above it. If it is a total, delete it; if not, move it up", r.Line)
		default:
			kept = append(kept, r)
		}
	}
	t.Rows = kept
	return notices, nil
}

// summaryWord returns the cell that calls a row a summary, or -1. Unless the row begins with a
// bare "Total", its numbers must bear that out.
func summaryWord(r Row, above []Row, group int, columns []int, marks Marks) int {
	if first := slices.IndexFunc(r.Cells, func(cell string) bool { return cell != "" }); totalWord().MatchString(r.Cells[first]) {
		return first
	}
	for _, rows := range [][]Row{above, above[group:]} {
		if at := slices.IndexFunc(r.Cells, mentionsTotal().MatchString); at >= 0 && followsFrom(r, rows, columns, marks, sum) > 0 {
			return at
		}
		if at := slices.IndexFunc(r.Cells, statistic().MatchString); at >= 0 && len(rows) > 1 && followsFrom(r, rows, columns, marks, statistics) > 0 {
			return at
		}
	}
	return -1
}

func sum(values []float64) []float64 { return []float64{floats.Sum(values)} }

// looksLikeTotal asks for more than the chance by which 2, 4 and 6 add up.
func looksLikeTotal(r Row, above []Row, columns []int, marks Marks) bool {
	const leastAddends = 3
	sums := followsFrom(r, above, columns, marks, sum)
	if len(above) < 2 || sums == 0 {
		return false
	}
	for at := range above[0].Cells {
		if r.Cell(at) == "" && !slices.ContainsFunc(above, func(other Row) bool { return other.Cell(at) == "" }) {
			return true // it alone has no name, or no choice
		}
	}
	return len(above) >= leastAddends && sums > 1
}

func statistics(values []float64) []float64 {
	sorted := slices.Sorted(slices.Values(values))
	n := len(sorted)
	mean, deviation := stat.MeanStdDev(sorted, nil)
	return []float64{floats.Sum(sorted), mean, deviation, stat.PopStdDev(sorted, nil), sorted[0], sorted[n-1], (sorted[(n-1)/2] + sorted[n/2]) / 2, float64(n)}
}

// followsFrom counts a row's numbers, if each is one of the summaries of those above it, and is otherwise 0.
func followsFrom(r Row, above []Row, columns []int, marks Marks, summaries func([]float64) []float64) (numbers int) {
	const rounding = 5e-3
	for _, at := range columns {
		x, err := marks.Number(r.Cell(at), false)
		var values []float64
		for _, other := range above {
			if value, err := marks.Number(other.Cell(at), false); err == nil {
				values = append(values, value)
			}
		}
		if err != nil || !slices.ContainsFunc(values, func(value float64) bool { return value != 0 }) {
			continue
		}
		if !slices.ContainsFunc(summaries(values), func(s float64) bool { return math.Abs(x-s) <= rounding*math.Abs(s) }) {
			return 0
		}
		numbers++
	}
	return numbers
}
