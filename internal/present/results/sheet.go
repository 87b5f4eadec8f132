package results

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/fivenines/fivenines/internal/base/plaintext"
	"github.com/fivenines/fivenines/internal/campaign/findings"
	"github.com/fivenines/fivenines/internal/estimate"
	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/internal/point/parameter"
	"github.com/fivenines/fivenines/model"
)

// Sheet is a compact table for readers: the parameters that vary, and the metrics that
// matter. The terminal, the report, Markdown and LaTeX all show the same sheets.
type Sheet struct {
	Title        string
	Keys, Values []Strip
	Notes        []string
}

// A Strip is one column of a sheet, heading first.
type Strip []Cell

// Cell is text that is safe for a terminal.
type Cell struct {
	Text   string
	Ink    Ink
	number string // the start of Text, if that is an estimate
}

// Rows returns the sheet row by row, the headings first.
func (s Sheet) Rows() [][]Cell {
	var rows [][]Cell
	for _, strip := range slices.Concat(s.Keys, s.Values) {
		rows = append(rows, make([][]Cell, len(strip)-len(rows))...)
		for i, c := range strip {
			rows[i] = append(rows[i], c)
		}
	}
	return rows
}

func heading(name string) Strip { return Strip{{Text: plaintext.Terminal(name), Ink: Bold}} }

// Sheets returns those of a sweep that the options ask for.
func (s *Sweep) Sheets(o Options) (sheets []Sheet) {
	wants := func(table string) bool { return o.Table == "" || o.Table == table }
	metrics := o.Metrics
	if metrics == nil {
		metrics = s.Metrics()
	}
	searched := s.IsSearch()
	if len(s.Boundaries) > 0 && wants(Boundaries) {
		sheets = append(sheets, s.boundarySheet(o.MaxRows))
	}
	if len(s.Optima) > 0 && wants(Optima) {
		sheets = append(sheets, s.optimumSheet(metrics, o.MaxRows))
	}
	listed := o.Table == "" && (!searched || o.Metrics != nil && len(s.Optima) == 0)
	if o.Table == Estimates || listed {
		sheets = append(sheets, s.estimateSheet(metrics, o))
	}
	if (o.Table == Classes || listed) && s.ClassNames() != nil {
		sheets = append(sheets, s.classSheet(metrics, o.MaxRows))
	}
	if len(sheets) > 0 {
		sheets[0].Notes = append(sheets[0].Notes, s.extrapolations()...)
	}
	if len(s.Comparisons) > 0 && wants(Comparisons) {
		sheets = append(sheets, s.comparisonSheet(s.withClasses(metrics), o.MaxRows))
	}
	if o.Table == Evidence {
		sheets = append(sheets, s.evidenceSheet(o.Metrics, o.MaxRows))
	}
	for _, m := range metric.Tables {
		// Unasked, a long table is only mentioned.
		const mostUnasked = 12
		sheet, rows := Sheet{}, 0
		if wants(m.Name) {
			sheet, rows = s.keyedSheet(m.Name, o.MaxRows)
		}
		switch {
		case rows == 0:
		case o.Table != "" || rows <= mostUnasked && !searched:
			sheets = append(sheets, sheet)
		default:
			last := &sheets[len(sheets)-1]
			last.Notes = append(last.Notes, fmt.Sprintf("%s has %s, which `fivenines results --table %[1]s` prints", m.Name, Count(rows, "row")))
		}
	}
	return sheets
}

func (s *Sweep) estimateSheet(metrics []string, o Options) Sheet {
	if len(s.Points) == 0 {
		return Sheet{Title: s.Name + ": no results yet"}
	}
	points := firstRows(s.Points, o.MaxRows)
	sheet := Sheet{
		Title: fmt.Sprintf("%s: %s, %s intervals", s.Name, Count(len(s.Points), "point"), FormatPercent(s.Points[0].Confidence)),
		Keys:  keyStrips(s.Varying(), len(points), func(i int) *model.Scenario { return &points[i].Scenario }),
		Notes: omitted(len(s.Points) - len(points)),
	}
	var notes footnotes
	sheet.Values = estimateStrips(metrics, len(points), func(i int) *findings.Point { return &points[i] }, &notes)
	stops, anyShort := heading("stopped"), false
	for _, p := range points {
		if stops = append(stops, Cell{}); p.StoppedShort(s.Block.Rule) {
			stops[len(stops)-1], anyShort = Cell{Text: plaintext.Terminal(string(p.Stop)), Ink: Yellow}, true
			if note := string(p.Stop) + ": " + StopMeaning(p.Stop, o.Running); !slices.Contains(sheet.Notes, note) {
				sheet.Notes = append(sheet.Notes, note)
			}
		}
	}
	if anyShort {
		sheet.Values = append(sheet.Values, stops)
	}
	sheet.Notes = append(sheet.Notes, notes.lines()...)
	return sheet
}

