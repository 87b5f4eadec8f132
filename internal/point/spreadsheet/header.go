package spreadsheet

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fivenines/fivenines/internal/base/lazy"
	"github.com/fivenines/fivenines/internal/base/table"
	"github.com/fivenines/fivenines/internal/point/parameter"
)

// Parameters lists the names that a column or a flag can have.
func Parameters() (names []string) {
	for _, p := range parameter.All {
		if !p.Is(parameter.Label) {
			names = append(names, p.Name)
		}
	}
	return append(names, activation.Name)
}

var activation = parameter.Parameter{Name: "activation", Kind: parameter.Real}

// shares are the parameters that can be given in percent.
var shares = []string{"activation", "target_bler", "fade_drop", "grant_loss", "burst_start", "sic_residual"}

const rowNoun = `(scenario|case|config(uration)?|experiment|exp|run|row|point|test|trial|setup|variant|sample|job|sim)`

var (
	// Under these, numbers mostly count the rows, and then label nothing.
	nameHeading   = lazy.Regexp(`^(|x|\d|unnamed\d*|rownames?|` + rowNoun + `?(|name|label|title|id|no|nr|num|number|index|idx|key))$`)
	properName    = lazy.Regexp(`(name|label|title)$`)
	remarkHeading = lazy.Regexp(`^(notes?|comments?|remarks?|description)$`)
)

// column is a parameter and its place in the rows.
type column struct {
	parameter.Parameter
	at      int
	percent bool
}

// columnOf reads a heading as a parameter's name or label, with or without its unit.
func columnOf(heading string) (column, bool) {
	h := table.ParseHeading(heading)
	for _, p := range append(slices.Clone(parameter.All), activation) {
		named, own := h.Name == table.Squeezed(p.Name) || h.Name == table.Squeezed(p.Label), table.Squeezed(p.Unit)
		fits := named && (h.Unit == "" || h.Unit == own) || h.Unit == own && h.Name+h.Unit == table.Squeezed(p.Name)
		if fits && h.Name != "" && !p.Is(parameter.Label) && (!h.Percent || slices.Contains(shares, p.Name)) {
			return column{Parameter: p, percent: h.Percent}, true
		}
	}
	return column{}, false
}

// readHeader passes over running numbers and remarks, and refuses any other column that it
// cannot place. The rows' names, if they have any, are the last column that it returns.
func readHeader(t table.Table) (columns []column, err error) {
	var names []column
	for at, heading := range t.Header.Cells {
		c, known := columnOf(heading)
		filled := slices.IndexFunc(t.Rows, func(r table.Row) bool { return r.Cell(at) != "" })
		switch c.at = at; {
		case known && slices.ContainsFunc(columns, func(other column) bool { return other.Name == c.Name }):
			return nil, fmt.Errorf("line %d: two columns are %s; remove one", t.Header.Line, c.Name)
		case known:
			if err := t.CheckHeading(at); err != nil {
				return nil, err
			}
			columns = append(columns, c)
		case filled < 0 || remarkHeading().MatchString(table.Squeezed(heading)):
		case heading == "" && len(columns) > 0:
			return nil, fmt.Errorf("line %d: %q is under no heading. A decimal comma needs semicolons between the cells, or quotes", t.Rows[filled].Line, t.Rows[filled].Cell(at))
		case !nameHeading().MatchString(table.Squeezed(heading)):
			return nil, fmt.Errorf("line %d: the column %q is no parameter, or not in its unit. Call it notes to leave it out, or one of %s",
				t.Header.Line, heading, strings.Join(Parameters(), ", "))
		case properName().MatchString(table.Squeezed(heading)) && !t.Counts(at), // before an id
			names == nil && slices.ContainsFunc(t.Rows, func(r table.Row) bool { return r.Cell(at) != "" && !table.IsNumber(r.Cell(at)) }):
			names = []column{{Parameter: parameter.Label, at: at}}
		}
	}
	return append(columns, names...), t.CheckWidth()
}

// numeric returns the places of the columns of single numbers.
func numeric(columns []column) (places []int) {
	for _, c := range columns {
		if c.Kind == parameter.Real || c.Kind == parameter.Integer {
			places = append(places, c.at)
		}
	}
	return places
}
