package model

import (
	"fmt"
	"slices"

	"github.com/fivenines/fivenines/internal/point/formula"
	"github.com/fivenines/fivenines/model/internal/cell"
	"github.com/fivenines/fivenines/model/internal/custom"
	"github.com/fivenines/fivenines/model/internal/paper"
)

// PolicyChoice is the policy of a scenario. The zero value is the paper's. With
// Formulas it is one from a sweep file, and with a Version one that
// [RegisterPolicy] was given under Name.
type PolicyChoice struct {
	Name    string
	Version int
	// Formulas are compiled from a sweep file, with all settings put in. Name and
	// Settings then only label the results.
	Formulas string
	Settings []Setting
}

// Setting is one of a policy's own numbers.
type Setting struct {
	Name  string
	Value float64
}

// IsPaper reports whether the policy is the paper's.
func (p PolicyChoice) IsPaper() bool { return p.Formulas == "" && p.Version == 0 }

// Setting returns the value of a setting, and whether the policy has it.
func (p PolicyChoice) Setting(name string) (value float64, ok bool) {
	for _, s := range p.Settings {
		if s.Name == name {
			return s.Value, true
		}
	}
	return 0, false
}

func (p PolicyChoice) readsQueue() bool {
	program, _ := formula.Parse(p.Formulas) // which is empty for other policies
	return slices.ContainsFunc(program[:], func(n *formula.Node) bool { return n.Reads()>>formula.Queued&1 == 1 })
}

// validate passes a policy in Go that this program lacks, since its results can be read all the same.
func (p PolicyChoice) validate(s Scenario, f *faults) {
	if p.Version < 0 || p.Version > 0 && (p.Formulas != "" || !policyName.MatchString(p.Name)) {
		f.add("policy", "in Go needs a plain name, a version from 1, and no formulas")
	}
	if p.Formulas == "" {
		return
	}
	program, err := formula.Parse(p.Formulas)
	if err != nil {
		f.add("policy", "is not valid: %v", err)
		return
	}
	unknown := formula.Gain
	if s.HARQ == FiniteIR {
		unknown = formula.Residual
	}
	for _, n := range program {
		if reads := n.Reads(); (reads|reads>>formula.PacketVariableCount)>>unknown&1 == 1 {
			f.add("policy", "uses %s, which does not exist with harq = %q", formula.PacketVariables[unknown], s.HARQ)
		}
	}
}

func (s Scenario) newPolicy(c paper.Config) (cell.Policy, error) {
	switch p := s.Policy; {
	case p.IsPaper():
		return paper.New(c), nil
	case p.Version == 0:
		program, err := formula.Parse(p.Formulas)
		return custom.NewFormulas(c, program, s.Users), err
	}
	registry.Lock()
	r := registry.policies[s.Policy.Name]
	registry.Unlock()
	if r.Version != s.Policy.Version {
		return nil, fmt.Errorf("this program has no policy %s of version %d", s.Policy.Name, s.Policy.Version)
	}
	return &goPolicy{policy: r.build(s), phase: Phase{link: custom.NewLink(c), config: c.Cell, name: s.Policy.Name}}, nil
}
