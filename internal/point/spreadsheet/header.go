package spreadsheet

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/fivenines/fivenines/internal/point/parameter"
)

// Parameters lists the names that a column or a flag can have.
func Parameters() (names []string) {
	for _, p := range parameter.All {
		names = append(names, p.Name)
	}
	return append(names, "activation")
}

var (
	unitSuffix = regexp.MustCompile(`\s*[(\[](.*)[)\]]$`)
	notLetters = regexp.MustCompile(`[^a-z0-9]+`)
	remark     = regexp.MustCompile(`^(|name|label|id|no|nr|case|scenario|notes?|comments?|remarks?|description)$`)
)

func squeezed(text string) string { return notLetters.ReplaceAllString(strings.ToLower(text), "") }

// parameterOf reads a heading as a parameter's name or label, with or without its unit.
func parameterOf(heading string) (parameter.Parameter, bool) {
	bare, unit := squeezed(unitSuffix.ReplaceAllString(heading, "")), ""
	if parts := unitSuffix.FindStringSubmatch(heading); parts != nil {
		unit = squeezed(parts[1])
	}
	if bare == "activation" && unit == "" {
		return parameter.Parameter{Name: bare, Kind: parameter.Real}, true
	}
	for _, p := range parameter.All {
		named := bare == squeezed(p.Name) || bare == squeezed(p.Label)
		if own := squeezed(p.Unit); named && (unit == "" || unit == own) || unit == own && bare+unit == squeezed(p.Name) {
			return p, true
		}
	}
	return parameter.Parameter{}, false
}

// column is a parameter and its place in the rows.
type column struct {
	parameter.Parameter
	at int
}

// readHeader passes over columns of remarks, and refuses any other that it cannot place.
func readHeader(header row, rows []row) (columns []column, err error) {
	for at, heading := range header.cells {
		p, known := parameterOf(heading)
		filled := slices.IndexFunc(rows, func(r row) bool { return r.cell(at) != "" })
		switch {
		case known && slices.ContainsFunc(columns, func(c column) bool { return c.Name == p.Name }):
			return nil, fmt.Errorf("line %d: two columns are %s; remove one", header.line, p.Name)
		case known:
			columns = append(columns, column{p, at})
		case filled >= 0 && heading == "" && len(columns) > 0:
			return nil, fmt.Errorf("line %d: %q is under no heading. A decimal comma needs semicolons between the cells, or quotes", rows[filled].line, rows[filled].cell(at))
		case filled >= 0 && !remark.MatchString(squeezed(heading)):
			return nil, fmt.Errorf("line %d: the column %q is no parameter, or not in its unit. Call it notes to leave it out, or one of %s",
				header.line, heading, strings.Join(Parameters(), ", "))
		}
	}
	for _, r := range rows {
		if len(r.cells) > len(header.cells) && strings.Join(r.cells[len(header.cells):], "") != "" {
			return nil, fmt.Errorf("line %d has more cells than the header. A decimal comma needs semicolons between the cells, or quotes", r.line)
		}
	}
	return columns, nil
}
