package report

import (
	"fmt"
	"html/template"
	"slices"
	"strconv"
	"strings"

	"github.com/fivenines/fivenines/internal/base/plaintext"
	"github.com/fivenines/fivenines/internal/campaign/findings"
	"github.com/fivenines/fivenines/internal/estimate"
	"github.com/fivenines/fivenines/internal/point/parameter"
	"github.com/fivenines/fivenines/internal/present/results"
	"github.com/fivenines/fivenines/model"
)

// maxTableRows keeps the page to a few megabytes.
const maxTableRows = 10000

// table has a row for each sweep, point and metric.
type table struct {
	Heads   []string
	Rows    []row
	Omitted string
}

type row struct {
	Cells     []cell
	Attention bool // the estimate did not converge or did not pass
}

type cell struct{ Text, Class string }

func newTable(set findings.Set, sweeps sources) table {
	varying := (&results.Sweep{Set: set}).Varying()
	t := table{Heads: slices.Concat([]string{"sweep"}, names(varying),
		[]string{"metric", "estimate", "lower", "upper", "method", "phases", "stop_reason", "verdict", "warning"})}
	all := 0
	for _, p := range set.Points {
		all += len(p.Estimates) + len(p.Classes)
	}
	for i, s := range sweeps {
		metrics := s.Metrics()
		// Every sweep gets its share of the room that is left.
		last := len(t.Rows) + max((maxTableRows-len(t.Rows))/(len(sweeps)-i), 1)
		for j := range s.Points {
			for _, e := range slices.Concat(s.Points[j].Estimates, s.Points[j].Classes) {
				if named := slices.Contains(metrics, e.Metric); all <= maxTableRows || named && len(t.Rows) < min(last, maxTableRows) {
					t.Rows = append(t.Rows, newRow(s.Name, &s.Points[j], e, named, varying))
				}
			}
		}
	}
	if len(t.Rows) < all {
		t.Omitted = fmt.Sprintf("This table holds %s of the %s rows: each sweep's main metrics, from its first point on. "+
			"results.csv and results.parquet hold them all.", grouped(int64(len(t.Rows))), grouped(int64(all)))
	}
	return t
}

// newRow stresses a warning only if the sweep has named the metric.
func newRow(sweep string, p *findings.Point, e estimate.Estimate, named bool, varying []parameter.Parameter) row {
	value := numberCell(e.Value)
	if findings.IsBound(e) {
		value.Text = "< " + numberCell(e.Upper).Text
	}
	warning := cell{Text: e.Warning, Class: "reason"}
	if results.Disagrees(e) {
		warning.Class = "reason fail"
	} else if named && findings.Alarm(e) != "" {
		warning.Class = "reason undecided"
	}
	return row{
		Attention: results.Disagrees(e) || named && (findings.Alarm(e) != "" || e.Verdict == estimate.Fail || e.Value != nil && !p.Converged(e)),
		Cells: slices.Concat([]cell{{Text: sweep}}, parameterCells(varying, &p.Scenario), []cell{
			{Text: e.Name()}, value, numberCell(e.Lower), numberCell(e.Upper), {Text: e.Method},
			{Text: grouped(p.Phases), Class: "n"}, {Text: string(p.Stop)},
			{Text: string(e.Verdict), Class: string(e.Verdict)}, warning,
		}),
	}
}

func numberCell(x *float64) cell {
	switch {
	case x == nil:
		return cell{}
	case *x > 0 && *x < 0.01:
		return cell{Text: strconv.FormatFloat(*x, 'e', 3, 64), Class: "n"}
	}
	return cell{Text: results.FormatNumber(*x, 5), Class: "n"}
}

func names(parameters []parameter.Parameter) []string {
	names := make([]string, len(parameters))
	for i, p := range parameters {
		names[i] = p.Name
	}
	return names
}

func parameterCells(parameters []parameter.Parameter, s *model.Scenario) []cell {
	cells := make([]cell, len(parameters))
	for i, p := range parameters {
		if p.AppliesTo(s) {
			cells[i].Text = results.FormatParameter(p, s)
		}
	}
	return cells
}

// cellsHTML does outside the template what would take most of its time.
func cellsHTML(cells []cell) template.HTML {
	var b strings.Builder
	for _, c := range cells {
		b.WriteString("<td")
		if c.Class != "" && c.Text != "" {
			b.WriteString(` class="` + template.HTMLEscapeString(c.Class) + `"`)
		}
		b.WriteString(">" + template.HTMLEscapeString(plaintext.Terminal(c.Text)) + "</td>")
	}
	return template.HTML(b.String())
}
