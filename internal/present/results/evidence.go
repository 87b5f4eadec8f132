package results

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/parquet-go/parquet-go"

	"github.com/fivenines/fivenines/internal/base/plaintext"
	"github.com/fivenines/fivenines/internal/campaign/findings"
	"github.com/fivenines/fivenines/internal/estimate"
	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/model"
)

// evidenceTable says what vouches for each part of each estimate.
func evidenceTable(s findings.Set) table {
	own := []column{
		textColumn(className), textColumn("metric"), integerColumn("row"), textColumn("part"), variedColumn("share"), variedColumn("unseen"), textColumn("basis"), textColumn("note"),
	}
	return byPoint(s, frame{own: own, brief: true}, func(p *findings.Point, emit func(...parquet.Value) bool) bool {
		return !slices.ContainsFunc(p.Evidence, func(e estimate.Evidence) bool {
			var row parquet.Value
			if e.Row != nil {
				row = integer(*e.Row)
			}
			return !emit(text(e.Class), text(e.Metric), row, text(e.Part), number(e.Share), number(e.Unseen), text(string(e.Basis)), text(e.Note))
		})
	})
}

func (s *reading) addEvidence(r record) error {
	e := estimate.Evidence{
		Class: r.text(className), Metric: r.text("metric"), Part: r.text("part"), Share: r.number("share"), Unseen: r.number("unseen"),
		Basis: estimate.Basis(r.text("basis")), Note: r.text("note"),
	}
	if row := r.value("row"); !row.IsNull() {
		e.Row = new(int(row.Int64()))
	}
	if at, known := s.places[r.key()]; known {
		s.Points[at].Evidence = append(s.Points[at].Evidence, e)
	}
	return nil
}

// evidenceSheet shows those metrics, or with none those that matter.
func (s *Sweep) evidenceSheet(metrics []string, maxRows int) Sheet {
	if metrics == nil {
		metrics = slices.Concat(s.Metrics(), s.Block.Rule.Measure)
	}
	shown := func(e estimate.Evidence) bool {
		return slices.ContainsFunc(metrics, func(name string) bool {
			m, _ := metric.Named(name)
			return name == e.Metric || m.Kind == metric.InDecibels && m.Of == e.Metric
		})
	}
	var scenarios []*model.Scenario
	var notes footnotes
	names, rows := heading("metric"), 0
	sheet := Sheet{Title: s.Name + ": what vouches for each part", Values: []Strip{heading("part"), heading("share"), heading("unseen"), heading("basis")}}
	for i := range s.Points {
		for _, e := range s.Points[i].Evidence {
			if !shown(e) || e.Basis == estimate.Extrapolated && *cmp.Or(e.Share, new(0.0)) == 0 {
				continue
			}
			if rows++; maxRows > 0 && rows > maxRows {
				continue
			}
			name := estimate.Qualified(e.Class, e.Metric)
			if e.Row != nil {
				name = fmt.Sprintf("%s[%d]", name, *e.Row)
			}
			scenarios, names = append(scenarios, &s.Points[i].Scenario), append(names, Cell{Text: plaintext.Terminal(name)})
			for at, c := range evidenceCells(e, &notes) {
				sheet.Values[at] = append(sheet.Values[at], c)
			}
		}
	}
	sheet.Keys = append(keyStrips(s.Varying(), len(scenarios), func(i int) *model.Scenario { return scenarios[i] }), names)
	sheet.Notes = append(omitted(rows-len(scenarios)), notes.lines()...)
	return sheet
}

func evidenceCells(e estimate.Evidence, notes *footnotes) []Cell {
	share, unseen, basis := Cell{Text: "-"}, Cell{Text: "-"}, Cell{Text: plaintext.Terminal(string(e.Basis))}
	if e.Share != nil {
		share.Text = FormatNumber(100**e.Share, 3) + "%"
	}
	if e.Unseen != nil {
		unseen.Text = FormatNumber(*e.Unseen, 2)
	}
	if e.Note != "" {
		basis.Text += " " + notes.mark(e.Note)
	}
	if e.Basis == estimate.Unaccounted {
		basis.Ink = Yellow
	}
	return []Cell{{Text: plaintext.Terminal(e.Part)}, share, unseen, basis}
}

// extrapolations says which losses rest mostly on a code's curve beyond its last row.
func (s *Sweep) extrapolations() (notes []string) {
	points := map[string]int{}
	for i := range s.Points {
		for _, e := range s.Points[i].Evidence {
			if e.Basis == estimate.Extrapolated && e.Metric == metric.PacketLoss && e.Share != nil && *e.Share > 0.5 {
				points[estimate.Qualified(e.Class, e.Metric)]++
			}
		}
	}
	for _, name := range slices.Sorted(maps.Keys(points)) {
		notes = append(notes, fmt.Sprintf("At %s, %s rests mostly on the code's curve beyond its last row, which is extrapolated. "+
			"The intervals take that curve as true; --table evidence has the shares.", Count(points[name], "point"), name))
	}
	return notes
}
