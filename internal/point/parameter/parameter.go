// Package parameter is the one list of a scenario's parameters by the names
// users type. Sweep files, identities, result columns and axes all follow it.
package parameter

import (
	"cmp"

	"github.com/fivenines/fivenines/model"
)

// Kind is the type of a parameter's values.
type Kind int

// The kinds of parameter.
const (
	Choice  Kind = iota // one of Parameter.Choices, or without those any text, in Value.Text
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
	// usual reports whether the value is the one that the first release took for
	// granted. It is then left out of the identity.
	usual func(*model.Scenario) bool
	// Optional is set where the parameter can be none, which is null in results.
	Optional bool
}

// AppliesTo reports whether the parameter has any effect on s. One that has
// none is left out of the identity and is null in results.
func (p Parameter) AppliesTo(s *model.Scenario) bool { return p.applies == nil || p.applies(s) }

type scenario = model.Scenario

// All lists the parameters in the order of the identity and the result columns.
var All = []Parameter{
	choice("harq", "HARQ", func(s *scenario) *model.HARQ { return &s.HARQ }, model.CC, model.IR, model.FiniteIR),
	choice("access", "Access", func(s *scenario) *model.Access { return &s.Access }, model.OMA, model.PCNOMA, model.RCNOMA, model.GrantFree),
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
	choice("placement", "Placement", func(s *scenario) *model.Placement { return &s.Placement }, model.Random, model.Even, model.Disc, model.Explicit),
	{
		Name: "distances", Label: "Distances", Unit: "m", Kind: List,
		Get:     func(s *scenario) Value { return Value{List: s.Distances} },
		Set:     func(s *scenario, v Value) { s.Distances = v.List },
		applies: func(s *scenario) bool { return s.Placement == model.Explicit && len(s.PathlossesDB) == 0 },
	},
	number("pathloss_exponent", "Path loss exponent", "", Real, func(s *scenario) *float64 { return &s.PathlossExponent }),
	number("noise_dbm", "Noise power", "dBm", Real, func(s *scenario) *float64 { return &s.NoiseDBm }),

	added(number("pathloss_1m_db", "Path loss at 1 m", "dB", Real, func(s *scenario) *float64 { return &s.Pathloss1mDB })),
	added(number("shadowing_db", "Shadowing", "dB", Real, func(s *scenario) *float64 { return &s.ShadowingDB })),
	optional(number("layout", "Layout", "", Integer, func(s *scenario) *int { return &s.Layout })),
	orNone("max_power_dbm", "Power limit", "dBm", func(s *scenario) **float64 { return &s.MaxPowerDBm }),
	{
		Name: "antennas", Label: "Antennas", Kind: Integer,
		Get:   func(s *scenario) Value { return Value{Number: float64(cmp.Or(s.Antennas, 1))} },
		Set:   func(s *scenario, v Value) { s.Antennas = int(v.Number) },
		usual: func(s *scenario) bool { return s.Antennas <= 1 },
	},
	nomaOnly(added(number("sic_residual", "Residual interference", "", Real, func(s *scenario) *float64 { return &s.SICResidual }))),
	added(number("grant_loss", "Grant loss", "", Real, func(s *scenario) *float64 { return &s.GrantLoss })),
	{
		Name: "traffic", Label: "Traffic", Kind: Choice, Choices: []string{string(model.Bernoulli), string(model.Poisson), string(model.Periodic)},
		Get:   func(s *scenario) Value { return Value{Text: string(cmp.Or(s.Traffic, model.Bernoulli))} },
		Set:   func(s *scenario, v Value) { s.Traffic = model.Traffic(v.Text) },
		usual: func(s *scenario) bool { return s.Traffic == "" || s.Traffic == model.Bernoulli },
	},
	optional(number("burst_load", "Load in an alarm", "packets/phase", Real, func(s *scenario) *float64 { return &s.BurstLoad })),
	optional(number("burst_start", "Probability of an alarm", "per phase", Real, func(s *scenario) *float64 { return &s.BurstStart })),
	optional(number("burst_length", "Length of an alarm", "phases", Real, func(s *scenario) *float64 { return &s.BurstLength })),
	policy,
	Label,
	{
		Name: "pathlosses_db", Label: "Path losses", Unit: "dB", Kind: List,
		Get:     func(s *scenario) Value { return Value{List: s.PathlossesDB} },
		Set:     func(s *scenario, v Value) { s.PathlossesDB = v.List },
		applies: func(s *scenario) bool { return len(s.PathlossesDB) > 0 },
	},
	orNone("time_correlation", "Correlation in time", "", func(s *scenario) **float64 { return &s.TimeCorrelation }),
	orUsual("frequency_correlation", "Correlation in frequency", "", Real, func(s *scenario) **float64 { return &s.FrequencyCorrelation }, usualFrequencyCorrelation),
	orNone("rician_k_db", "Rician K", "dB", func(s *scenario) **float64 { return &s.RicianKDB }),
	Code,
	orUsual("survival_packets", "Losses in a row survived", "", Integer, func(s *scenario) **int { return &s.SurvivalPackets }, func(*scenario) int { return 1 }),
	grantFreeOnly(Parameter{
		Name: "repetitions", Label: "Repetitions", Kind: Integer,
		Get: func(s *scenario) Value { return Value{Number: float64(cmp.Or(s.Repetitions, 1))} },
		Set: func(s *scenario, v Value) { s.Repetitions = int(v.Number) },
	}),
	grantFreeOnly(number("feedback_delay", "Feedback delay", "phases", Integer, func(s *scenario) *int { return &s.FeedbackDelay })),
	grantFreeOnly(orUsual("received_snr_db", "Received SNR", "dB", Real, func(s *scenario) **float64 { return &s.ReceivedSNRDB }, func(*scenario) float64 { return 10 })),
}

