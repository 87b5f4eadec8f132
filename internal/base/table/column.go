package table

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Column returns the numbers under a heading. Empty cells at its end are left out, and so are
// rows that sum the others up. An empty cell between two numbers is refused, since two columns
// could then slip against each other.
func Column(data []byte, name string) ([]float64, error) {
	wanted := ParseHeading(name)
	matches := func(text string) bool {
		h := ParseHeading(text)
		return text != "" && (h.Name+h.Unit == wanted.Name+wanted.Unit || h.Name == wanted.Name && wanted.Unit == "" && plainUnits[h.Unit])
	}
	t, err := Read(data, matches)
	if errors.Is(err, ErrNoHeader) {
		first, _ := Read(data, func(text string) bool { return text != "" && !IsNumber(strings.Replace(text, ",", ".", 1)) })
		return nil, fmt.Errorf("it has no column %q with rows under it; its headings seem to be %.200q", name, first.Header.Cells)
	}
	if err = cmp.Or(err, t.CheckWidth()); err != nil {
		return nil, err
	}
	at := slices.IndexFunc(t.Header.Cells, matches)
	if exact := slices.Index(t.Header.Cells, name); exact >= 0 && !slices.Contains(t.Header.Cells[exact+1:], name) {
		at = exact
	} else if slices.ContainsFunc(t.Header.Cells[at+1:], matches) {
		return nil, fmt.Errorf("several columns are called %q; rename one", name)
	}
	if err := t.CheckHeading(at); err != nil {
		return nil, err
	}
	return t.numbers(at)
}

// plainUnits may follow a heading that is asked for without one.
var plainUnits = map[string]bool{"db": true, "dbm": true, "m": true}

func (t Table) numbers(at int) (numbers []float64, err error) {
	all := make([]int, len(t.Header.Cells))
	for i := range all {
		all[i] = i
	}
	marks := t.Marks(all...)
	if _, err := t.LeaveOutSummaries(at); err != nil {
		return nil, err
	}
	for len(t.Rows) > 0 && t.Rows[len(t.Rows)-1].Cell(at) == "" {
		t.Rows = t.Rows[:len(t.Rows)-1]
	}
	if len(t.Rows) == 0 {
		return nil, fmt.Errorf("the column %q is empty", t.Header.Cells[at])
	}
	for _, r := range t.Rows {
		if r.Cell(at) == "" {
			return nil, fmt.Errorf("line %d has no value under %q; fill it in, or remove the row", r.Line, t.Header.Cells[at])
		}
		x, err := marks.Number(strings.Replace(r.Cell(at), "−", "-", 1), ParseHeading(t.Header.Cells[at]).Percent)
		if err != nil {
			return nil, fmt.Errorf("line %d: %w", r.Line, err)
		}
		numbers = append(numbers, x)
	}
	return numbers, nil
}
