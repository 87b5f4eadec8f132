package expr

import (
	"errors"
	"slices"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/zclconf/go-cty/cty"

	"github.com/fivenines/fivenines/internal/point/formula"
	"github.com/fivenines/fivenines/sweep/internal/problem"
)

// Compiler turns a policy's expression into a formula. Whatever does not depend on
// the packet is evaluated at once, with the whole language.
type Compiler struct {
	*Evaluator
	Scope Scope
	// Variable returns the formula's name for a path that is a packet's variable.
	Variable func(hcl.Traversal) (name string, ok bool)

	nodes int
}

// Term is a compiled expression.
type Term struct {
	*formula.Node
	Boolean bool
}

func constant(x float64) *formula.Node { return &formula.Node{Number: x} }

// Compile returns the formula of x, or an error tied to the part at fault.
func (c *Compiler) Compile(x hclsyntax.Expression) (Term, error) {
	if c.nodes++; c.nodes > 2*formula.MostNodes {
		return Term{}, problem.At(x.StartRange(), formula.ErrTooLarge)
	}
	paths := x.Variables()
	err := c.Spend(fractionSteps + itemSteps*len(paths))
	var t Term
	switch {
	case err != nil:
	case slices.ContainsFunc(paths, func(p hcl.Traversal) bool { _, ok := c.Variable(p); return ok }):
		t, err = c.varying(x)
	default:
		var v Value
		if v, err = c.Evaluate(x, c.Scope); err == nil {
			t, err = c.fixed(v)
		}
	}
	if err != nil {
		return Term{}, problem.At(x.StartRange(), err)
	}
	return t, nil
}

func (c *Compiler) fixed(v Value) (Term, error) {
	if b, ok := v.(Bool); ok {
		return Term{constant(map[Bool]float64{true: 1}[b]), true}, nil
	}
	n, err := c.Number(v)
	return Term{Node: constant(n.nearest)}, err
}

// As compiles an expression that must be true or false, or else a number.
func (c *Compiler) As(boolean bool, x hclsyntax.Expression) (*formula.Node, error) {
	t, err := c.Compile(x)
	switch {
	case err != nil || t.Boolean == boolean:
		return t.Node, err
	case boolean:
		err = errors.New("expected true or false, not a number; compare it, as in x > 0")
	default:
		err = errors.New("expected a number, not true or false; write it as in condition ? 1 : 0, and a range as in 2 < x && x < 10")
	}
	return nil, problem.At(x.StartRange(), err)
}

func (c *Compiler) numbers(xs ...hclsyntax.Expression) (nodes []*formula.Node, err error) {
	nodes = make([]*formula.Node, len(xs))
	for i := 0; i < len(xs) && err == nil; i++ {
		nodes[i], err = c.As(false, xs[i])
	}
	return nodes, err
}

func (c *Compiler) varying(x hclsyntax.Expression) (Term, error) {
	switch x := x.(type) {
	case *hclsyntax.ParenthesesExpr:
		return c.Compile(x.Expression)
	case *hclsyntax.TemplateWrapExpr: // as JSON files write every expression
		return c.Compile(x.Wrapped)
	case *hclsyntax.ScopeTraversalExpr:
		name, _ := c.Variable(x.Traversal)
		return Term{Node: &formula.Node{Name: name}}, nil
	case *hclsyntax.UnaryOpExpr:
		not := x.Op == hclsyntax.OpLogicalNot
		operand, err := c.As(not, x.Val)
		return Term{formula.Apply(map[bool]string{true: "not", false: "neg"}[not], operand), not}, err
	case *hclsyntax.BinaryOpExpr:
		return c.operation(x)
	case *hclsyntax.ConditionalExpr:
		return c.choose(x.Condition, x.TrueResult, x.FalseResult)
	case *hclsyntax.FunctionCallExpr:
		n, err := c.function(x)
		return Term{Node: n}, err
	case *hclsyntax.IndexExpr:
		n, err := c.item(x)
		return Term{Node: n}, err
	}
	return Term{}, errors.New("what depends on the packet can only be a number or a condition; a formula has no loops, text or lists, but may pick from a list as in [0.1, 0.01][round]")
}

// choose leaves out a branch that no packet of this point takes.
func (c *Compiler) choose(condition, ifTrue, ifFalse hclsyntax.Expression) (Term, error) {
	test, err := c.As(true, condition)
	switch {
	case err != nil:
		return Term{}, err
	case test.Name == "" && test.Number == 1:
		return c.Compile(ifTrue)
	case test.Name == "":
		return c.Compile(ifFalse)
	}
	first, err := c.Compile(ifTrue)
	if err != nil {
		return Term{}, err
	}
	second, err := c.As(first.Boolean, ifFalse)
	return Term{formula.Apply("if", test, first.Node, second), first.Boolean}, err
}

var operationNames = map[*hclsyntax.Operation]string{
	hclsyntax.OpAdd: "add", hclsyntax.OpSubtract: "sub", hclsyntax.OpMultiply: "mul", hclsyntax.OpDivide: "div", hclsyntax.OpModulo: "mod",
	hclsyntax.OpLessThan: "lt", hclsyntax.OpGreaterThan: "lt", hclsyntax.OpLessThanOrEqual: "le", hclsyntax.OpGreaterThanOrEqual: "le",
	hclsyntax.OpEqual: "eq", hclsyntax.OpNotEqual: "eq",
}

func (c *Compiler) operation(x *hclsyntax.BinaryOpExpr) (t Term, err error) {
	if and := x.Op == hclsyntax.OpLogicalAnd; and || x.Op == hclsyntax.OpLogicalOr {
		ifTrue, ifFalse := x.RHS, hclsyntax.Expression(&hclsyntax.LiteralValueExpr{Val: cty.BoolVal(!and), SrcRange: x.RHS.Range()})
		if !and {
			ifTrue, ifFalse = ifFalse, ifTrue
		}
		if t, err = c.choose(x.LHS, ifTrue, ifFalse); err == nil && !t.Boolean {
			err = errors.New("both sides of && and || must be true or false")
		}
		return t, err
	}
	name := operationNames[x.Op]
	var left Term
	if name == "eq" {
		left, err = c.Compile(x.LHS)
	} else {
		left.Node, err = c.As(false, x.LHS)
	}
	if err != nil {
		return Term{}, err
	}
	right, err := c.As(left.Boolean, x.RHS)
	if err != nil {
		return Term{}, err
	}
	if x.Op == hclsyntax.OpGreaterThan || x.Op == hclsyntax.OpGreaterThanOrEqual {
		left.Node, right = right, left.Node
	}
	t = Term{formula.Apply(name, left.Node, right), x.Op.Type == cty.Bool}
	if x.Op == hclsyntax.OpNotEqual {
		t.Node = formula.Apply("not", t.Node)
	}
	return t, nil
}
