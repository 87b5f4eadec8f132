package shard

import (
	"errors"
	"fmt"
	"slices"

	"github.com/fivenines/fivenines/internal/point/parameter"
	"github.com/fivenines/fivenines/model"
)

// vocabulary counts the releases that added words to tasks: parameters, aims,
// details or operations of formulas.
const vocabulary = 3

// Needs is what a worker must have to compute a shard rightly. The zero value is
// what the first release has.
type Needs struct {
	Vocabulary int             `json:"vocabulary,omitempty"`
	Estimator  model.Estimator `json:"estimator,omitempty"`
	Revision   int             `json:"revision,omitempty"`
	Policy     string          `json:"policy,omitempty"` // in Go
	Version    int             `json:"version,omitempty"`
}

// Needs returns what the shard asks of its worker.
func (s Spec) Needs() Needs {
	if s.Method == (Method{Estimator: model.Plain}) && parameter.InFirstRelease(s.Scenario) {
		return Needs{}
	}
	n := Needs{Vocabulary: vocabulary, Estimator: s.Estimator, Revision: s.Revision}
	if s.inSecondRelease() {
		n.Vocabulary = 2
	}
	if policy := s.Scenario.Policy; policy.Version > 0 {
		n.Policy, n.Version = policy.Name, policy.Version
	}
	return n
}

// inSecondRelease reports whether the workers of that release know all the shard's words.
func (s Spec) inSecondRelease() bool {
	newer := func(group string) bool {
		return !slices.Contains([]string{"zones", "users", "delays", "limited", "powers"}, group)
	}
	return s.Estimator == model.Plain && s.Task == "" && s.Look == 0 && parameter.InSecondRelease(s.Scenario) && !slices.ContainsFunc(list(s.Details), newer)
}

// Unmet says what this program lacks, or is nil if it lacks nothing.
func (n Needs) Unmet() error {
	has := func(p model.PolicyChoice) bool { return p.Name == n.Policy && p.Version == n.Version }
	replaced := func(r revision) bool { return r.estimator == n.Estimator && r.affects == nil }
	switch {
	case n.Vocabulary > vocabulary || n.Revision > len(revisions) || n.Revision < 0:
		return errors.New("it needs a later release")
	case slices.ContainsFunc(revisions[n.Revision:], replaced):
		return fmt.Errorf("it needs the %s estimator of an earlier release", n.Estimator)
	case n.Policy != "" && !slices.ContainsFunc(model.RegisteredPolicies(), has):
		return fmt.Errorf("it needs %s", n)
	}
	return nil
}

// String names the worker that would do.
func (n Needs) String() string {
	if n.Policy != "" {
		return fmt.Sprintf("a program with version %d of the policy %q", n.Version, n.Policy)
	}
	return "a worker of the coordinator's release"
}

// LatestNeeds is [Spec.Needs], but met by no earlier release.
func (s Spec) LatestNeeds() Needs {
	n := s.Needs()
	n.Vocabulary, n.Estimator, n.Revision = vocabulary, s.Estimator, s.Revision
	return n
}
