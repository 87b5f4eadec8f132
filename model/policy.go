package model

import (
	"fmt"
	"maps"
	"slices"
	"sync"

	"github.com/fivenines/fivenines/internal/base/lazy"
	"github.com/fivenines/fivenines/model/internal/cell"
)

// Policy decides who is sent, with whom and at what power, for what the formulas
// of a sweep file cannot say.
//
// Phases are copied and replayed, so a policy must decide from the phase and its
// scenario alone: it may keep caches, but no memory, and draws only [Phase.Random].
type Policy interface {
	// Decide calls [Phase.Send] or [Phase.SendPair] for each block that it uses. The
	// other packets wait, or in their last round are dropped.
	//
	// Under [GrantFree] it sees the packets that are due, and Send only sets a copy's power. The
	// others are sent at the SNR that their class aims at.
	Decide(*Phase)
}

type registered struct {
	PolicyChoice
	build func(Scenario) Policy
}

var (
	registry struct {
		sync.Mutex
		policies map[string]registered
	}
	policyName = lazy.Regexp(`^[a-z][a-z0-9_]{0,63}$`)
)

// RegisterPolicy lets this program's sweep files say policy = "name". The settings,
// with their defaults, become parameters, which build finds in its scenario's Policy.
// build is called for each simulator, so a policy serves one goroutine.
//
// Stored shards are known by the name, the version and the settings. Raise the
// version, from 1, with every change to what the policy decides.
//
// It panics unless the names are of lower-case letters, digits and underscores,
// and the policy's is new.
func RegisterPolicy(name string, version int, build func(Scenario) Policy, settings ...Setting) {
	register(PolicyChoice{Name: name, Version: version, Settings: slices.Clone(settings)}, build)
}

// RegisterPolicyWithMemory is [RegisterPolicy] for a policy that asks for [Phase.LastGain] or
// [Phase.LossesInRow]. The cell then remembers those, and warms up for as long as they need.
func RegisterPolicyWithMemory(name string, version int, build func(Scenario) Policy, settings ...Setting) {
	register(PolicyChoice{Name: name, Version: version, Settings: slices.Clone(settings), Memory: true}, build)
}

func register(p PolicyChoice, build func(Scenario) Policy) {
	name, version, settings := p.Name, p.Version, p.Settings
	registry.Lock()
	defer registry.Unlock()
	odd := func(s Setting) bool { return !policyName().MatchString(s.Name) }
	if _, taken := registry.policies[name]; taken || name == "paper" || version < 1 || odd(Setting{Name: name}) || slices.ContainsFunc(settings, odd) {
		panic(fmt.Sprintf("cannot register the policy %q: it needs a new name and a version from 1, and names of a-z, 0-9 and _", name))
	}
	if registry.policies == nil {
		registry.policies = map[string]registered{}
	}
	registry.policies[name] = registered{p, build}
}

// RegisteredPolicies returns this program's policies in Go, by name, with their default settings.
func RegisteredPolicies() (policies []PolicyChoice) {
	registry.Lock()
	defer registry.Unlock()
	for _, name := range slices.Sorted(maps.Keys(registry.policies)) {
		p := registry.policies[name].PolicyChoice
		p.Settings = slices.Clone(p.Settings)
		policies = append(policies, p)
	}
	return policies
}

// goPolicy puts a user's policy in the cell's terms.
type goPolicy struct {
	policy Policy
	phase  Phase
}

func (g *goPolicy) Decide(phase *cell.Phase, d *cell.Decision) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("the policy %s panicked: %v", g.phase.name, cause)
		}
	}()
	g.phase.begin(phase, d)
	g.policy.Decide(&g.phase)
	return g.phase.end()
}
