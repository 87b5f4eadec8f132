// Package parameter is the one list of a scenario's parameters by the names
// users type. Sweep files, identities, result columns and axes all follow it.
package parameter

import "github.com/fivenines/fivenines/model"

// Kind is the type of a parameter's values.
type Kind int

// The kinds of parameter.
const (
	Choice  Kind = iota // one of Parameter.Choices, in Value.Text
	Real                // in Value.Number
	Integer             // in Value.Number
	List                // in Value.List
)

// Value holds a parameter's value in the field that its kind names.
type Value struct {
	Text   string
	Number float64
	List   []float64
}

// Parameter describes one parameter and reaches its field of a scenario.
type Parameter struct {
	Name    string
	Label   string // for an axis
	Unit    string
	Kind    Kind
	Choices []string
	Get     func(*model.Scenario) Value
	Set     func(*model.Scenario, Value)
	applies func(*model.Scenario) bool
}

// AppliesTo reports whether the parameter has any effect on s. One that has
// none is left out of the identity and is null in results.
func (p Parameter) AppliesTo(s *model.Scenario) bool { return p.applies == nil || p.applies(s) }

type scenario = model.Scenario

// All lists the parameters in the order of the identity and the result columns.
var All = []Parameter{
	choice("harq", "HARQ", func(s *scenario) *model.HARQ { return &s.HARQ }, model.CC, model.IR, model.FiniteIR),
	choice("access", "Access", func(s *scenario) *model.Access { return &s.Access }, model.OMA, model.PCNOMA, model.RCNOMA),
	number("load", "Load", "packets/phase", Real, func(s *scenario) *float64 { return &s.Load }),
	number("rate", "Rate", "bits/symbol", Real, func(s *scenario) *float64 { return &s.Rate }),
	number("users", "Users", "", Integer, func(s *scenario) *int { return &s.Users }),
	number("blocks", "Blocks", "per phase", Integer, func(s *scenario) *int { return &s.Blocks }),
	number("retransmissions", "Retransmissions", "", Integer, func(s *scenario) *int { return &s.Retransmissions }),
	number("target_bler", "Target BLER", "", Real, func(s *scenario) *float64 { return &s.TargetBLER }),
	finiteOnly(number("fade_drop", "Fade drop probability", "", Real, func(s *scenario) *float64 { return &s.FadeDrop })),
	finiteOnly(number("symbols", "Blocklength", "symbols", Integer, func(s *scenario) *int { return &s.Symbols })),
	number("min_distance", "Least distance", "m", Real, func(s *scenario) *float64 { return &s.MinDistance }),
	number("max_distance", "Greatest distance", "m", Real, func(s *scenario) *float64 { return &s.MaxDistance }),
	choice("placement", "Placement", func(s *scenario) *model.Placement { return &s.Placement }, model.Random, model.Even, model.Explicit),
	{
		Name: "distances", Label: "Distances", Unit: "m", Kind: List,
		Get:     func(s *scenario) Value { return Value{List: s.Distances} },
		Set:     func(s *scenario, v Value) { s.Distances = v.List },
		applies: func(s *scenario) bool { return s.Placement == model.Explicit },
	},
	number("pathloss_exponent", "Path loss exponent", "", Real, func(s *scenario) *float64 { return &s.PathlossExponent }),
	number("noise_dbm", "Noise power", "dBm", Real, func(s *scenario) *float64 { return &s.NoiseDBm }),
}

// Named returns the parameter of that name.
func Named(name string) (Parameter, bool) {
	for _, p := range All {
		if p.Name == name {
			return p, true
		}
	}
	return Parameter{}, false
}

func choice[T ~string](name, label string, field func(*scenario) *T, choices ...T) Parameter {
	p := Parameter{
		Name: name, Label: label, Kind: Choice,
		Get: func(s *scenario) Value { return Value{Text: string(*field(s))} },
		Set: func(s *scenario, v Value) { *field(s) = T(v.Text) },
	}
	for _, c := range choices {
		p.Choices = append(p.Choices, string(c))
	}
	return p
}

func number[T int | float64](name, label, unit string, kind Kind, field func(*scenario) *T) Parameter {
	return Parameter{
		Name: name, Label: label, Unit: unit, Kind: kind,
		Get: func(s *scenario) Value { return Value{Number: float64(*field(s))} },
		Set: func(s *scenario, v Value) { *field(s) = T(v.Number) },
	}
}

func finiteOnly(p Parameter) Parameter {
	p.applies = func(s *scenario) bool { return s.HARQ == model.FiniteIR }
	return p
}
