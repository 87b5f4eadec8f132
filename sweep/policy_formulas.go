package sweep

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/hashicorp/hcl/v2"

	"github.com/fivenines/fivenines/internal/point/formula"
	"github.com/fivenines/fivenines/model"
	"github.com/fivenines/fivenines/sweep/internal/expr"
	"github.com/fivenines/fivenines/sweep/internal/problem"
)

func dotted(path hcl.Traversal) string {
	name := path.RootName()
	for _, step := range path[1:] {
		attribute, _ := step.(hcl.TraverseAttr)
		name += "." + cmp.Or(attribute.Name, "[…]")
	}
	return name
}

// packetVariable reports whether a path is meant as one of a packet's variables.
func packetVariable(path hcl.Traversal) (name string, ok bool) {
	root := path.RootName()
	if root != "a" && root != "b" && root != "paper" && formula.Slot(root) < 0 {
		return "", false
	}
	name = dotted(path)
	if slot := formula.Slot(name) % formula.PacketVariableCount; slot == formula.Queued || slot == formula.Capacity {
		name = formula.PacketVariables[slot] // the same for both packets of a pair
	}
	return name, true
}

func checkVariable(name string, paired bool) error {
	slot, ofOne := formula.Slot(name), strings.HasPrefix(name, "a.") || strings.HasPrefix(name, "b.")
	switch {
	case ofOne && !paired || slot == formula.SNRDB && !paired:
		return fmt.Errorf("%s is known only in pair_cost; elsewhere a formula is about one packet, as in round or distance", name)
	case slot < 0 && ofOne:
		return fmt.Errorf("a packet has no %s; %s", name[2:], problem.Suggest(name[2:], formula.PacketVariables[:]))
	case slot < 0:
		return fmt.Errorf("unknown name %q; %s", name, problem.Suggest(name, formula.PacketVariables[:formula.SNRDB]))
	case paired && !ofOne && slot != formula.Queued && slot != formula.Capacity:
		return fmt.Errorf("pair_cost is about two packets; write a.%[1]s or b.%[1]s", name)
	}
	return nil
}

// bind compiles a scenario's policy for its parameters and settings.
func (c *catalog) bind(s *model.Scenario, e *expr.Evaluator) error {
	p := c.policies[s.Policy.Name]
	if p == nil || p.Version > 0 {
		return nil
	}
	scope := func(space, name string) (expr.Value, error) {
		if space != "" {
			return p.global(space, name)
		} else if _, known := c.slots[name]; !known {
			return nil, fmt.Errorf("%s depends on the packet, so it cannot be used here", name)
		}
		return valueOf(c.named(name), s), nil
	}
	key := fmt.Sprint(s.HARQ == model.FiniteIR)
	for _, name := range p.reads {
		key += fmt.Sprint(" ", valueOf(c.named(name), s))
	}
	text, known := p.compiled.Load(key)
	if !known {
		program, err := p.compile(s, &expr.Compiler{Evaluator: e, Scope: scope, Variable: packetVariable})
		if err != nil {
			return err
		}
		text = program.String()
		p.compiled.Store(key, text)
	}
	s.Policy.Formulas, _ = text.(string)
	return e.Spend(len(s.Policy.Formulas) / 8) // it is checked, hashed and kept for each point
}

func (p *policy) compile(s *model.Scenario, compiler *expr.Compiler) (program formula.Program, err error) {
	size := 0
	for i, a := range p.formulas {
		if a == nil {
			continue
		}
		if program[i], err = compiler.As(i == formula.Send, a.Expr); err != nil {
			return program, err
		}
		reads, n := program[i].Reads(), program[i]
		reads |= reads >> formula.PacketVariableCount
		switch size += n.Size(); {
		case size > formula.MostNodes:
			err = formula.ErrTooLarge
		case s.HARQ != model.FiniteIR && reads>>formula.Gain&1 == 1:
			err = fmt.Errorf(`the base station does not know the gain with harq = %q; set harq = "finite_ir", or write harq == "finite_ir" ? … : …`, s.HARQ)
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
