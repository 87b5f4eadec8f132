package expr

import (
	"fmt"

	"github.com/hashicorp/hcl/v2/hclsyntax"
)

func (e *Evaluator) unary(x *hclsyntax.UnaryOpExpr, env environment) (Value, error) {
	if x.Op == hclsyntax.OpLogicalNot {
		b, err := e.condition(x.Val, env)
		return !b, err
	}
	v, err := e.eval(x.Val, env)
	if err != nil {
		return nil, err
	}
	return e.numeric(Number{}, hclsyntax.OpSubtract, v)
}

func (e *Evaluator) binary(x *hclsyntax.BinaryOpExpr, env environment) (Value, error) {
	if x.Op == hclsyntax.OpLogicalAnd || x.Op == hclsyntax.OpLogicalOr {
		left, err := e.condition(x.LHS, env)
		if err != nil || left == (x.Op == hclsyntax.OpLogicalOr) {
			return left, err
		}
		return e.condition(x.RHS, env)
	}
	left, err := e.eval(x.LHS, env)
	if err != nil {
		return nil, err
	}
	right, err := e.eval(x.RHS, env)
	if err != nil {
		return nil, err
	}
	if x.Op == hclsyntax.OpEqual || x.Op == hclsyntax.OpNotEqual {
		same, err := e.equal(left, right)
		return Bool(same == (x.Op == hclsyntax.OpEqual)), err
	}
	return e.numeric(left, x.Op, right)
}

var arithmeticSigns = map[*hclsyntax.Operation]byte{
	hclsyntax.OpAdd: '+', hclsyntax.OpSubtract: '-', hclsyntax.OpMultiply: '*', hclsyntax.OpDivide: '/', hclsyntax.OpModulo: '%',
}

func (e *Evaluator) numeric(left Value, op *hclsyntax.Operation, right Value) (Value, error) {
	a, err := e.Number(left)
	if err != nil {
		return nil, err
	}
	b, err := e.Number(right)
	if err != nil {
		return nil, err
	}
	switch op {
	case hclsyntax.OpLessThan:
		return Bool(a.nearest < b.nearest), nil
	case hclsyntax.OpLessThanOrEqual:
		return Bool(a.nearest <= b.nearest), nil
	case hclsyntax.OpGreaterThan:
		return Bool(a.nearest > b.nearest), nil
	case hclsyntax.OpGreaterThanOrEqual:
		return Bool(a.nearest >= b.nearest), nil
	}
	return e.Arithmetic(a, arithmeticSigns[op], b)
}

// Number is [AsNumber], with the cost of reading text charged.
func (e *Evaluator) Number(v Value) (Number, error) {
	switch v := v.(type) {
	case List:
		return Number{}, fmt.Errorf("expected a number, not a list; to work on each item, write it as in [for x in list : 2 * x]")
	case Text:
		if err := e.Spend(2 * (fractionSteps + len(v))); err != nil {
			return Number{}, err
		}
	}
	return AsNumber(v)
}

func (e *Evaluator) condition(x hclsyntax.Expression, env environment) (Bool, error) {
	v, err := e.eval(x, env)
	if err != nil {
		return false, err
	}
	return AsBool(v)
}

func (e *Evaluator) conditional(x *hclsyntax.ConditionalExpr, env environment) (Value, error) {
	holds, err := e.condition(x.Condition, env)
	if err != nil {
		return nil, err
	}
	if holds {
		return e.eval(x.TrueResult, env)
	}
	return e.eval(x.FalseResult, env)
}

// equal refuses to compare values of different types: the answer would always
// be "no", and an exclude built on it would quietly do nothing.
func (e *Evaluator) equal(a, b Value) (bool, error) {
	if err := e.Spend(2); err != nil {
		return false, err
	}
	_, aCounts := a.(Number)
	_, bCounts := b.(Number)
	if text, _ := a.(Text); text == None && bCounts {
		return false, nil
	} else if text, _ := b.(Text); text == None && aCounts {
		return false, nil
	}
	if _, ok := b.(Choice); ok {
		a, b = b, a
	}
	switch a := a.(type) {
	case Choice:
		other, err := AsChoice(b, a.Of)
		return a.Text == other.Text, err
	case Number:
		if b, ok := b.(Number); ok {
			return a.nearest == b.nearest, nil
		}
	case Text:
		if b, ok := b.(Text); ok {
			return a == b, nil
		}
	case Bool:
		if b, ok := b.(Bool); ok {
			return a == b, nil
		}
	case List:
		if b, ok := b.(List); ok {
			return e.equalLists(a, b)
		}
	case Object:
		if b, ok := b.(Object); ok {
			return e.equalObjects(a, b)
		}
	}
	return false, fmt.Errorf("cannot compare %s with %s; to test for an item of a list, write contains(list, item)", a.Describe(), b.Describe())
}

func (e *Evaluator) equalLists(a, b List) (bool, error) {
	if len(a) != len(b) {
		return false, nil
	}
	for i := range a {
		if same, err := e.equal(a[i], b[i]); !same || err != nil {
			return false, err
		}
	}
	return true, nil
}

func (e *Evaluator) equalObjects(a, b Object) (bool, error) {
	var entries [2]List
	for i, object := range []Object{a, b} {
		keys, values, err := e.entries(object)
		if err != nil {
			return false, err
		}
		entries[i] = List{keys, values}
	}
	return e.equalLists(entries[0], entries[1])
}
