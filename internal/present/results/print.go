package results

import (
	"cmp"
	"io"
	"os"
	"slices"

	"golang.org/x/term"

	"github.com/fivenines/fivenines/internal/campaign/findings"
	"github.com/fivenines/fivenines/internal/estimate"
	"github.com/fivenines/fivenines/sweep"
)

// The formats of [Print].
const (
	Table    = "table"
	CSV      = "csv"
	JSON     = "json"
	Wide     = "wide"  // CSV with one row a point
	Excel    = "excel" // CSV for a locale with a decimal comma
	Markdown = "markdown"
	LaTeX    = "latex"
)

// Formats lists them.
var Formats = []string{Table, CSV, JSON, Wide, Excel, Markdown, LaTeX}

// Options say what [Print] shows. The zero value prints every table for a terminal.
type Options struct {
	Format   string
	Table    string          // one of [TableNames], or [Sums]; the default for data is [Estimates]
	Wide     bool            // in data: the metrics side by side
	Campaign *sweep.Campaign // tells a table which metrics matter and what was asked; may be nil
	Metrics  []string        // nil: those that matter for readers, and all in data
	MaxRows  int             // of each table for readers; 0 is no limit
	Running  bool            // a run has the folder
	Shards   Shards          // for [Sums]
}

// ForReaders reports whether a format rounds and selects, where the others give all the data.
func ForReaders(format string) bool {
	return format == "" || format == Table || format == Markdown || format == LaTeX
}

// Print writes the set to w. A table has colour only on a terminal, and not
// under NO_COLOR.
func Print(w io.Writer, s findings.Set, o Options) (failure error) {
	var data table
	if o.Table == Sums {
		if data = sumsTable(s, o.Shards, &failure); failure != nil {
			return failure
		}
	} else if ForReaders(o.Format) {
		return printSheets(w, s, o)
	} else {
		data = tableOf(only(s, o.Metrics), cmp.Or(o.Table, Estimates))
	}
	if o.Wide || o.Format == Wide {
		data = data.widened()
	}
	write := map[string]func(io.Writer) error{JSON: data.writeJSON, Excel: data.writeExcel}[o.Format]
	if write == nil {
		write = data.writeCSV
	}
	err := write(w)
	return cmp.Or(err, failure)
}

func only(s findings.Set, metrics []string) findings.Set {
	if metrics == nil {
		return s
	}
	chosen := func(all []estimate.Estimate) (some []estimate.Estimate) {
		for _, own := range byClass(all) {
			for _, name := range metrics {
				if i := slices.IndexFunc(own, func(e estimate.Estimate) bool { return e.Metric == name }); i >= 0 {
					some = append(some, own[i])
				}
			}
		}
		return some
	}
	s.Points, s.Comparisons, s.Optima = slices.Clone(s.Points), slices.Clone(s.Comparisons), slices.Clone(s.Optima)
	for i := range s.Optima {
		s.Optima[i].Estimates, s.Optima[i].Classes = chosen(s.Optima[i].Estimates), chosen(s.Optima[i].Classes)
	}
	for i := range s.Points {
		p := &s.Points[i]
		p.Estimates, p.Classes = chosen(p.Estimates), chosen(p.Classes)
		p.Evidence = slices.DeleteFunc(slices.Clone(p.Evidence), func(e estimate.Evidence) bool { return !slices.Contains(metrics, e.Metric) })
	}
	for i := range s.Comparisons {
		s.Comparisons[i].Ratios = chosen(s.Comparisons[i].Ratios)
	}
	return s
}

func wantsColour(w io.Writer) bool {
	f, isFile := w.(*os.File)
	// Older Windows consoles, which do not set TERM, show the codes as text.
	kind := os.Getenv("TERM")
	return isFile && term.IsTerminal(int(f.Fd())) && os.Getenv("NO_COLOR") == "" && kind != "" && kind != "dumb"
}
