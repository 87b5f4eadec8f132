package sweep

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"github.com/fivenines/fivenines/internal/point/parameter"
	"github.com/fivenines/fivenines/model"
	"github.com/fivenines/fivenines/sweep/internal/expr"
	"github.com/fivenines/fivenines/sweep/internal/problem"
)

// class is a class block. Its lines are worked out anew for each point and each probe.
type class struct {
	name  string
	at    hcl.Range
	lines map[string]*hclsyntax.Attribute // by the names of the parameters
}

// classNames are those of all sweeps, which a formula may compare class with.
func classNames(sweeps []*hclsyntax.Block) (names []string) {
	for _, s := range sweeps {
		for _, b := range s.Body.Blocks {
			if b.Type == "class" && len(b.Labels) > 0 && !slices.Contains(names, b.Labels[0]) {
				names = append(names, b.Labels[0])
			}
		}
	}
	return names
}

// readClasses reads a sweep's, and adds their lines to its rule.
func (l *loader) readClasses(sweep contents, rule *Rule) (classes []class) {
	settable := slices.DeleteFunc(append(slices.Clone(parameter.OfClass), activation), func(name string) bool { return name == "fade_drop" })
	for i, block := range sweep.blocks["class"] {
		if i == model.MostClasses {
			l.problems.Addf(block.TypeRange, "the sweep is past the limit of %d classes", model.MostClasses)
			break
		}
		body := l.contents("class", block.Body, settable...)
		c := class{block.Labels[0], block.TypeRange, body.attributes}
		for _, a := range body.ordered {
			l.checkNames(a.Expr)
		}
		if c.name == AllClasses {
			l.problems.Addf(block.TypeRange, "%q stands for the whole cell in a plot; give the class another name", c.name)
		}
		if load := c.lines["load"]; load != nil && c.lines[activation] != nil {
			l.problems.Addf(load.NameRange, "load and activation both set the load, which is activation × users; remove one")
		}
		own := l.ruleLines(body, c.name)
		rule.Precision, rule.Require, classes = append(rule.Precision, own.Precision...), append(rule.Require, own.Require...), append(classes, c)
	}
	return classes
}

// classResolver works out one class at one point.
type classResolver struct {
	*variation
	class
	evaluator *expr.Evaluator
	point     *model.Scenario
	values    map[string]expr.Value // nil while it is being worked out
}

// resolve returns the class. What it leaves out it takes from the point.
func (r *classResolver) resolve() (model.Class, error) {
	own := *r.point
	if r.lines["placement"] != nil || r.lines["distances"] != nil || r.lines["pathlosses_db"] != nil {
		own.Distances, own.PathlossesDB = nil, nil
	}
	for _, name := range append(slices.Clone(parameter.OfClass), activation) {
		v, err := r.value(name)
		if p := r.known.parameter(name); v != nil && err == nil {
			if v == expr.None {
				own.MaxPowerDBm = nil // the only one that can be none
			}
			err = r.known.store(p, &own, v)
		}
		if err != nil {
			return model.Class{}, r.blame(name, err)
		}
	}
	if r.lines["burst_load"] != nil && own.Traffic == model.Periodic && own.BurstLoad > 0 {
		return model.Class{}, r.blame("burst_load", errors.New(`burst_load cannot be combined with traffic = "periodic", which ignores alarms`))
	}
	if r.calm && own.BurstStart == 0 {
		own.BurstLoad = 0
	}
	return own.NewClass(r.name), nil
}

func (c class) blame(name string, err error) error {
	if errors.Is(err, problem.ErrReported) {
		return err
	}
	return problem.At(c.lineFor(name), fmt.Errorf("in class %q, %w", c.name, err))
}

func (c class) lineFor(name string) hcl.Range {
	for _, name := range append([]string{name}, dependsOn[name]...) {
		if a := c.lines[name]; a != nil {
			return a.NameRange
		}
	}
	return c.at
}

// value is nil where the point's holds.
func (r *classResolver) value(name string) (v expr.Value, err error) {
	if v, started := r.values[name]; started {
		if v == nil {
			err = fmt.Errorf("%s depends on itself", name)
		}
		return v, err
	}
	line := r.lines[name]
	if line == nil {
		return r.derive(name)
	}
	r.values[name] = nil
	if v, err = r.evaluator.Evaluate(line.Expr, r.scopeOf(name)); err == nil {
		v, err = typed(r.evaluator, r.known.parameter(name), v)
	}
	r.values[name] = v
	return v, about(name, err)
}

// scopeOf is what a line can refer to: the class's other lines, and else the point's values.
func (r *classResolver) scopeOf(line string) expr.Scope {
	return func(space, name string) (v expr.Value, err error) {
		if space != "" {
			return r.known.global(space, name)
		}
		if _, known := r.known.slots[name]; !known {
			return nil, problem.ErrReported
		}
		if p := r.known.named(name); name != line && !r.known.isSetting(r.known.slots[name]) {
			v, err = r.value(strings.TrimPrefix(p.Name, parameter.Aside))
		}
		if v == nil && err == nil {
			v = valueOf(r.known.named(name), r.point)
		}
		return v, err
	}
}

func (r *classResolver) derive(name string) (expr.Value, error) {
	number := func(name string) (expr.Number, error) {
		v, err := r.scopeOf("")("", name)
		if err != nil {
			return expr.Number{}, err
		}
		return expr.AsNumber(v)
	}
	list := slices.IndexFunc(placeLists, func(name string) bool { return r.lines[name] != nil })
	switch {
	case name == "users" && list >= 0:
		places, err := r.value(placeLists[list])
		return expr.Decimal(float64(len(expr.AsList(places)))), err
	case name == "placement" && list >= 0:
		return expr.Choice{Text: string(model.Explicit)}, nil
	case name == "fade_drop" && !r.fixedFadeDrop:
		target, err := number("target_bler")
		return expr.Decimal(defaultFadeDrop(target.Float())), err
	case name == "load" && (r.lines[activation] != nil || r.fixedActivation):
		share, errShare := number(activation)
		users, errUsers := number("users")
		if err := cmp.Or(errShare, errUsers); err != nil {
			return nil, err
		}
		return r.evaluator.Arithmetic(share, '*', users)
	}
	return nil, nil
}

// placeLists are the two ways to list the users.
var placeLists = []string{"distances", "pathlosses_db"}
