package sweep

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/fivenines/fivenines/internal/point/parameter"
	"github.com/fivenines/fivenines/model"
	"github.com/fivenines/fivenines/sweep/internal/expr"
)

// activation is load / users. Files may set it, but it is no part of a scenario.
const activation = "activation"

// resultName returns the parameter that stands for the named one in results.
func resultName(name string) string {
	if name == activation {
		return "load"
	}
	return name
}

// typed converts v to the parameter's type. Ranges are checked later, and only
// at points that are not excluded.
func typed(e *expr.Evaluator, p *parameter.Parameter, v expr.Value) (expr.Value, error) {
	if p.Kind == parameter.List {
		items := slices.Clone(expr.AsList(v))
		if len(items) == 0 {
			return nil, errors.New("the list is empty; give one value for each user")
		}
		err := e.Spend(distanceSteps * len(items))
		for i := 0; i < len(items) && err == nil; i++ {
			items[i], err = e.Number(items[i])
		}
		return items, err
	}
	if list, ok := v.(expr.List); ok {
		return nil, fmt.Errorf("expected one value, not a list of %d; to try each, put the list in a grid block, and join lists with concat", len(list))
	}
	if p.Is(parameter.Label) {
		return asLabel(v)
	}
	if p.Kind == parameter.Choice {
		return expr.AsChoice(v, p.Choices)
	}
	if _, err := expr.AsChoice(v, []string{string(expr.None)}); p.Optional && err == nil {
		return expr.None, nil
	}
	return e.Number(v)
}

func asLabel(v expr.Value) (expr.Value, error) {
	text, err := expr.AsText(v)
	if err == nil && utf8.RuneCountInString(text) > maxLabel {
		err = fmt.Errorf("the label is past the limit of %d characters", maxLabel)
	}
	return expr.Text(text), err
}

// store puts a value of the parameter's type into a scenario.
func (c *catalog) store(p *parameter.Parameter, s *model.Scenario, v expr.Value) error {
	var stored parameter.Value
	switch v := v.(type) {
	case expr.Text:
		if stored.Text = string(v); !p.Is(parameter.Label) { // then it is none
			return nil
		}
	case expr.Choice:
		if stored.Text = v.Text; p.Is(parameter.Code) {
			s.Code = c.codes[v.Text]
			return nil
		}
	case expr.List:
		for _, item := range v {
			x, _ := asFloat(item)
			stored.List = append(stored.List, x)
		}
	case expr.Number:
		stored.Number = v.Float()
		switch {
		case p.Name == activation && (stored.Number < 0 || stored.Number > 1):
			return fmt.Errorf("activation is a probability, from 0 to 1, not %s; for packets a phase, set load", v.Describe())
		case p.Name == activation:
			return nil
		case p.Kind == parameter.Integer && !v.Whole():
			return fmt.Errorf("%s must be a whole number, not %s; use round, floor or ceil", p.Name, v.Describe())
		case stored.Number == 0 && p.Kind == parameter.Integer && slices.Contains([]string{"antennas", "layout", "repetitions"}, strings.TrimPrefix(p.Name, parameter.Aside)): // which a scenario would take for the default
			return fmt.Errorf("%s must be at least 1, not 0", p.Name)
		case p.Kind == parameter.Integer && math.Abs(stored.Number) > math.MaxInt32:
			return fmt.Errorf("%s = %s is far past its limit; see the ranges in docs/sweeps.md", p.Name, v.Describe())
		}
	}
	p.Set(s, stored)
	return nil
}

// faults returns what is wrong with a scenario, even in parameters that its
// HARQ mode does not read.
func faults(s model.Scenario) []*model.ParameterError {
	found := parameterErrors(s.Validate())
	if s.HARQ != model.FiniteIR {
		probe := model.Default()
		probe.HARQ, probe.FadeDrop, probe.Symbols = model.FiniteIR, s.FadeDrop, s.Symbols
		found = append(found, parameterErrors(probe.Validate())...)
	}
	return found
}

func parameterErrors(err error) (found []*model.ParameterError) {
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		for _, err := range joined.Unwrap() {
			if fault, ok := errors.AsType[*model.ParameterError](err); ok {
				found = append(found, fault)
			}
		}
	}
	return found
}

func newPoint(s model.Scenario) Point {
	parameter.Tidy(&s)
	return Point{ID: parameter.ID(s), Scenario: s}
}

// identify gives the sweep's points their identities, and drops repeats. Two policies or codes
// that compute the same share an identity, and keep their own names.
func (s *Sweep) identify() {
	seen := make(map[string]bool, len(s.Points))
	distinct := s.Points[:0]
	for _, p := range s.Points {
		p = newPoint(p.Scenario)
		key := p.ID + p.Scenario.Label
		for _, c := range p.Scenario.ByClass() {
			key += parameter.Code.Format(&c) + "/"
		}
		if policy := p.Scenario.Policy; policy.Name != "" {
			key += fmt.Sprint(policy.Name, policy.Settings)
		}
		if !seen[key] {
			seen[key], distinct = true, append(distinct, p)
		}
	}
	s.Points = slices.Clip(distinct)
}
