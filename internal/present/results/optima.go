package results

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/parquet-go/parquet-go"

	"github.com/fivenines/fivenines/internal/base/plaintext"
	"github.com/fivenines/fivenines/internal/campaign/findings"
	"github.com/fivenines/fivenines/internal/estimate"
	"github.com/fivenines/fivenines/internal/point/parameter"
	"github.com/fivenines/fivenines/model"
	"github.com/fivenines/fivenines/sweep"
)

func optimumTable(s findings.Set) table {
	own := slices.Concat(estimateColumns, remarkColumns, []column{integerColumn("candidates"), textColumn("outcome"), textColumn("note"), textColumn("latitude"), textColumn(className)})
	return scenarioTable(frame{lead: pointLead, own: own}, func(yield func(subject) bool) {
		for i := range s.Optima {
			o := &s.Optima[i]
			rows := func(emit func(...parquet.Value) bool) bool {
				return !slices.ContainsFunc(slices.Concat(o.Estimates, o.Classes), func(e estimate.Estimate) bool {
					row := append(appendEstimate(nil, &e, o.Confidence), text(string(e.Verdict)), text(e.Warning))
					return !emit(append(row, integer(o.Candidates), text(o.Outcome), text(o.Note), text(o.Latitude), text(e.Class))...)
				})
			}
			if !yield(subject{lead: parquet.Row{text(o.Sweep), text(o.ID)}, scenario: &o.Scenario, rows: rows}) {
				return
			}
		}
	})
}

func (s *reading) addOptimum(r record) error {
	e := r.estimate()
	e.Class = r.text(className)
	if n := len(s.Optima); n == 0 || e.Class == "" && s.Optima[n-1].Estimates[0].Metric == e.Metric {
		scenario, err := r.scenario()
		if err != nil {
			return err
		}
		p := findings.Point{Sweep: r.text("sweep"), ID: r.text("point_id"), Scenario: scenario, Summary: estimate.Summary{Confidence: r.value("confidence").Double()}}
		s.Optima = append(s.Optima, findings.Optimum{
			Point: p, Candidates: int(r.value("candidates").Int64()), Outcome: r.text("outcome"), Note: r.text("note"), Latitude: r.text("latitude"),
		})
	}
	o := &s.Optima[len(s.Optima)-1]
	if o.Verdict = estimate.Together(o.Verdict, e.Verdict); e.Class == "" || len(o.Estimates) == 0 {
		o.Estimates = append(o.Estimates, e)
	} else {
		o.Classes = append(o.Classes, e)
	}
	return nil
}

// Aim puts an optimize block's objectives in words: "the least power_mw".
func Aim(o *sweep.Optimize) string {
	if o == nil {
		return "the best settings"
	}
	var aims []string
	for _, objective := range o.Objectives {
		aims = append(aims, map[bool]string{false: "the least ", true: "the most "}[objective.Maximize]+estimate.Qualified(objective.Class, objective.Name))
	}
	return strings.Join(aims, " against ")
}

// optimumSheet has what the searches start from, then what they chose, and then what that gives.
func (s *Sweep) optimumSheet(metrics []string, maxRows int) Sheet {
	rows := firstRows(s.Optima, maxRows)
	scenario := func(i int) *model.Scenario { return &rows[i].Scenario }
	keys := slices.DeleteFunc(s.varying(len(rows), scenario), func(p parameter.Parameter) bool { return slices.Contains(s.Searched(), p.Name) })
	for _, name := range s.Searched() {
		keys = append(keys, s.Parameter(name))
	}
	if s.Block.Optimize == nil { // its file is lost
		keys = s.Varying()
	}
	var notes footnotes
	sheet := Sheet{
		Title: fmt.Sprintf("%s: %s, %s intervals", s.Name, Aim(s.Block.Optimize), FormatPercent(rows[0].Confidence)), Keys: keyStrips(keys, len(rows), scenario),
		Values: estimateStrips(s.withClasses(metrics), len(rows), func(i int) *findings.Point { return &rows[i].Point }, &notes),
	}
	counts, outcomes := heading("candidates"), heading("outcome")
	for _, o := range rows {
		outcome := Cell{Text: plaintext.Terminal(o.Outcome)}
		if o.Outcome != findings.Found {
			outcome.Ink = Yellow
		}
		if o.Note != "" {
			outcome.Text += " " + notes.mark(o.Note)
		}
		counts, outcomes = append(counts, Cell{Text: strconv.Itoa(o.Candidates)}), append(outcomes, outcome)
	}
	sheet.Values, sheet.Notes = append(sheet.Values, counts, outcomes), append(omitted(len(s.Optima)-len(rows)), notes.lines()...)
	for i, o := range rows {
		if row := fmt.Sprintf("In row %d", i+1); o.Latitude != "" {
			sheet.Notes = append(sheet.Notes, row+", for 0.1 dB or 2% more, and with the others set anew, each may lie in about: "+strings.NewReplacer("..", " to ", "=", " ", " ", ", ").Replace(o.Latitude))
		}
	}
	return sheet
}
