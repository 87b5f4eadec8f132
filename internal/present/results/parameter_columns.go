package results

import (
	"iter"
	"slices"
	"strings"

	"github.com/parquet-go/parquet-go"

	"github.com/fivenines/fivenines/internal/point/parameter"
	"github.com/fivenines/fivenines/model"
)

// firstParameters are the first release's parameter columns, in which activation follows
// load. They come before a table's own columns, and laterParameters after them, so that
// no column ever changes its place. Then come the policies' settings, and last parameter.Newer.
var firstParameters, laterParameters = func() (first, later []parameter.Parameter) {
	after := func(name string) int {
		return 1 + slices.IndexFunc(parameter.All, func(p parameter.Parameter) bool { return p.Name == name })
	}
	return slices.Insert(slices.Clone(parameter.All[:after("noise_dbm")]), after("load"), activation), parameter.Reserved[after("noise_dbm"):]
}()

// activation is the load told another way, so it has a column but no field.
var activation = parameter.Parameter{
	Name: "activation", Label: "Activation probability", Kind: parameter.Real,
	Get: func(s *model.Scenario) parameter.Value {
		return parameter.Value{Number: withoutRoundingNoise(s.Load / float64(s.Users))}
	},
	Set: func(*model.Scenario, parameter.Value) {},
}

// ParameterIn returns the parameter or the policy's setting that a name means in a scenario.
func ParameterIn(s *model.Scenario, name string) parameter.Parameter {
	if name == activation.Name {
		return activation
	}
	return parameter.In(s, name)
}

// subject is what some rows of a table are about.
type subject struct {
	lead     parquet.Row // before the parameters
	scenario *model.Scenario
	sought   string      // the parameter that a search leaves open
	trail    parquet.Row // after all parameters
	rows     func(emit func(...parquet.Value) bool) bool
}

// settingPrefix sets apart a policy's setting that is named like another column.
const settingPrefix = "setting_"

// frame is a table's columns besides the parameters.
type frame struct {
	lead, own, trail []column
	// brief shortens long lists, in a table that has too many rows to repeat them in.
	brief bool
}

// scenarioTable gives each row the parameters of its subject.
func scenarioTable(f frame, subjects iter.Seq[subject]) table {
	settings := parameter.Settings(func(yield func(*model.Scenario) bool) {
		subjects(func(s subject) bool { return yield(s.scenario) })
	})
	later := slices.Concat(laterParameters, settings)
	columns := slices.Concat(f.lead, parameterColumns(firstParameters), f.own)
	taken := func(name string) bool {
		return slices.ContainsFunc(columns, func(c column) bool { return c.name == name })
	}
	for _, c := range parameterColumns(later) {
		if strings.HasPrefix(c.name, settingPrefix) || taken(c.name) {
			c.name = settingPrefix + c.name
		}
		columns = append(columns, c)
	}
	for _, c := range append(parameterColumns(parameter.Newer), f.trail...) {
		if taken(c.name) {
			c.name = parameter.Aside + c.name
		}
		columns = append(columns, c)
	}
	for _, p := range parameter.Newer {
		later = append(later, p.Beside(settings))
	}
	return table{columns, func(yield func(parquet.Row) bool) {
		row, tail := make(parquet.Row, 0, len(columns)), parquet.Row{}
		for s := range subjects {
			head := f.appendParameters(append(row, s.lead...), firstParameters, s)
			tail = append(f.appendParameters(tail[:0], later, s), s.trail...)
			if !s.rows(func(own ...parquet.Value) bool { return yield(append(append(head, own...), tail...)) }) {
				return
			}
		}
	}}
}

func parameterColumns(parameters []parameter.Parameter) []column {
	columns := make([]column, len(parameters))
	for i, p := range parameters {
		switch p.Kind {
		case parameter.Real:
			columns[i] = realColumn(p.Name)
		case parameter.Integer:
			columns[i] = integerColumn(p.Name)
		default:
			columns[i] = textColumn(p.Name)
		}
	}
	return columns
}

func (f frame) appendParameters(row parquet.Row, parameters []parameter.Parameter, s subject) parquet.Row {
	const longestRepeated = 16
	for _, p := range parameters {
		open := p.Name == s.sought || p.Name == activation.Name && (s.sought == "load" || s.sought == "users")
		switch {
		case open || !p.AppliesTo(s.scenario):
			row = append(row, parquet.NullValue())
		case p.Kind == parameter.Real:
			row = append(row, number(new(p.Get(s.scenario).Number)))
		case p.Kind == parameter.Integer:
			row = append(row, integer(int64(p.Get(s.scenario).Number)))
		case f.brief && len(p.Get(s.scenario).List) > longestRepeated:
			row = append(row, text(FormatParameter(p, s.scenario)))
		default:
			row = append(row, text(p.Format(s.scenario)))
		}
	}
	return row
}

// scenario leaves a null parameter at its default. Its policy has only a name and settings.
func (r record) scenario() (model.Scenario, error) {
	s := model.Default()
	for i, p := range parameter.All {
		v := r.value(p.Name)
		if i >= len(parameter.Reserved) {
			v = r.newer(p.Name)
		}
		switch {
		case v.IsNull():
		case p.Kind == parameter.Real:
			p.Set(&s, parameter.Value{Number: v.Double()})
		case p.Kind == parameter.Integer:
			p.Set(&s, parameter.Value{Number: float64(v.Int64())})
		default:
			if err := p.Parse(&s, string(v.ByteArray())); err != nil {
				return s, err
			}
		}
	}
	for _, name := range r.settings {
		if value := r.number(name); value != nil {
			parameter.Setting(strings.TrimPrefix(name, settingPrefix)).Set(&s, parameter.Value{Number: *value})
		}
	}
	parameter.Tidy(&s)
	return s, nil
}
