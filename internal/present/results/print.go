package results

import (
	"fmt"
	"io"
	"os"

	"golang.org/x/term"

	"github.com/fivenines/fivenines/internal/campaign/findings"
	"github.com/fivenines/fivenines/sweep"
)

// The formats of [Print].
const (
	Table = "table"
	CSV   = "csv"
	JSON  = "json"
)

// Options say what [Print] shows. The zero value prints a table.
type Options struct {
	Format     string
	Campaign   *sweep.Campaign // tells a table which metrics matter and what was asked; may be nil
	Metrics    []string        // nil: those that matter in a table, all in CSV and JSON
	MaxRows    int             // of each sweep's table; 0 is no limit
	Boundaries bool            // CSV and JSON: the searches' answers in place of the estimates
}

// Print writes the set to w. A table has colour only on a terminal, and not
// under NO_COLOR.
func Print(w io.Writer, s findings.Set, o Options) error {
	rows := boundaryTable(s)
	if !o.Boundaries {
		rows = pointTable(only(s, o.Metrics))
	}
	switch o.Format {
	case Table, "":
		return printTables(w, s, o, wantsColour(w))
	case CSV:
		return rows.writeCSV(w)
	case JSON:
		return rows.writeJSON(w)
	}
	return fmt.Errorf("the format must be %s, %s or %s, not %q", Table, CSV, JSON, o.Format)
}

func only(s findings.Set, metrics []string) findings.Set {
	if metrics == nil {
		return s
	}
	points := make([]findings.Point, len(s.Points))
	for i, p := range s.Points {
		points[i] = p
		points[i].Estimates = nil
		for _, name := range metrics {
			points[i].Estimates = append(points[i].Estimates, p.Estimate(name))
		}
	}
	return findings.Set{Points: points, Boundaries: s.Boundaries}
}

func wantsColour(w io.Writer) bool {
	f, isFile := w.(*os.File)
	// Older Windows consoles, which do not set TERM, show the codes as text.
	kind := os.Getenv("TERM")
	return isFile && term.IsTerminal(int(f.Fd())) && os.Getenv("NO_COLOR") == "" && kind != "" && kind != "dumb"
}
