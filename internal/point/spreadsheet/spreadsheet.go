// Package spreadsheet turns a table of scenarios into a sweep file.
package spreadsheet

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/fivenines/fivenines/internal/base/table"
	"github.com/fivenines/fivenines/internal/point/parameter"
	"github.com/fivenines/fivenines/model"
	"github.com/fivenines/fivenines/sweep"
)

// UsualRule is for a sweep that its user has not written.
const UsualRule = `
  # Each point runs until its 95% intervals are this narrow.
  precision {
    power_mw            = 0.02
    packet_loss         = 0.1
    availability_outage = { relative = 0.2, or_below = 1e-7 }
  }
`

// zip is rows that set the same parameters.
type zip struct {
	names  []string
	values [][]string // by name
}

// Convert returns the sweep file that has a point for each row, and notices of the rows that it left out.
func Convert(data []byte) (source []byte, notices []string, err error) {
	t, err := table.Read(data, func(heading string) bool { _, known := columnOf(heading); return known })
	if errors.Is(err, table.ErrNoHeader) {
		err = fmt.Errorf("%w; name the columns as parameters, such as harq, access and load", err)
	}
	if err != nil {
		return nil, nil, err
	}
	columns, err := readHeader(t)
	if err == nil {
		notices, err = t.LeaveOutSummaries(numeric(columns)...)
	}
	if err != nil {
		return nil, nil, err
	}
	for _, r := range t.Commented {
		notices = append(notices, fmt.Sprintf("line %d is left out, since \"# \" makes it a comment", r.Line))
	}
	var zips []zip
	marks := t.Marks(numeric(columns)...)
	for _, r := range t.Rows {
		if !slices.ContainsFunc(columns, func(c column) bool { return r.Cell(c.at) != "" && !c.Is(parameter.Label) }) {
			notices = append(notices, fmt.Sprintf("line %d is left out, since it sets no parameter", r.Line))
			continue
		}
		one, err := readRow(r, columns, marks)
		if err != nil {
			return nil, nil, fmt.Errorf("line %d: %w", r.Line, err)
		}
		at := slices.IndexFunc(zips, func(z zip) bool { return slices.Equal(z.names, one.names) })
		if at < 0 {
			zips = append(zips, one)
			continue
		}
		for i, values := range one.values {
			zips[at].values[i] = append(zips[at].values[i], values...)
		}
	}
	source = write(zips)
	_, err = sweep.Load("sweep.hcl", source, sweep.Options{})
	return source, notices, err
}

// readRow gives an empty cell its default, unless that depends on the other cells.
func readRow(r table.Row, columns []column, marks table.Marks) (one zip, err error) {
	filled := func(name string) bool {
		return slices.ContainsFunc(columns, func(c column) bool { return c.Name == name && r.Cell(c.at) != "" })
	}
	listed := filled("distances") || filled("pathlosses_db")
	dependent := map[string]bool{
		"distances": true, "activation": true, "fade_drop": true,
		"load": filled("activation"), "users": listed, "placement": listed,
		"pathlosses_db": true, "frequency_correlation": true,
	}
	for _, c := range columns {
		literal := `"none"`
		switch text := r.Cell(c.at); {
		case text != "":
			if literal, err = c.literal(text, marks); err != nil {
				return one, fmt.Errorf("%s: %w", c.Name, err)
			}
		case dependent[c.Name]:
			continue
		case c.Is(parameter.Label):
			literal = quoted(fmt.Sprint("line ", r.Line))
		case !c.Optional:
			literal = Literal(c.Format(new(model.Default())))
		}
		one.names, one.values = append(one.names, c.Name), append(one.values, []string{literal})
	}
	if _, err := sweep.Load("row.hcl", write([]zip{one}), sweep.Options{}); err != nil {
		return one, WithoutPlaces(err)
	}
	return one, nil
}

func write(zips []zip) []byte {
	source := []byte("# Made from a table of scenarios. Each position in the lists is one of its rows.\n")
	for i, z := range zips {
		name := "scenarios"
		if i > 0 {
			name += fmt.Sprint("_", i+1)
		}
		source = fmt.Appendf(source, "\nsweep %q {\n  zip {\n", name)
		width := len(slices.MaxFunc(z.names, func(a, b string) int { return len(a) - len(b) }))
		for j, name := range z.names {
			source = fmt.Appendf(source, "    %-*s = [%s]\n", width, name, strings.Join(z.values[j], ", "))
		}
		source = append(source, "  }\n"+UsualRule+"}\n"...)
	}
	return source
}

// place starts each fault that [sweep.Load] finds. The lines after it quote the file.
var place = regexp.MustCompile(`(?m)^[^\s:]+\.hcl:\d+(?::\d+)?: (.*)$`)

// WithoutPlaces words the faults of a sweep file that its user has never seen.
func WithoutPlaces(err error) error {
	var faults []string
	for _, parts := range place.FindAllStringSubmatch(err.Error(), -1) {
		faults = append(faults, parts[1])
	}
	if faults == nil {
		return err
	}
	return errors.New(strings.Join(faults, "\n"))
}
