package results

import (
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/fivenines/fivenines/internal/base/plaintext"
	"github.com/fivenines/fivenines/internal/campaign/findings"
	"github.com/fivenines/fivenines/internal/estimate"
	"github.com/fivenines/fivenines/internal/point/parameter"
	"github.com/fivenines/fivenines/model"
)

func printTables(w io.Writer, set findings.Set, o Options, colour bool) error {
	out := &screen{colour: colour}
	for i, s := range Sweeps(set, o.Campaign) {
		if i > 0 {
			out.WriteString("\n")
		}
		if len(s.Boundaries) > 0 {
			out.boundaries(s, o.MaxRows)
			if o.Metrics == nil {
				continue
			}
			out.WriteString("\n")
		}
		out.estimates(s, o)
	}
	out.selfCheck(set)
	_, err := io.WriteString(w, out.String())
	return err
}

func (out *screen) estimates(s *Sweep, o Options) {
	if len(s.Points) == 0 {
		out.paragraph(s.Name+": no results yet", bold)
		return
	}
	out.paragraph(fmt.Sprintf("%s: %s, %s intervals", s.Name, Count(len(s.Points), "point"), FormatPercent(s.Points[0].Confidence)), bold)
	points := firstRows(s.Points, o.MaxRows)
	metrics := o.Metrics
	if metrics == nil {
		metrics = s.Metrics()
	}
	var notes footnotes
	var values []strip
	for _, name := range metrics {
		column := strip{{name, bold}}
		for i := range points {
			column = append(column, estimateCell(points[i].Estimate(name), &notes))
		}
		values = append(values, column)
	}
	stops := strip{{"stopped", bold}}
	var reasons []estimate.StopReason
	for _, p := range points {
		stops = append(stops, cell{})
		if p.StoppedShort(s.Block.Rule) {
			stops[len(stops)-1] = cell{plaintext.Terminal(string(p.Stop)), yellow}
			if !slices.Contains(reasons, p.Stop) {
				reasons = append(reasons, p.Stop)
			}
		}
	}
	if reasons != nil {
		values = append(values, stops)
	}
	out.panels(keyStrips(s.Varying(), len(points), func(i int) *model.Scenario { return &points[i].Scenario }), values)
	out.omitted(len(s.Points) - len(points))
	for _, reason := range reasons {
		out.paragraph(string(reason)+": "+StopMeaning(reason), plain)
	}
	notes.print(out)
}

// StopMeaning explains why a point stopped short.
func StopMeaning(reason estimate.StopReason) string {
	switch reason {
	case estimate.StopBudget:
		return "the budget ran out before the rule was met; raise it and run again"
	case findings.StopSuperseded:
		return "another probe settled that step of the search"
	case estimate.StopFailed:
		return "a shard kept failing; the run's log has the cause"
	}
	return "the run ended first; the same command resumes it"
}

func estimateCell(e estimate.Estimate, notes *footnotes) cell {
	c := cell{FormatEstimate(e), plain}
	if e.Warning != "" {
		c.text += " " + notes.mark(e.Warning)
	}
	if e.Verdict != "" {
		c.text += " " + plaintext.Terminal(string(e.Verdict))
	}
	switch {
	case e.Verdict == estimate.Fail || Disagrees(e):
		c.ink = red
	case e.Verdict == estimate.Undecided || findings.Alarm(e) != "":
		c.ink = yellow
	case e.Verdict == estimate.Pass:
		c.ink = green
	}
	return c
}

func (out *screen) boundaries(s *Sweep, maxRows int) {
	first := s.Boundaries[0]
	out.paragraph(fmt.Sprintf("%s: the %s %s that passes", s.Name, Goal(first), first.Parameter), bold)
	rows := firstRows(s.Boundaries, maxRows)
	values := []strip{{{plaintext.Terminal(first.Parameter), bold}}, {{"confidence", bold}}, {{"probes", bold}}, {{"outcome", bold}}}
	for _, b := range rows {
		remark := cell{plaintext.Terminal(Remark(b)), yellow}
		if b.Outcome == findings.Found {
			remark.ink = plain
		}
		for i, c := range []cell{{text: Bracket(b)}, {text: FormatPercent(b.Confidence)}, {text: strconv.Itoa(b.Probes)}, remark} {
			values[i] = append(values[i], c)
		}
	}
	out.panels(keyStrips(s.VaryingBetweenSearches(), len(rows), func(i int) *model.Scenario { return &rows[i].Scenario }), values)
	out.omitted(len(s.Boundaries) - len(rows))
}

func firstRows[T any](rows []T, limit int) []T {
	if limit > 0 && len(rows) > limit {
		return rows[:limit]
	}
	return rows
}

func (out *screen) omitted(rows int) {
	if rows > 0 {
		out.paragraph(fmt.Sprintf("and %d more, which `fivenines results` prints", rows), plain)
	}
}

func keyStrips(parameters []parameter.Parameter, n int, at func(int) *model.Scenario) []strip {
	keys := make([]strip, len(parameters))
	for i, p := range parameters {
		keys[i] = strip{{p.Name, bold}}
		for row := range n {
			keys[i] = append(keys[i], cell{text: plaintext.Terminal(FormatParameter(p, at(row)))})
		}
	}
	return keys
}