func (s *Sweep) comparisonSheet(metrics []string, maxRows int) Sheet {
	rows := firstRows(s.Comparisons, maxRows)
	sheet := Sheet{
		Title: fmt.Sprintf("%s: against %s, %s intervals", s.Name, rows[0].Against, FormatPercent(rows[0].Confidence)),
		Keys:  keyStrips(s.Varying(), len(rows), func(i int) *model.Scenario { return &rows[i].Scenario }),
		Notes: omitted(len(s.Comparisons) - len(rows)),
	}
	var notes footnotes
	for _, name := range metrics {
		column := heading(name + " ratio")
		if class, inDecibels := strings.CutSuffix(name, metric.PowerDBm); inDecibels {
			column = heading(class + "power, dB more")
		}
		for _, c := range rows {
			e := c.Ratio(name)
			column = append(column, estimateCell(e, FormatRatio(e), &notes))
		}
		sheet.Values = append(sheet.Values, column)
	}
	sheet.Notes = append(sheet.Notes, notes.lines()...)
	return sheet
}

// keyedSheet shows one of [metric.Tables], and counts all its rows.
func (s *Sweep) keyedSheet(table string, maxRows int) (sheet Sheet, rows int) {
	keys, times := heading(KeyName(table)), heading(millisecondsName)
	var scenarios []*model.Scenario
	var notes footnotes
	for i := range s.Points {
		p, first := &s.Points[i], ""
		for _, row := range p.Tables {
			if row.Table != table {
				continue
			}
			if first = cmp.Or(first, row.Metric); row.Metric == first {
				if rows++; maxRows == 0 || rows <= maxRows {
					scenarios, keys = append(scenarios, &p.Scenario), append(keys, Cell{Text: strconv.Itoa(row.Key)})
					if ms := Milliseconds(p, row.Key); ms != nil && table == metric.DelayTail {
						times = append(times, Cell{Text: FormatNumber(*ms, 6)})
					}
				}
			}
			if rows > len(scenarios) {
				continue
			}
			at := slices.IndexFunc(sheet.Values, func(column Strip) bool { return column[0].Text == row.Metric })
			if at < 0 {
				at, sheet.Values = len(sheet.Values), append(sheet.Values, heading(row.Metric))
			}
			sheet.Values[at] = append(sheet.Values[at], estimateCell(row.Estimate, FormatEstimate(row.Estimate), &notes))
		}
	}
	if rows == 0 {
		return sheet, 0
	}
	sheet.Title = fmt.Sprintf("%s: %s, %s intervals", s.Name, table, FormatPercent(s.Points[0].Confidence))
	sheet.Keys = append(keyStrips(s.Varying(), len(scenarios), func(i int) *model.Scenario { return scenarios[i] }), keys)
	if len(times) == len(keys) {
		sheet.Keys = append(sheet.Keys, times)
	}
	sheet.Notes = append(omitted(rows-len(scenarios)), notes.lines()...)
	return sheet, rows
}

func estimateStrips(metrics []string, n int, at func(int) *findings.Point, notes *footnotes) (strips []Strip) {
	for _, name := range metrics {
		column := heading(name)
		for i := range n {
			e := at(i).Estimate(name)
			column = append(column, estimateCell(e, FormatEstimate(e), notes))
		}
		strips = append(strips, column)
	}
	return strips
}

func estimateCell(e estimate.Estimate, number string, notes *footnotes) Cell {
	c := Cell{Text: number, number: number}
	if e.Warning != "" {
		c.Text += " " + notes.mark(e.Warning)
	}
	if e.Verdict != "" {
		c.Text += " " + plaintext.Terminal(string(e.Verdict))
	}
	switch {
	case e.Verdict == estimate.Fail || Disagrees(e):
		c.Ink = Red
	case e.Verdict == estimate.Undecided || findings.Alarm(e) != "":
		c.Ink = Yellow
	case e.Verdict == estimate.Pass:
		c.Ink = Green
	}
	return c
}

func firstRows[T findings.Point | findings.Boundary | findings.Comparison | findings.Optimum](rows []T, limit int) []T {
	if limit > 0 && len(rows) > limit {
		return rows[:limit]
	}
	return rows
}

func omitted(rows int) []string {
	if rows == 0 {
		return nil
	}
	return []string{fmt.Sprintf("and %d more, which `fivenines results` prints", rows)}
}

func keyStrips(parameters []parameter.Parameter, n int, at func(int) *model.Scenario) []Strip {
	keys := make([]Strip, len(parameters))
	for i, p := range parameters {
		keys[i] = heading(p.Name)
		for row := range n {
			keys[i] = append(keys[i], Cell{Text: plaintext.Terminal(FormatParameter(p, at(row)))})
		}
	}
	return keys
}
