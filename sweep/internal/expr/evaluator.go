// Package expr evaluates HCL expressions in exact arithmetic and bounded time.
//
// HCL's own evaluator computes in binary floating point, where 0.1 * 3 != 0.3,
// and cannot be stopped once it has started. This one walks the same syntax
// tree and charges every operation to a fixed allowance of steps. A step stands
// for at most some tens of nanoseconds and a few bytes, so the allowance bounds
// both time and memory, and does so alike on every machine.
package expr

import (
	"errors"
	"fmt"

	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/zclconf/go-cty/cty"

	"github.com/fivenines/fivenines/sweep/internal/problem"
)

const (
	maxSteps = 20_000_000
	maxDepth = 5000    // of evaluation, through chains of locals too
	maxItems = 250_000 // in one list
	maxText  = 1000    // bytes in one string

	fractionSteps = 40 // one operation on fractions, before their length counts
	itemSteps     = 4  // storing one item
	entrySteps    = 20 // storing, or sorting, one entry of an object
)

var (
	errTooMuchWork = errors.New("the file is past the limit of 20 million steps of computation; use shorter lists, fewer nested for expressions or fewer points")
	errTooDeep     = fmt.Errorf("values depend on each other past the limit of %d levels", maxDepth)
	errLongList    = fmt.Errorf("this list is past the limit of %d items; use a larger step or a shorter range", maxItems)
	errLongText    = fmt.Errorf("this text is past the limit of %d bytes", maxText)
)

// Scope gives names their values. Space is "var" or "local" for var.name and
// local.name, and empty for a bare name.
type Scope func(space, name string) (Value, error)

// Evaluator evaluates the expressions of one file. The zero value is ready.
type Evaluator struct {
	// Column reads a column of a table beside the file. It may be nil.
	Column func(file, name string) ([]float64, error)

	steps    int
	depth    int
	literals map[*hclsyntax.LiteralValueExpr]Value
}

// Spend charges work to the allowance. The first call past it gets the error
// to show, and later ones [problem.ErrReported].
func (e *Evaluator) Spend(steps int) error {
	if e.Exhausted() {
		return problem.ErrReported
	}
	if e.steps += steps; e.Exhausted() {
		return errTooMuchWork
	}
	return nil
}

// Exhausted reports that the allowance has run out.
func (e *Evaluator) Exhausted() bool { return e.steps > maxSteps }

// Evaluate returns the value of x, or an error tied to the part at fault.
func (e *Evaluator) Evaluate(x hclsyntax.Expression, scope Scope) (Value, error) {
	return e.eval(x, environment{scope: scope})
}

func (e *Evaluator) eval(x hclsyntax.Expression, env environment) (v Value, err error) {
	if e.depth++; e.depth > maxDepth {
		err = errTooDeep
	} else if err = e.Spend(1); err == nil {
		v, err = e.node(x, env)
	}
	e.depth--
	if err != nil {
		return nil, problem.At(x.StartRange(), err)
	}
	return v, nil
}

func (e *Evaluator) node(x hclsyntax.Expression, env environment) (Value, error) {
	switch x := x.(type) {
	case *hclsyntax.LiteralValueExpr:
		return e.literal(x)
	case *hclsyntax.ParenthesesExpr:
		return e.eval(x.Expression, env)
	case *hclsyntax.ScopeTraversalExpr:
		return e.reference(x.Traversal, env)
	case *hclsyntax.RelativeTraversalExpr:
		source, err := e.eval(x.Source, env)
		if err != nil {
			return nil, err
		}
		return e.traverse(source, x.Traversal)
	case *hclsyntax.IndexExpr:
		operands, err := e.each([]hclsyntax.Expression{x.Collection, x.Key}, env)
		if err != nil {
			return nil, err
		}
		return index(operands[0], operands[1])
	case *hclsyntax.SplatExpr:
		return e.splat(x, env)
	case *hclsyntax.AnonSymbolExpr:
		return env.splatItem, nil
	case *hclsyntax.UnaryOpExpr:
		return e.unary(x, env)
	case *hclsyntax.BinaryOpExpr:
		return e.binary(x, env)
	case *hclsyntax.ConditionalExpr:
		return e.conditional(x, env)
	case *hclsyntax.TupleConsExpr:
		return e.each(x.Exprs, env)
	case *hclsyntax.ObjectConsExpr:
		return e.object(x, env)
	case *hclsyntax.ObjectConsKeyExpr:
		return e.objectKey(x, env)
	case *hclsyntax.ForExpr:
		return e.comprehension(x, env)
	case *hclsyntax.FunctionCallExpr:
		return e.call(x, env)
	case *hclsyntax.TemplateWrapExpr:
		return e.eval(x.Wrapped, env)
	case *hclsyntax.TemplateExpr:
		parts, err := e.each(x.Parts, env)
		if err != nil {
			return nil, err
		}
		return e.join(parts, "")
	case *hclsyntax.TemplateJoinExpr:
		parts, err := e.eval(x.Tuple, env)
		if err != nil {
			return nil, err
		}
		return e.join(AsList(parts), "")
	}
	return nil, errors.New("this kind of expression is not supported")
}

func (e *Evaluator) literal(x *hclsyntax.LiteralValueExpr) (Value, error) {
	if v, ok := e.literals[x]; ok {
		return v, nil
	}
	v, err := e.constant(x.Val)
	if err != nil {
		return nil, err
	}
	if e.literals == nil {
		e.literals = map[*hclsyntax.LiteralValueExpr]Value{}
	}
	e.literals[x] = v
	return v, nil
}

// constant converts what the parser made of a literal.
func (e *Evaluator) constant(v cty.Value) (Value, error) {
	if err := e.Spend(entrySteps); err != nil {
		return nil, err
	}
	switch {
	case !v.IsKnown(): // stands in for text that did not parse
		return nil, problem.ErrReported
	case v.IsNull():
		return nil, errors.New("null is not a value here; leave a setting out to get its default")
	case v.Type() == cty.Bool:
		return Bool(v.True()), nil
	case v.Type() == cty.String:
		return e.Text(v.AsString())
	}
	parsed := v.AsBigFloat()
	if x, _ := parsed.Float64(); -maxSafeWhole < x && x < maxSafeWhole {
		return Decimal(x), nil
	}
	exact, _ := parsed.Rat(nil)
	return fraction(exact)
}

// Text returns s as a value, if it is not too long.
func (e *Evaluator) Text(s string) (Value, error) {
	if len(s) > maxText {
		return nil, errLongText
	}
	return Text(s), e.Spend(itemSteps + len(s)/2)
}
