package explain

import (
	"cmp"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/fivenines/fivenines/internal/base/plaintext"
	"github.com/fivenines/fivenines/internal/estimate"
	"github.com/fivenines/fivenines/internal/present/results"
	"github.com/fivenines/fivenines/internal/present/trace"
	"github.com/fivenines/fivenines/model"
)

// Print writes the summary as a "table" with its typical history, or as the rows of "csv" or "json".
func (e *Explanation) Print(w io.Writer, s model.Scenario, o Options, format string) error {
	lines := slices.Concat([]Line{e.Event}, e.Shares, e.Queues)
	switch format {
	case results.JSON:
		out := json.NewEncoder(w)
		out.SetIndent("", " ")
		return out.Encode(lines)
	case results.CSV:
		rows := [][]string{{"of", "kind", "estimate", "lower", "upper"}}
		for _, l := range lines {
			rows = append(rows, []string{l.Of, l.Kind, fmt.Sprint(l.Estimate), fmt.Sprint(l.Lower), fmt.Sprint(l.Upper)})
		}
		return csv.NewWriter(w).WriteAll(rows)
	}
	event := results.FormatEstimate(estimate.Estimate{Metric: o.Metric, Value: &e.Event.Estimate, Lower: &e.Event.Lower, Upper: &e.Event.Upper})
	_, err := fmt.Fprintf(w, "%s is %s. It is made of, with %s intervals:\n\n%s\n%s\nA typical history, with its packet marked <-\n\n",
		estimate.Qualified(o.Class, o.Metric), event, results.FormatPercent(o.Confidence), plaintext.Table(e.shareRows()), plaintext.Table(e.queueRows()))
	return cmp.Or(err, trace.PrintHistories(w, s, format, e.Paths))
}

func (e *Explanation) shareRows() (rows [][]string) {
	const mostKinds = 6
	kinds := 0
	for i, l := range e.Shares {
		of := ""
		if kinds++; i == 0 || l.Of != e.Shares[i-1].Of {
			of, kinds = l.Of, 1
		}
		if kinds <= mostKinds {
			rows = append(rows, []string{of, l.Kind, fmt.Sprintf("%5.1f%%", 100*l.Estimate), fmt.Sprintf("[%.1f, %.1f]", 100*l.Lower, 100*l.Upper)})
		} else if kinds == mostKinds+1 {
			rows = append(rows, []string{"", "and rarer ones, which --format csv lists", "", ""})
		}
	}
	return rows
}

func (e *Explanation) queueRows() [][]string {
	rows := [][]string{{"phases before", "packets in the queue"}}
	for _, l := range e.Queues {
		length := results.FormatEstimate(estimate.Estimate{Value: &l.Estimate, Lower: &l.Lower, Upper: &l.Upper})
		rows = append(rows, []string{strings.TrimPrefix(l.Kind, "-"), length})
	}
	return rows
}
