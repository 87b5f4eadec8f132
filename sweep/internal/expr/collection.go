package expr

import (
	"fmt"
	"maps"
	"slices"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"github.com/fivenines/fivenines/sweep/internal/problem"
)

// newList returns an empty list with room for n items, once they are paid for.
func (e *Evaluator) newList(n int) (List, error) {
	if n > maxItems {
		return nil, errLongList
	}
	if err := e.Spend(itemSteps * (n + 1)); err != nil {
		return nil, err
	}
	return make(List, 0, n), nil
}

// generate returns the list of item(0) to item(n-1).
func (e *Evaluator) generate(n int, item func(i int) (Value, error)) (List, error) {
	list, err := e.newList(n)
	for i := 0; i < n && err == nil; i++ {
		var v Value
		v, err = item(i)
		list = append(list, v)
	}
	return list, err
}

func (e *Evaluator) each(items []hclsyntax.Expression, env environment) (List, error) {
	return e.generate(len(items), func(i int) (Value, error) { return e.eval(items[i], env) })
}

func (e *Evaluator) splat(x *hclsyntax.SplatExpr, env environment) (Value, error) {
	source, err := e.eval(x.Source, env)
	if err != nil {
		return nil, err
	}
	items := AsList(source)
	return e.generate(len(items), func(i int) (Value, error) {
		env.splatItem = items[i]
		return e.eval(x.Each, env)
	})
}

func (e *Evaluator) object(x *hclsyntax.ObjectConsExpr, env environment) (Value, error) {
	object := Object{}
	for _, item := range x.Items {
		if err := e.addEntry(object, item.KeyExpr, item.ValueExpr, false, env); err != nil {
			return nil, err
		}
	}
	return object, e.Spend(2 * entrySteps)
}

func (e *Evaluator) objectKey(x *hclsyntax.ObjectConsKeyExpr, env environment) (Value, error) {
	if name := hcl.ExprAsKeyword(x.Wrapped); name != "" && !x.ForceNonLiteral {
		return e.Text(name)
	}
	return e.eval(x.Wrapped, env)
}

// addEntry adds one entry to an object. With group, the values of one key
// gather in a list; without, a repeated key is an error.
func (e *Evaluator) addEntry(object Object, key, value hclsyntax.Expression, group bool, env environment) error {
	entry, err := e.each([]hclsyntax.Expression{key, value}, env)
	if err != nil {
		return err
	}
	name, err := AsText(entry[0])
	if err != nil {
		return err
	}
	earlier, repeated := object[name]
	switch {
	case group:
		list, _ := earlier.(List)
		object[name] = append(list, entry[1])
	case repeated:
		return problem.At(key.StartRange(), fmt.Errorf("the key %q is set twice; remove one", name))
	default:
		object[name] = entry[1]
	}
	return e.Spend(entrySteps)
}

// entries returns an object's keys and values in the order of the keys.
func (e *Evaluator) entries(object Object) (keys, values List, err error) {
	if err := e.Spend(entrySteps * (len(object) + 1)); err != nil {
		return nil, nil, err
	}
	for _, key := range slices.Sorted(maps.Keys(object)) {
		keys, values = append(keys, Text(key)), append(values, object[key])
	}
	return keys, values, nil
}

// comprehension evaluates [for …] and {for …}.
func (e *Evaluator) comprehension(x *hclsyntax.ForExpr, env environment) (Value, error) {
	if x.KeyExpr != nil {
		object := Object{}
		return object, e.iterate(x, env, func(env environment) error {
			return e.addEntry(object, x.KeyExpr, x.ValExpr, x.Group, env)
		})
	}
	var list List
	err := e.iterate(x, env, func(env environment) error {
		v, err := e.eval(x.ValExpr, env)
		list = append(list, v)
		return err
	})
	return list, err
}

func (e *Evaluator) iterate(x *hclsyntax.ForExpr, env environment, visit func(environment) error) error {
	collection, err := e.eval(x.CollExpr, env)
	if err != nil {
		return err
	}
	var keys, values List
	switch c := collection.(type) {
	case List:
		values = c
	case Object:
		keys, values, err = e.entries(c)
	case Number:
		err = fmt.Errorf("for goes through a list, not a number; write range(%[1]s) to count to it, or [%[1]s] for that one value", c.Describe())
	default:
		err = fmt.Errorf("for goes through a list or an object, not %s", c.Describe())
	}
	if err != nil {
		return err
	}
	if err := e.Spend(2 * (entrySteps + itemSteps*len(values))); err != nil {
		return err
	}
	key := &binding{name: x.KeyVar, outer: env.bound}
	value := &binding{name: x.ValVar, outer: key}
	env.bound = value
	for i := range values {
		key.value, value.value = Decimal(float64(i)), values[i]
		if keys != nil {
			key.value = keys[i]
		}
		wanted := Bool(true)
		if x.CondExpr != nil {
			wanted, err = e.condition(x.CondExpr, env)
		}
		if wanted && err == nil {
			err = visit(env)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
