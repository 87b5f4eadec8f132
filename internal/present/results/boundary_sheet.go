package results

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/fivenines/fivenines/internal/base/plaintext"
	"github.com/fivenines/fivenines/internal/campaign/findings"
	"github.com/fivenines/fivenines/internal/estimate"
	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/model"
)

func (s *Sweep) boundarySheet(maxRows int) Sheet {
	first, rows := s.Boundaries[0], firstRows(s.Boundaries, maxRows)
	sheet := Sheet{
		Title:  fmt.Sprintf("%s: the %s %s that passes, at %s confidence", s.Name, Goal(first), first.Parameter, FormatPercent(first.Confidence)),
		Keys:   keyStrips(s.VaryingBetweenSearches(), len(rows), func(i int) *model.Scenario { return &rows[i].Scenario }),
		Values: []Strip{heading(first.Parameter), heading("probes"), heading("outcome")},
		Notes:  omitted(len(s.Boundaries) - len(rows)),
	}
	for _, b := range rows {
		remark := Cell{Text: plaintext.Terminal(Remark(b)), Ink: Yellow}
		if b.Outcome == findings.Found {
			remark.Ink = Plain
		}
		for i, c := range []Cell{{Text: Bracket(b)}, {Text: strconv.Itoa(b.Probes)}, remark} {
			sheet.Values[i] = append(sheet.Values[i], c)
		}
	}
	s.addCosts(&sheet, rows)
	// Where more budget would not help, say what would.
	for _, p := range s.Points {
		for _, e := range p.Estimates {
			hopeless := p.Stop == estimate.StopUndecidable || p.Stop == estimate.StopUnsettled
			if note := "at some probes, " + e.Warning; hopeless && e.Verdict == estimate.Undecided && !slices.Contains(sheet.Notes, note) {
				sheet.Notes = append(sheet.Notes, note)
			}
		}
	}
	return sheet
}

// addCosts shows the power and the delay at each answer, since the edge of what passes can be very costly.
func (s *Sweep) addCosts(sheet *Sheet, rows []findings.Boundary) {
	var notes footnotes
	costs, probes := []Strip{heading(metric.PowerDBm), heading(metric.MeanDelay)}, s.Points
	for _, b := range rows {
		own := probes[:min(b.Probes, len(probes))]
		probes = probes[len(own):]
		answer := lastPassing(b, own)
		for i, column := range costs {
			e := answer.Estimate(column[0].Text)
			costs[i] = append(column, estimateCell(e, FormatEstimate(e), &notes))
		}
	}
	sheet.Values, sheet.Notes = append(sheet.Values, costs...), append(sheet.Notes, notes.lines()...)
}

// lastPassing returns the probe at the end of a bracket that passes, or an empty one.
func lastPassing(b findings.Boundary, probes []findings.Point) *findings.Point {
	end, sought := b.Upper, ParameterIn(&b.Scenario, b.Parameter)
	if b.Largest {
		end = b.Lower
	}
	for i := range probes {
		if p := &probes[i]; end != nil && p.Verdict == estimate.Pass && sought.Get(&p.Scenario).Number == *end {
			return p
		}
	}
	return &findings.Point{}
}
