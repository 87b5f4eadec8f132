package results

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/parquet-go/parquet-go"

	"github.com/fivenines/fivenines/internal/base/plaintext"
	"github.com/fivenines/fivenines/internal/campaign/findings"
	"github.com/fivenines/fivenines/internal/estimate"
	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/internal/point/parameter"
	"github.com/fivenines/fivenines/model"
	"github.com/fivenines/fivenines/sweep"
)

const className = "class"

// byClass visits the runs of estimates that have one class.
func byClass(all []estimate.Estimate) iter.Seq2[string, []estimate.Estimate] {
	return func(yield func(string, []estimate.Estimate) bool) {
		for rest := all; len(rest) > 0; {
			n := slices.IndexFunc(rest, func(e estimate.Estimate) bool { return e.Class != rest[0].Class })
			if n < 0 {
				n = len(rest)
			}
			if !yield(rest[0].Class, rest[:n]) {
				return
			}
			rest = rest[n:]
		}
	}
}

func classTable(s findings.Set) table {
	own := slices.Concat([]column{textColumn(className)}, estimateColumns, remarkColumns)
	return byPoint(s, frame{own: own, brief: true}, func(p *findings.Point, emit func(...parquet.Value) bool) bool {
		return !slices.ContainsFunc(p.Classes, func(e estimate.Estimate) bool {
			return !emit(append(appendEstimate(parquet.Row{text(e.Class)}, &e, p.Confidence), text(string(e.Verdict)), text(e.Warning))...)
		})
	})
}

func (s *reading) addClassEstimate(r record) error {
	if at, known := s.places[r.key()]; known {
		p, e := &s.Points[at], r.estimate()
		e.Class = r.text(className)
		p.Classes, p.Verdict = append(p.Classes, e), estimate.Together(p.Verdict, e.Verdict)
	}
	return nil
}

// ClassNames are those of the sweep's classes.
func (s *Sweep) ClassNames() []string {
	if len(s.Points) == 0 {
		return nil
	}
	return s.Points[0].ClassNames()
}

// ofClasses keeps those of some metrics that a class has.
func ofClasses(metrics []string) []string {
	return slices.DeleteFunc(slices.Clone(metrics), func(name string) bool {
		m, _ := metric.Named(name)
		return !m.HasClasses()
	})
}

// withClasses adds to some metrics those that the classes' own lines name, by their qualified names.
func (s *Sweep) withClasses(metrics []string) []string {
	for _, class := range s.ClassNames() {
		for _, name := range ofClasses(metrics) {
			if s.names(class, name) {
				metrics = append(slices.Clip(metrics), estimate.Qualified(class, name))
			}
		}
	}
	return metrics
}

// names reports whether a line of the sweep is about that metric of a class, or with none of the whole cell.
func (s *Sweep) names(class, name string) bool {
	precisions := s.Block.Rule.Precision
	if s.Block.Compare != nil {
		precisions = slices.Concat(precisions, s.Block.Compare.Precision)
	}
	same := func(other string) bool { return other == name || other == metric.PowerMW && name == metric.PowerDBm }
	return slices.ContainsFunc(precisions, func(p sweep.Precision) bool { return p.Class == class && same(p.Metric) }) ||
		s.Block.Optimize != nil && slices.ContainsFunc(s.Block.Optimize.Objectives, func(o sweep.Objective) bool { return o.Class == class && same(o.Name) }) ||
		slices.ContainsFunc(s.Block.Rule.Require, func(r sweep.Requirement) bool { return r.Class == class && r.Metric == name })
}

func (s *Sweep) classSheet(metrics []string, maxRows int) Sheet {
	var rows []*findings.Point
	var notes footnotes
	points, names := firstRows(s.Points, maxRows), heading(className)
	for i := range points {
		for _, class := range points[i].ClassNames() {
			rows, names = append(rows, points[i].OfClass(class)), append(names, Cell{Text: plaintext.Terminal(class)})
		}
	}
	sheet := Sheet{
		Title: fmt.Sprintf("%s: by class, %s intervals", s.Name, FormatPercent(s.Points[0].Confidence)),
		Keys:  append(keyStrips(s.Varying(), len(rows), func(i int) *model.Scenario { return &rows[i].Scenario }), names),
	}
	if metrics = ofClasses(metrics); len(metrics) == 0 {
		metrics = []string{metric.PowerDBm, metric.PacketLoss}
	}
	sheet.Values = estimateStrips(metrics, len(rows), func(i int) *findings.Point { return rows[i] }, &notes)
	sheet.Notes = append(omitted(len(s.Points)-len(points)), notes.lines()...)
	return sheet
}

// DescribeClass names a class's users and load, and whatever else it does not take from its point.
func DescribeClass(s model.Scenario, c model.Class) string {
	var parts []string
	own := s.With(c)
	for _, name := range parameter.OfClass {
		p, _ := parameter.Named(name)
		if value := FormatParameter(p, &own); name == "users" || name == "load" || value != FormatParameter(p, &s) && name != "fade_drop" {
			parts = append(parts, name+" = "+value)
		}
	}
	return strings.Join(parts, ", ")
}
