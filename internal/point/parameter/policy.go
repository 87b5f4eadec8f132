package parameter

import (
	"cmp"
	"fmt"
	"iter"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/fivenines/fivenines/model"
)

// Paper is the name of the default policy.
const Paper = "paper"

// policy is the policy's name, which only labels a point. What the policy does is
// in the identity by policyText.
var policy = Parameter{
	Name: "policy", Label: "Policy", Kind: Choice, Choices: []string{Paper},
	Get: func(s *scenario) Value { return Value{Text: cmp.Or(s.Policy.Name, Paper)} },
	Set: func(s *scenario, v Value) {
		if s.Policy.Name = v.Text; v.Text == Paper {
			s.Policy = model.PolicyChoice{}
		}
	},
	usual: func(*scenario) bool { return true },
}

// Setting returns the parameter that is a policy's setting. It applies to the
// scenarios whose policy has it, and Set gives it to one that lacks it.
func Setting(name string) Parameter {
	return Parameter{
		Name: name, Label: name, Kind: Real,
		Get: func(s *scenario) Value {
			value, _ := s.Policy.Setting(name)
			return Value{Number: value}
		},
		Set: func(s *scenario, v Value) {
			settings := slices.Clone(s.Policy.Settings) // other points may share them
			if i := slices.IndexFunc(settings, func(s model.Setting) bool { return s.Name == name }); i >= 0 {
				settings[i].Value = v.Number
			} else {
				settings = append(settings, model.Setting{Name: name, Value: v.Number})
			}
			s.Policy.Settings = settings
		},
		applies: func(s *scenario) bool {
			_, has := s.Policy.Setting(name)
			return has
		},
	}
}

// Settings returns the settings of some scenarios' policies, in the order of their names.
func Settings(scenarios iter.Seq[*model.Scenario]) (settings []Parameter) {
	names := map[string]bool{}
	for s := range scenarios {
		for _, setting := range s.Policy.Settings {
			names[setting.Name] = true
		}
	}
	for _, name := range slices.Sorted(maps.Keys(names)) {
		settings = append(settings, Setting(name))
	}
	return settings
}

const withMemory = "+memory"

// policyText is a policy's field of the canonical text, or empty for the paper's.
func policyText(p model.PolicyChoice) string {
	switch {
	case p.IsPaper():
		return ""
	case p.Version == 0:
		return "formulas=" + p.Formulas
	}
	var settings []string
	for _, s := range p.Settings {
		settings = append(settings, ","+s.Name+":"+formatNumber(s.Value))
	}
	slices.Sort(settings)
	if p.Memory {
		settings = slices.Insert(settings, 0, withMemory)
	}
	return fmt.Sprintf("go_policy=%s@%d%s", p.Name, p.Version, strings.Join(settings, ""))
}

// parseGoPolicy leaves it to its caller to check that the result gives the text back.
func parseGoPolicy(text string) (p model.PolicyChoice) {
	parts := strings.Split(text, ",")
	name, version, _ := strings.Cut(parts[0], "@")
	p.Name = name
	version, p.Memory = strings.CutSuffix(version, withMemory)
	p.Version, _ = strconv.Atoi(version)
	for _, part := range parts[1:] {
		name, number, _ := strings.Cut(part, ":")
		value, _ := strconv.ParseFloat(number, 64)
		p.Settings = append(p.Settings, model.Setting{Name: name, Value: value})
	}
	return p
}

// Tidy resets what has no effect and what is as usual, so that scenarios with one
// identity and one label are equal.
func Tidy(s *model.Scenario) {
	usual := model.Default()
	if s.HARQ != model.FiniteIR {
		s.FadeDrop, s.Symbols = usual.FadeDrop, usual.Symbols
	}
	if s.Placement != model.Explicit {
		s.Distances = nil
	}
	if s.Access == model.OMA {
		s.SICResidual = 0
	}
	if s.Antennas == 1 {
		s.Antennas = 0
	}
	if s.Traffic == model.Bernoulli {
		s.Traffic = ""
	}
	if s.Access != model.GrantFree {
		s.Repetitions, s.FeedbackDelay, s.ReceivedSNRDB = 0, 0, nil
	}
	if s.Repetitions == 1 {
		s.Repetitions = 0
	}
	s.Classes = slices.Clone(s.Classes)
	for i, c := range s.Classes {
		own := s.With(c)
		Tidy(&own)
		s.Classes[i] = own.NewClass(c.Name)
	}
}
