// Package powerplan shows what the base station would do with a new packet,
// without simulating.
package powerplan

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/fivenines/fivenines/internal/point/parameter"
	"github.com/fivenines/fivenines/internal/present/results"
	"github.com/fivenines/fivenines/model"
)

// Parameters are the only ones on which a policy depends.
var Parameters = []string{"harq", "rate", "retransmissions", "target_bler", "fade_drop", "symbols", "antennas"}

// maxPolicies keeps the output readable and quick: each policy is an optimisation.
const maxPolicies = 200

var errTooMany = fmt.Errorf("that is more than %d different policies; choose some with flags such as --rate", maxPolicies)

// FromValues returns a scenario for each combination of the given values. What
// is not given follows the paper: every HARQ mode, five rates under ir, and
// 0, 1 and 2 retransmissions under finite_ir.
func FromValues(given map[string][]string) ([]model.Scenario, error) {
	modes := given["harq"]
	if modes == nil {
		modes = []string{string(model.CC), string(model.IR), string(model.FiniteIR)}
	}
	var all []model.Scenario
	for _, mode := range modes {
		base := model.Default()
		base.HARQ = model.HARQ(strings.NewReplacer("-", "_", " ", "_").Replace(strings.ToLower(mode)))
		values := map[string][]string{}
		switch base.HARQ {
		case model.IR:
			values["rate"] = []string{"0.5", "1", "1.5", "2", "2.5"}
		case model.FiniteIR:
			values["retransmissions"] = []string{"0", "1", "2"}
		}
		maps.Copy(values, given)
		scenarios, err := combinations(base, values)
		if err != nil {
			return nil, err
		}
		all = append(all, scenarios...)
	}
	return Distinct(all)
}

func combinations(base model.Scenario, values map[string][]string) ([]model.Scenario, error) {
	scenarios := []model.Scenario{base}
	for _, name := range Parameters[1:] {
		if len(values[name]) == 0 {
			continue
		}
		if len(scenarios)*len(values[name]) > maxPolicies {
			return nil, errTooMany
		}
		p, _ := parameter.Named(name)
		var next []model.Scenario
		for _, s := range scenarios {
			for _, text := range values[name] {
				if err := p.Parse(&s, text); err != nil {
					return nil, err
				}
				if x, _ := strconv.ParseFloat(text, 64); p.Kind == parameter.Integer && x != p.Get(&s).Number {
					return nil, fmt.Errorf("%s must be a whole number, not %q", name, text)
				}
				next = append(next, s)
			}
		}
		scenarios = next
	}
	for i := range scenarios {
		if values["fade_drop"] == nil {
			scenarios[i].FadeDrop = scenarios[i].TargetBLER / 10
		}
		if err := scenarios[i].Validate(); err != nil {
			return nil, err
		}
	}
	return scenarios, nil
}

// Distinct returns one scenario for each policy among the given ones.
func Distinct(scenarios []model.Scenario) ([]model.Scenario, error) {
	var distinct []model.Scenario
	var seen []string
	for _, s := range scenarios {
		if key := describe(s, ""); !slices.Contains(seen, key) {
			distinct, seen = append(distinct, s), append(seen, key)
		}
		if len(distinct) > maxPolicies {
			return nil, errTooMany
		}
	}
	if distinct == nil {
		return nil, errors.New("there is no scenario to show")
	}
	return distinct, nil
}

// describe lists what decides the scenario's policy, but for one parameter.
func describe(s model.Scenario, except string) string {
	var parts []string
	for _, name := range Parameters {
		p, _ := parameter.Named(name)
		if name != except && matters(p, &s) {
			parts = append(parts, name+"="+results.FormatParameter(p, &s))
		}
	}
	return strings.Join(parts, " ")
}

func matters(p parameter.Parameter, s *model.Scenario) bool {
	return p.AppliesTo(s) && (p.Name != "rate" || s.HARQ != model.CC) && (p.Name != "antennas" || s.Antennas > 1)
}

// families groups the finite_ir scenarios that differ only in retransmissions.
func families(scenarios []model.Scenario) [][]model.Scenario {
	var groups [][]model.Scenario
	for _, s := range scenarios {
		if s.HARQ != model.FiniteIR {
			continue
		}
		i := slices.IndexFunc(groups, func(g []model.Scenario) bool { return familyName(g[0]) == familyName(s) })
		if i < 0 {
			i, groups = len(groups), append(groups, nil)
		}
		groups[i] = append(groups[i], s)
	}
	return groups
}

func familyName(s model.Scenario) string { return describe(s, "retransmissions") }
