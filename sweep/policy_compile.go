package sweep

import (
	"errors"
	"fmt"

	"github.com/hashicorp/hcl/v2"

	"github.com/fivenines/fivenines/internal/point/formula"
	"github.com/fivenines/fivenines/model"
	"github.com/fivenines/fivenines/sweep/internal/expr"
	"github.com/fivenines/fivenines/sweep/internal/problem"
)

// bind compiles a scenario's policy for its parameters, settings and classes.
func (c *catalog) bind(s *model.Scenario, e *expr.Evaluator) error {
	p := c.policies[s.Policy.Name]
	if p == nil || p.Version > 0 {
		return nil
	}
	b := binding{c, p, e, s.ByClass(), []string{""}}
	if s.Classes != nil {
		b.names = nil
	}
	for _, class := range s.Classes {
		b.names = append(b.names, class.Name)
	}
	key := fmt.Sprint(s.HARQ == model.FiniteIR, s.Access == model.GrantFree, b.names)
	for i := range b.classes {
		for _, name := range p.reads {
			key += fmt.Sprint(" ", b.value(name, i))
		}
	}
	text, known := p.compiled.Load(key)
	if !known {
		program, err := b.compile(s)
		if err != nil {
			return err
		}
		text = program.String()
		p.compiled.Store(key, text)
	}
	s.Policy.Formulas, _ = text.(string)
	return e.Spend(len(s.Policy.Formulas) / 8) // it is checked, hashed and kept for each point
}

// binding is a policy at one point. A formula is compiled for each class, with that class's name
// and parameters as constants, and the results are then merged.
type binding struct {
	*catalog
	policy    *policy
	evaluator *expr.Evaluator
	classes   []model.Scenario
	names     []string
}

func (b binding) value(name string, class int) expr.Value {
	if _, isSetting := b.policy.Setting(name); isSetting {
		return valueOf(b.named(name), &b.classes[class])
	}
	return valueOf(b.parameter(name), &b.classes[class])
}

// compiler is for a packet of one class, beside one of another in the cost of a pair.
func (b binding) compiler(class, other int) *expr.Compiler {
	nameOf := func(class int) expr.Value {
		if b.classNames == nil {
			return expr.Text("")
		}
		return expr.Choice{Text: b.names[class], Of: b.classNames}
	}
	scope := func(space, name string) (expr.Value, error) {
		_, isSetting := b.policy.Setting(name)
		switch _, known := b.slots[name]; {
		case space != "":
			return b.policy.global(space, name)
		case name == "class" && !isSetting:
			return nameOf(class), nil
		case name == "a" || name == "b":
			return expr.Object{"class": nameOf(map[string]int{"a": class, "b": other}[name])}, nil
		case !known:
			return nil, fmt.Errorf("%s depends on the packet, so it cannot be used here", name)
		}
		return b.value(name, class), nil
	}
	variable := func(path hcl.Traversal) (string, bool) {
		name, ok := packetVariable(path)
		_, isSetting := b.policy.Setting(path.RootName())
		return name, ok && !isSetting && formula.Slot(name)%formula.PacketVariableCount != formula.Class
	}
	return &expr.Compiler{Evaluator: b.evaluator, Scope: scope, Variable: variable}
}

func (b binding) formula(which int) (*formula.Node, error) {
	byClass, selector := make([]*formula.Node, len(b.classes)), "class"
	for class := range byClass {
		byOther := make([]*formula.Node, 1)
		if which == formula.PairCost {
			byOther, selector = make([]*formula.Node, len(b.classes)), "a.class"
		}
		for other := range byOther {
			var err error
			if byOther[other], err = b.compiler(class, other).As(which == formula.Send, b.policy.formulas[which].Expr); err != nil {
				return nil, err
			}
		}
		byClass[class] = formula.Select("b.class", byOther)
	}
	return formula.Select(selector, byClass), nil
}

func (b binding) compile(s *model.Scenario) (program formula.Program, err error) {
	size := 0
	for i, a := range b.policy.formulas {
		if a == nil {
			continue
		}
		if program[i], err = b.formula(i); err != nil {
			return program, err
		}
		n := program[i]
		reads := formula.Program{n}.Reads()
		switch size += n.Size(); {
		case size > formula.MostNodes:
			err = formula.ErrTooLarge
		case s.Access == model.GrantFree && (i == formula.Priority || i == formula.PairCost): // which are ignored
		case s.HARQ != model.FiniteIR && reads>>formula.Gain&1 == 1:
			err = fmt.Errorf(`the base station does not know the gain with harq = %q; set harq = "finite_ir", use last_gain, or write harq == "finite_ir" ? … : …`, s.HARQ)
		case s.HARQ == model.FiniteIR && reads>>formula.Residual&1 == 1:
			err = errors.New(`a packet has no residual with harq = "finite_ir"; use error_budget, or write harq == "finite_ir" ? … : …`)
		case i == formula.Target && n.Name == "" && !(n.Number > 0 && n.Number <= 1):
			err = fmt.Errorf("target is a probability of error, above 0 and up to 1, not %g; for a power, use power_dbm", n.Number)
		}
		if err != nil {
			return program, problem.At(a.NameRange, err)
		}
	}
	return program, nil
}