func usualFrequencyCorrelation(s *scenario) float64 {
	if s.TimeCorrelation != nil {
		return 1
	}
	return 0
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

// added is for a parameter whose zero is the paper's cell.
func added(p Parameter) Parameter {
	p.usual = func(s *scenario) bool { return p.Get(s).Number == 0 }
	return p
}

// optional is for a parameter whose zero is none.
func optional(p Parameter) Parameter {
	p.Optional, p.applies = true, func(s *scenario) bool { return p.Get(s).Number != 0 }
	return p
}

// orNone is for a parameter whose field is nil for none.
func orNone(name, label, unit string, field func(*scenario) **float64) Parameter {
	p := orUsual(name, label, unit, Real, field, func(*scenario) float64 { return 0 })
	p.Set, p.usual = func(s *scenario, v Value) { *field(s) = &v.Number }, nil
	p.Optional, p.applies = true, func(s *scenario) bool { return *field(s) != nil }
	return p
}

// orUsual is for one whose field is nil for its usual value.
func orUsual[T int | float64](name, label, unit string, kind Kind, field func(*scenario) **T, usual func(*scenario) T) Parameter {
	get := func(s *scenario) T { return *cmp.Or(*field(s), new(usual(s))) }
	return Parameter{
		Name: name, Label: label, Unit: unit, Kind: kind,
		Get: func(s *scenario) Value { return Value{Number: float64(get(s))} },
		Set: func(s *scenario, v Value) {
			if *field(s) = nil; T(v.Number) != usual(s) {
				*field(s) = new(T(v.Number))
			}
		},
		usual: func(s *scenario) bool { return get(s) == usual(s) },
	}
}

func grantFreeOnly(p Parameter) Parameter {
	p.applies, p.usual = func(s *scenario) bool { return s.Access == model.GrantFree }, nil
	return p
}

func nomaOnly(p Parameter) Parameter {
	p.applies = func(s *scenario) bool { return s.Access != model.OMA }
	return p
}

func finiteOnly(p Parameter) Parameter {
	p.applies = func(s *scenario) bool { return s.HARQ == model.FiniteIR }
	return p
}
