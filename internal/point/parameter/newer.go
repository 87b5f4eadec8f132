package parameter

import (
	"slices"
	"strings"

	"github.com/fivenines/fivenines/model"
)

// Reserved are the parameters that no policy's setting can be named like.
var Reserved = slices.Clip(All[:1+slices.IndexFunc(All, func(p Parameter) bool { return p.Name == policy.Name })])

// Newer are those that came when settings could already have their names, and so give way to them.
var Newer = All[len(Reserved):]

// Aside starts the name of a newer parameter where a setting has its own. No setting starts so.
const Aside = "_"

// Label is the user's name for a point, and no part of its identity.
var Label = Parameter{
	Name: "label", Label: "Scenario", Kind: Choice, Optional: true,
	Get:     func(s *scenario) Value { return Value{Text: s.Label} },
	Set:     func(s *scenario, v Value) { s.Label = v.Text },
	applies: func(s *scenario) bool { return s.Label != "" },
	usual:   func(*scenario) bool { return true },
}

// Beside returns the parameter under the name that it has beside those settings.
func (p Parameter) Beside(settings []Parameter) Parameter {
	if slices.ContainsFunc(settings, func(s Parameter) bool { return s.Name == p.Name }) {
		p.Name = Aside + p.Name
	}
	return p
}

// Is reports whether p is that parameter, under either of its names.
func (p Parameter) Is(other Parameter) bool {
	return strings.TrimPrefix(p.Name, Aside) == other.Name && p.Label == other.Label
}

// In returns what a name means in a scenario: its policy's setting, or else a parameter, or
// else a setting that it lacks.
func In(s *model.Scenario, name string) Parameter {
	p, known := Named(strings.TrimPrefix(name, Aside))
	if _, has := s.Policy.Setting(name); has || !known {
		return Setting(name)
	}
	p.Name = name
	return p
}
