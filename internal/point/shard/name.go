package shard

import (
	"fmt"
	"strings"

	"github.com/fivenines/fivenines/internal/point/parameter"
	"github.com/fivenines/fivenines/model"
)

// Name is a [Spec] in the words under which its shard is stored. Unlike a Spec, it
// can name a shard whose scenario this build does not understand.
type Name struct {
	Scenario string // the canonical text
	Method   Method
	Seed     uint64
	Index    int
}

// Name returns the shard's name.
func (s Spec) Name() Name { return Name{parameter.Canonical(s.Scenario), s.Method, s.Seed, s.Index} }

// Spec is the inverse of [Spec.Name].
func (n Name) Spec() (Spec, error) {
	scenario, err := parameter.Parse(n.Scenario)
	return Spec{Scenario: scenario, Method: n.Method, Seed: n.Seed, Index: n.Index}, err
}

const namePattern = "model=%d estimator=%s seed=%d shard=%d"

// String names everything that a shard's sums depend on.
func (n Name) String() string {
	return fmt.Sprintf(namePattern+" scenario=(%s)", model.Version, n.Method, n.Seed, n.Index, n.Scenario)
}

// ParseName is the inverse of [Name.String].
func ParseName(text string) (n Name, ok bool) {
	head, scenario, _ := strings.Cut(text, " scenario=(")
	var version int
	var method string
	_, err := fmt.Sscanf(head, namePattern, &version, &method, &n.Seed, &n.Index)
	if n.Scenario = strings.TrimSuffix(scenario, ")"); err == nil {
		n.Method, err = ParseMethod(method)
	}
	return n, err == nil && n.Index >= 0 && n.String() == text
}

// Describe names a shard in a message.
func (n Name) Describe() string {
	return n.Method.Describe(n.Index) + " of point " + parameter.IDOf(n.Scenario)
}

// Describe names a point's shard in a message.
func (m Method) Describe(index int) string {
	switch m.Task {
	case Settling:
		return "the measurement of the warm-up"
	case Pilot:
		return fmt.Sprintf("the %s pilot", m.Estimator)
	}
	return fmt.Sprintf("%s shard %d", m.Estimator, index)
}
