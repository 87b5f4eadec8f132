package model

import (
	"fmt"

	"github.com/fivenines/fivenines/internal/base/memo"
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
	// Memory is set for a policy from [RegisterPolicyWithMemory].
	Memory bool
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

// program has those of the formulas that count under an access. It is empty for other policies.
func (p PolicyChoice) program(access Access) formula.Program {
	if p.Formulas == "" {
		return formula.Program{}
	}
	program := programs.Get(p.Formulas, func() (formula.Program, bool) {
		program, _ := formula.Parse(p.Formulas) // validation reports the fault
		return program, true
	})
	if access == GrantFree {
		return formula.Program{formula.PowerDBm: program[formula.PowerDBm]}
	}
	return program
}

var programs = memo.New[string, formula.Program](256)

// reads has the variables of its formulas, or those of users' pasts for a policy in Go with memory.
func (p PolicyChoice) reads(access Access) formula.Slots {
	if p.Memory {
		return formula.OfThePast
	}
	return p.program(access).Reads()
}

func (p PolicyChoice) readsQueue(access Access) bool { return p.reads(access)>>formula.Queued&1 == 1 }

// needsPaper is false for a policy in Go, which fails if it asks for a plan that the paper lacks.
func (p PolicyChoice) needsPaper(access Access) bool {
	return access != GrantFree && p.Version == 0 && p.program(access).NeedsPaper()
}

// needsThreshold reports whether the policy plans with γ.
func (p PolicyChoice) needsThreshold(access Access) bool {
	return p.needsPaper(access) || p.program(access)[formula.Target] != nil || p.reads(access)>>formula.Residual&1 == 1
}

// validate passes a policy in Go that this program lacks, since its results can be read all the same.
func (p PolicyChoice) validate(s Scenario, f *faults) {
	if p.Version < 0 || p.Version > 0 && (p.Formulas != "" || !policyName().MatchString(p.Name)) {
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
	if s.Access == GrantFree {
		validateGrantFreeFormulas(program, f)
	}
	reads := p.reads(s.Access)
	if reads>>unknown&1 == 1 {
		f.add("policy", "uses %s, which does not exist with harq = %q", formula.PacketVariables[unknown], s.HARQ)
	}
	if s.measured() && reads>>formula.Distance&1 == 1 {
		f.add("policy", "uses distance, which does not exist with pathlosses_db; use pathloss_db")
	}
}

func (s Scenario) newPolicy(c paper.Config) (cell.Policy, error) {
	switch p := s.Policy; {
	case p.IsPaper() && s.Access == GrantFree:
		return aimed{}, nil
	case p.IsPaper():
		return paper.New(c), nil
	case p.Version == 0:
		program, err := formula.Parse(p.Formulas)
		return custom.NewFormulas(c, program, s.Users), err
	}
	registry.Lock()
	r := registry.policies[s.Policy.Name]
	registry.Unlock()
	if r.Version != s.Policy.Version || r.Memory != s.Policy.Memory {
		return nil, fmt.Errorf("this program has no policy %s of version %d", s.Policy.Name, s.Policy.Version)
	}
	return &goPolicy{policy: r.build(s), phase: Phase{link: custom.NewLink(c), name: s.Policy.Name, classes: s.Classes}}, nil
}
