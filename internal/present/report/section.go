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
	maxListed   = 40 // rows of a section's verdicts or boundaries
	maxWarnings = 8
)

// section is one sweep's part of the page.
type section struct {
	Name     string
	Summary  string
	Lists    []list
	Charts   []*chart
	Notes    []string
	Warnings []string
}

// list is a short table that needs no sorting.
type list struct {
	Title   string
	Heads   []string
	Rows    [][]cell
	Omitted int
}

// addSections returns the charts of the sections that it added.
func (p *page) addSections(sweeps []*results.Sweep) []*chart {
	var charts []*chart
	undrawn := 0
	for _, s := range sweeps[:min(len(sweeps), maxSections)] {
		sec := newSection(s)
		for _, sketch := range sketches(s) {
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

func newSection(s *results.Sweep) *section {
	sec := &section{Name: s.Name, Summary: "No results yet."}
	if len(s.Points) == 0 {
		return sec
	}
	varying := s.Varying()
	sec.Summary = results.Count(len(s.Points), "point") + ". " + fixedSettings(s, varying)
	if len(s.Boundaries) > 0 {
		sec.Lists = append(sec.Lists, boundaryList(s))
	} else if len(s.Block.Rule.Require) > 0 {
		sec.Lists = append(sec.Lists, verdictList(s, varying))
	}
	var stops, warnings tally
	for _, p := range s.Points {
		if p.StoppedShort(s.Block.Rule) && p.Stop != findings.StopSuperseded {
			stops.add(results.StopMeaning(p.Stop))
		}
		for _, e := range p.Estimates {
			if text := findings.Alarm(e); text != "" {
				warnings.add(e.Metric + ": " + text)
			}
		}
	}
	sec.Notes, sec.Warnings = stops.lines("Stopped short: "), warnings.lines("")
	return sec
}

// fixedSettings names what all points share, as far as a reader cannot assume it.
func fixedSettings(s *results.Sweep, varying []parameter.Parameter) string {
	first, usual := &s.Points[0].Scenario, model.Default()
	usual.FadeDrop = first.TargetBLER / 10
	fixed := slices.DeleteFunc(slices.Clone(parameter.All), func(p parameter.Parameter) bool {
		always := slices.Contains([]string{"harq", "access", "load", "rate"}, p.Name)
		return slices.ContainsFunc(varying, func(v parameter.Parameter) bool { return v.Name == p.Name }) ||
			!always && p.Format(first) == p.Format(&usual)
	})
	if parts := settings(fixed, first); parts != nil {
		return "Throughout, " + strings.Join(parts, ", ") + "."
	}
	return ""
}

// verdictList puts the points that did not pass first.
func verdictList(s *results.Sweep, varying []parameter.Parameter) list {
	l := list{Title: "Verdicts", Heads: names(varying), Omitted: max(len(s.Points)-maxListed, 0)}
	for _, r := range s.Block.Rule.Require {
		relation := " ≤ "
		if r.AtLeast {
			relation = " ≥ "
		}
		l.Heads = append(l.Heads, r.Metric+relation+results.FormatNumber(r.Limit, 8))
	}
	l.Heads = append(l.Heads, "verdict")
	for _, verdict := range []estimate.Verdict{estimate.Fail, estimate.Undecided, "", estimate.Pass} {
		for _, p := range s.Points {
			if p.Verdict != verdict || len(l.Rows) == maxListed {
				continue
			}
			row := parameterCells(varying, &p.Scenario)
			for _, r := range s.Block.Rule.Require {
				row = append(row, cell{Text: results.FormatEstimate(p.Estimate(r.Metric))})
			}
			l.Rows = append(l.Rows, append(row, cell{Text: string(verdict), Class: string(verdict)}))
		}
	}
	return l
}

func boundaryList(s *results.Sweep) list {
	varying, first := s.VaryingBetweenSearches(), s.Boundaries[0]
	l := list{
		Title:   "The " + results.Goal(first) + " " + first.Parameter + " that passes",
		Heads:   append(names(varying), first.Parameter, "confidence", "probes", "outcome"),
		Omitted: max(len(s.Boundaries)-maxListed, 0),
	}
	for _, b := range s.Boundaries[:len(s.Boundaries)-l.Omitted] {
		outcome := cell{Text: results.Remark(b), Class: "undecided"}
		if b.Outcome == findings.Found {
			outcome.Class = "pass"
		}
		l.Rows = append(l.Rows, append(parameterCells(varying, &b.Scenario),
			cell{Text: results.Bracket(b)}, cell{Text: results.FormatPercent(b.Confidence)}, cell{Text: fmt.Sprint(b.Probes)}, outcome))
	}
	return l
}
