package sweep

import (
	"slices"

	"github.com/fivenines/fivenines/internal/point/parameter"
	"github.com/fivenines/fivenines/model"
	"github.com/fivenines/fivenines/sweep/internal/expr"
)

// catalog is all that a file can set: the parameters, then its policies' settings.
// A parameter's place in it is its slot.
type catalog struct {
	parameters []parameter.Parameter
	names      []string
	slots      map[string]int
	defaults   []expr.Value
	policies   map[string]*policy
	codes      map[string]*model.Code
	classNames []string // of all sweeps
	global     expr.Scope
	column     func(file, name string) ([]float64, error)
}

// builtIn is the catalog of a file without policies.
var builtIn = newCatalog(nil, nil)

var parameterNames, allChoices = builtIn.names, func() (choices []string) {
	for _, p := range builtIn.parameters {
		choices = append(choices, p.Choices...)
	}
	return choices
}()

func newCatalog(policies []*policy, codes []*model.Code) *catalog {
	c := &catalog{slots: map[string]int{}, policies: map[string]*policy{}, codes: map[string]*model.Code{}}
	add := func(p parameter.Parameter) {
		if _, known := c.slots[p.Name]; !known {
			c.slots[p.Name], c.parameters, c.names = len(c.names), append(c.parameters, p), append(c.names, p.Name)
		}
	}
	var settings []parameter.Parameter
	for _, p := range policies {
		for _, setting := range p.Settings {
			settings = append(settings, parameter.Setting(setting.Name))
		}
	}
	for _, p := range parameter.Reserved {
		add(p)
	}
	for _, p := range parameter.Newer {
		add(p.Beside(settings))
	}
	add(parameter.Parameter{Name: activation, Kind: parameter.Real})
	for _, p := range policies {
		choice := c.named("policy")
		c.policies[p.Name], choice.Choices = p, append(slices.Clip(choice.Choices), p.Name)
	}
	for _, code := range codes {
		choice := c.parameter(parameter.Code.Name)
		c.codes[code.Name], choice.Choices = code, append(slices.Clip(choice.Choices), code.Name)
	}
	for _, setting := range settings {
		add(setting)
	}
	usual := model.Default()
	for slot := range c.parameters {
		c.defaults = append(c.defaults, valueOf(&c.parameters[slot], &usual))
	}
	return c
}

func (c *catalog) named(name string) *parameter.Parameter { return &c.parameters[c.slots[name]] }

// parameter returns a parameter of the cell, even where a setting has taken its name.
func (c *catalog) parameter(name string) *parameter.Parameter {
	if slot, aside := c.slots[parameter.Aside+name]; aside {
		return &c.parameters[slot]
	}
	return c.named(name)
}

func (c *catalog) isSetting(slot int) bool { return slot > c.slots[activation] }

// valueOf returns a parameter of a scenario as expressions see it.
func valueOf(p *parameter.Parameter, s *model.Scenario) expr.Value {
	switch {
	case p.Name == activation:
		return expr.Decimal(s.Load / float64(s.Users))
	case p.Is(parameter.Label):
		return expr.Text(s.Label)
	case p.Optional && p.Kind != parameter.Choice && !p.AppliesTo(s):
		return expr.None
	case p.Kind == parameter.Choice:
		return expr.Choice{Text: p.Get(s).Text, Of: p.Choices}
	case p.Kind == parameter.List:
		list := expr.List{}
		for _, x := range p.Get(s).List {
			list = append(list, expr.Decimal(x))
		}
		return list
	}
	return expr.Decimal(p.Get(s).Number)
}
