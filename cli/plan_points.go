package cli

import (
	"fmt"
	"io"
	"strings"

	"github.com/fivenines/fivenines/internal/campaign/findings"
	"github.com/fivenines/fivenines/internal/campaign/search"
	"github.com/fivenines/fivenines/internal/present/results"
	"github.com/fivenines/fivenines/sweep"
)

const mostPlannedRows = 30

// listPoints prints a sweep's points by the parameters that differ among them.
func listPoints(w io.Writer, sw sweep.Sweep, all bool) {
	printWrapped(w, fmt.Sprintf("%s: %s", sw.Name, results.Count(len(sw.Points), "point")))
	if f := sw.Find; f != nil {
		printWrapped(w, fmt.Sprintf("At each, find the %s %s from %v to %v that passes, to within %v.",
			results.Goal(findings.Boundary{Largest: f.Largest}), f.Parameter, f.Low, f.High, f.Tolerance))
	}
	if o := sw.Optimize; o != nil {
		var ranges []string
		for _, r := range o.Over {
			ranges = append(ranges, fmt.Sprintf("%s from %v to %v", r.Parameter, r.Low, r.High))
		}
		printWrapped(w, fmt.Sprintf("At each, seek %s among up to %d candidates, with %s.", results.Aim(o), search.MostCandidates(o), strings.Join(ranges, ", ")))
	}
	for _, class := range sw.Points[0].Scenario.Classes {
		printWrapped(w, fmt.Sprintf("Class %s, at the first point: %s.", class.Name, results.DescribeClass(sw.Points[0].Scenario, class)))
	}
	view := results.Sweep{Block: sw}
	for _, point := range sw.Points {
		view.Points = append(view.Points, findings.Point{Scenario: point.Scenario})
	}
	varying, shown := view.Varying(), sw.Points
	if !all {
		shown = shown[:min(len(shown), mostPlannedRows)]
	}
	if len(varying) > 0 {
		rows := make([][]string, 1+len(shown))
		for _, p := range varying {
			rows[0] = append(rows[0], p.Name)
			for i := range shown {
				rows[1+i] = append(rows[1+i], results.FormatParameter(p, &shown[i].Scenario))
			}
		}
		fmt.Fprintln(w)
		printTable(w, rows)
	}
	if left := len(sw.Points) - len(shown); left > 0 {
		fmt.Fprintf(w, "and %d more, which --all lists\n", left)
	}
	fmt.Fprintln(w)
}
