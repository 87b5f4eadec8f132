package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fivenines/fivenines/internal/campaign/findings"
	"github.com/fivenines/fivenines/internal/estimate"
	"github.com/fivenines/fivenines/internal/point/parameter"
	"github.com/fivenines/fivenines/internal/present/results"
	"github.com/fivenines/fivenines/model"
)

// Limits that keep the report of a very large campaign quick to write and to open.
const (
	maxSections = 100
	maxFigures  = 60
	maxListed   = 100 // rows of a sheet
	maxWarnings = 8
)

// section is one sweep's part of the page.
type section struct {
	Name     string
	Summary  string
	Sheets   []sheet
	Charts   []*chart
	Notes    []string
	Warnings []string
}

// sheet is a [results.Sheet] for the page.
type sheet struct {
	Title string
	Heads []string
	Rows  [][]cell
	Notes []string
}

var inkClasses = map[results.Ink]string{results.Red: "fail", results.Green: "pass", results.Yellow: "undecided"}

func newSheet(from results.Sheet) sheet {
	s := sheet{Title: from.Title, Notes: from.Notes}
	for i, row := range from.Rows() {
		var cells []cell
		for _, c := range row {
			if cells = append(cells, cell{c.Text, inkClasses[c.Ink]}); i == 0 {
				s.Heads = append(s.Heads, c.Text)
			}
		}
		if i > 0 {
			s.Rows = append(s.Rows, cells)
		}
	}
	return s
}

// addSections returns the charts of the sections that it added.
func (p *page) addSections(sweeps sources) []*chart {
	var charts []*chart
	undrawn, seen := 0, map[string]bool{}
	for _, s := range sweeps[:min(len(sweeps), maxSections)] {
		sec := newSection(s.Sweep, p.Running)
		for _, sketch := range sweeps.sketches(s, seen) {
			if len(charts) >= maxFigures {
				undrawn++
				continue
			}
			k := sketch()
			drawn := k.charts()
			if drawn == nil {
				sec.Notes = append(sec.Notes, "The figure "+k.Name+" has nothing to draw.")
			}
			sec.Charts, charts = append(sec.Charts, drawn...), append(charts, drawn...)
		}
		p.Sections = append(p.Sections, sec)
	}
	if undrawn > 0 {
		p.Omitted = append(p.Omitted, fmt.Sprintf("The report stops at %d figures, and leaves out %d.", len(charts), undrawn))
	}
	if len(sweeps) > maxSections {
		p.Omitted = append(p.Omitted, fmt.Sprintf("Only the first %d of %d sweeps have a section.", maxSections, len(sweeps)))
	}
	return charts
}

func newSection(s *results.Sweep, running bool) *section {
	sec := &section{Name: s.Name, Summary: "No results yet."}
	if len(s.Points) == 0 {
		return sec
	}
	varying := s.Varying()
	sec.Summary = results.Count(len(s.Points), "point") + ". " + fixedSettings(s, varying)
	for i := 0; len(s.Block.Points) > 0 && i < len(s.Block.Points[0].Scenario.Classes); i++ {
		first := s.Block.Points[0].Scenario
		sec.Summary += fmt.Sprintf(" Class %s has, at the first point, %s.", first.Classes[i].Name, results.DescribeClass(first, first.Classes[i]))
	}
	for _, r := range s.Block.Rule.Require {
		relation := " ≤ "
		if r.AtLeast {
			relation = " ≥ "
		}
		sec.Summary += " Required: " + estimate.Qualified(r.Class, r.Metric) + relation + results.FormatNumber(r.Limit, 8) + "."
	}
	for _, from := range s.Sheets(results.Options{MaxRows: maxListed, Running: running}) {
		sec.Sheets = append(sec.Sheets, newSheet(from))
	}
	if len(s.Points) > maxListed && len(s.Optima) == 0 { // else the sheet has them all
		var warnings tally
		named := s.Metrics()
		for i := range s.Points {
			for _, e := range alarms(&s.Points[i], named) {
				warnings.add(e.Metric + ": " + e.Warning)
			}
		}
		sec.Warnings = warnings.lines()
	}
	return sec
}

// alarms returns a point's warned estimates among some metrics.
func alarms(p *findings.Point, metrics []string) []estimate.Estimate {
	return slices.DeleteFunc(slices.Clone(p.Estimates), func(e estimate.Estimate) bool {
		return findings.Alarm(e) == "" || !slices.Contains(metrics, e.Metric)
	})
}

// fixedSettings names what all points share, as far as a reader cannot assume it.
func fixedSettings(s *results.Sweep, varying []parameter.Parameter) string {
	first, usual := &s.Points[0].Scenario, model.Default()
	usual.FadeDrop = first.TargetBLER / 10
	fixed := slices.DeleteFunc(slices.Clone(parameter.All), func(p parameter.Parameter) bool {
		always := slices.Contains([]string{"harq", "access", "load", "rate"}, p.Name) && (len(first.Classes) < 2 || p.Kind == parameter.Choice)
		return slices.ContainsFunc(varying, func(v parameter.Parameter) bool { return v.Is(p) }) ||
			!p.AppliesTo(first) || p.Name == "frequency_correlation" && first.FrequencyCorrelation == nil || !always && !p.Optional && p.Format(first) == p.Format(&usual)
	})
	if parts := settings(fixed, first); parts != nil {
		return "Throughout, " + strings.Join(parts, ", ") + "."
	}
	return ""
}
