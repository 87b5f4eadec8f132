package model

import (
	"github.com/fivenines/fivenines/model/internal/cell"
	"github.com/fivenines/fivenines/model/internal/paper"
)

// PolicyChoice names the policy of a scenario. The zero value is the paper's.
type PolicyChoice struct {
	Name string
}

// IsPaper reports whether the policy is the paper's.
func (p PolicyChoice) IsPaper() bool { return p.Name == "" }

func (p PolicyChoice) validate(Scenario, *faults) {}

func (s Scenario) newPolicy(c paper.Config) (cell.Policy, error) { return paper.New(c), nil }
