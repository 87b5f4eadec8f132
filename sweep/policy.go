package sweep

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"github.com/fivenines/fivenines/internal/base/lazy"
	"github.com/fivenines/fivenines/internal/point/formula"
	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/internal/point/parameter"
	"github.com/fivenines/fivenines/model"
	"github.com/fivenines/fivenines/sweep/internal/expr"
)

const maxPolicies, maxSettings = 200, 50

// policy is one that the file can choose: a policy block, or one registered in Go.
type policy struct {
	model.PolicyChoice // with its default settings
	formulas           [len(formula.Names)]*hclsyntax.Attribute
	global             expr.Scope
	reads              []string // the parameters and settings that its formulas name
	// compiled holds the program for each combination of their values. Probes of
	// several searches may be made at once.
	compiled sync.Map
}

// takenNames are those that a setting cannot have, besides the parameters' and the
// packets' variables: a setting gets a column in the results.
var takenNames = strings.Fields(`a b paper var local true false null sweep point_id metric estimate lower upper std_error confidence
	method phases packets shards stop_reason verdict warning parameter goal outcome probes user within within_ms above_dbm against baseline_id scheme campaign`)

// newerNames came when a setting could already have them, so it still can, and then wins.
var newerNames = []string{metric.ServiceFailureRate, metric.ServiceUnavailability, metric.YearsBetweenFailures, "last_gain", "losses_in_row", "class"}

var settingName = lazy.Regexp(`^[A-Za-z]\w{0,63}$`)

func (l *loader) readPolicies(blocks []*hclsyntax.Block) (policies []*policy) {
	for _, choice := range model.RegisteredPolicies() {
		for _, s := range choice.Settings {
			if err := checkSetting(s.Name); err != nil {
				l.problems.Addf(hcl.Range{}, "this program's policy %s: %v", choice.Name, err)
			}
		}
		policies = append(policies, &policy{PolicyChoice: choice})
	}
	for _, block := range blocks {
		switch name := block.Labels[0]; {
		case len(policies) == maxPolicies:
			l.problems.Addf(block.TypeRange, "the file is past the limit of %d policies; use settings", maxPolicies)
		case strings.EqualFold(name, parameter.Paper) || slices.ContainsFunc(policies, func(p *policy) bool { return p.Name == name && p.Version > 0 }):
			l.problems.Addf(block.TypeRange, "the policy %q is built in; give this one another name", name)
		default:
			policies = append(policies, l.policy(block))
		}
	}
	return policies
}

func checkSetting(name string) error {
	lower := strings.ToLower(name)
	switch {
	case lower == activation || slices.ContainsFunc(parameter.Reserved, func(p parameter.Parameter) bool { return p.Name == lower }):
		return fmt.Errorf("%[1]s is a parameter, which formulas can use as it is; give the setting another name, such as my_%[1]s", name)
	case (slices.Contains(metricNames, lower) || formula.Slot(lower) >= 0) && !slices.Contains(newerNames, lower) || slices.Contains(takenNames, lower):
		return fmt.Errorf("the name %[1]s is taken; give the setting another, such as my_%[1]s", name)
	case !settingName().MatchString(name):
		return errors.New("a setting's name is made of up to 64 letters, digits and underscores, and starts with a letter")
	}
	return nil
}

func (l *loader) policy(block *hclsyntax.Block) *policy {
	body := l.contents("policy", block.Body, formula.Names[:]...)
	p := &policy{PolicyChoice: model.PolicyChoice{Name: block.Labels[0]}, global: l.global}
	settings := l.lines(body, "settings")
	for _, a := range settings {
		value, _ := read(l, a, asFloat)
		if err := checkSetting(a.Name); err != nil {
			l.problems.Add(a.NameRange, err)
		} else if len(p.Settings) == maxSettings {
			l.problems.Addf(a.NameRange, "the policy is past the limit of %d settings", maxSettings)
		} else {
			p.Settings = append(p.Settings, model.Setting{Name: a.Name, Value: value})
		}
	}
	if target, power := body.attributes["target"], body.attributes["power_dbm"]; target != nil && power != nil {
		l.problems.Addf(power.NameRange, "power_dbm and target (line %d) both set the power; remove one", target.NameRange.Start.Line)
		delete(body.attributes, "target")
	}
	for i, name := range formula.Names {
		if a := body.attributes[name]; a != nil && l.checkFormula(p, a) {
			p.formulas[i] = a
		}
	}
	for _, a := range settings {
		if !slices.Contains(p.reads, a.Name) {
			l.notices.Addf(a.NameRange, "no formula uses the setting %s, so it has no effect", a.Name)
		}
	}
	return p
}

// checkFormula reports the unknown names in a formula, even in a branch that no point takes.
func (l *loader) checkFormula(p *policy, a *hclsyntax.Attribute) (ok bool) {
	ok = true
	for _, path := range a.Expr.Variables() {
		space, name, _ := expr.SplitReference(path)
		_, isSetting := p.Setting(name)
		var err error
		switch _, isVariable := packetVariable(path); {
		case l.problems.Full():
			return false
		case space != "":
			_, err = l.global(space, name)
		case isVariable && !isSetting:
			err = checkVariable(dotted(path), a.Name == "pair_cost")
		case isSetting || slices.Contains(parameterNames, name):
			p.reads = append(p.reads, name)
		default:
			visible := slices.Concat(formula.PacketVariables[:formula.SNRDB], parameterNames)
			for _, s := range p.Settings {
				visible = slices.Insert(visible, 0, s.Name)
			}
			err = l.unknownName(name, visible)
		}
		l.problems.Add(path.SourceRange(), err)
		ok = ok && err == nil
	}
	p.reads = slices.Compact(slices.Sorted(slices.Values(p.reads)))
	return ok
}
