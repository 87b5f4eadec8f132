package pointtest

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"testing"

	"github.com/fivenines/fivenines/sweep"
)

// RadioRow is a row of radio_exact.json or radio_simulated.json.
type RadioRow struct {
	Cell   Cell
	Phases float64               // that the reference simulated
	Values map[string][2]float64 // with their standard errors, by "metric" or "class.metric"
}

// Cell is a scenario with its code and classes, as a sweep file would set them.
type Cell struct {
	Scenario, Code Parameters
	Classes        map[string]Parameters
}

// Source is a sweep file with that one point.
func (c Cell) Source() string {
	code, inside := "", c.Scenario.Block("scenario")
	if c.Code != nil {
		code, inside = c.Code.Block(`code "c"`), inside+"scenario { code = \"c\" }\n"
	}
	for _, name := range slices.Sorted(maps.Keys(c.Classes)) {
		inside += c.Classes[name].Block(fmt.Sprintf("class %q", name))
	}
	return code + "sweep \"s\" {\n" + inside + "}\n"
}

// RadioRows returns the rows of one of the two files.
func RadioRows(t testing.TB, file string) (rows []RadioRow) {
	t.Helper()
	for _, fields := range ReadReference[[]map[string]json.RawMessage](t, file) {
		row := RadioRow{Values: map[string][2]float64{}}
		for name, text := range fields {
			var value [2]float64
			var err error
			switch {
			case name == "scenario":
				err = json.Unmarshal(text, &row.Cell.Scenario)
			case name == "code":
				err = json.Unmarshal(text, &row.Cell.Code)
			case name == "classes":
				err = json.Unmarshal(text, &row.Cell.Classes)
			case name == "phases":
				err = json.Unmarshal(text, &row.Phases)
			case text[0] == '[':
				err = json.Unmarshal(text, &value)
				row.Values[name] = value
			default:
				err = json.Unmarshal(text, &value[0])
				row.Values[name] = value
			}
			if err != nil {
				t.Fatal(err)
			}
		}
		rows = append(rows, row)
	}
	return rows
}

// Rule asks for that precision of each of the row's values.
func (r RadioRow) Rule(relative float64) sweep.Rule {
	return Precision(relative, slices.Sorted(maps.Keys(r.Values))...)
}
