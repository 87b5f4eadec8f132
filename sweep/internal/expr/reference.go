package expr

import (
	"fmt"

	"github.com/hashicorp/hcl/v2"
)

// environment is what the names in an expression can refer to.
type environment struct {
	scope     Scope
	bound     *binding // by enclosing for expressions, innermost first
	splatItem Value    // the current item of the innermost [*]
}

type binding struct {
	name  string
	value Value
	outer *binding
}

func (e *Evaluator) reference(path hcl.Traversal, env environment) (Value, error) {
	for b := env.bound; b != nil; b = b.outer {
		if b.name == path.RootName() {
			return e.traverse(b.value, path[1:])
		}
		if err := e.Spend(1); err != nil {
			return nil, err
		}
	}
	space, name, rest := SplitReference(path)
	v, err := env.scope(space, name)
	if err != nil {
		return nil, err
	}
	return e.traverse(v, rest)
}

// SplitReference returns what a path asks of a [Scope], and the steps after that.
func SplitReference(path hcl.Traversal) (space, name string, rest hcl.Traversal) {
	name, rest = path.RootName(), path[1:]
	if len(rest) > 0 && (name == "var" || name == "local") {
		if attribute, ok := rest[0].(hcl.TraverseAttr); ok {
			return name, attribute.Name, rest[1:]
		}
	}
	return "", name, rest
}

func (e *Evaluator) traverse(v Value, path hcl.Traversal) (Value, error) {
	for _, step := range path {
		var key Value
		var err error
		switch step := step.(type) {
		case hcl.TraverseAttr:
			key, err = e.Text(step.Name)
		case hcl.TraverseIndex:
			key, err = e.constant(step.Key)
		}
		if err == nil {
			v, err = index(v, key)
		}
		if err != nil {
			return nil, err
		}
	}
	return v, e.Spend(1)
}

func index(collection, key Value) (Value, error) {
	switch c := collection.(type) {
	case List:
		i, ok := key.(Number)
		if !ok || !i.Whole() || i.nearest < 0 || i.nearest >= float64(len(c)) {
			return nil, fmt.Errorf("%s is not an index of a list of %d items; the first is 0", key.Describe(), len(c))
		}
		return c[int(i.nearest)], nil
	case Object:
		name, err := keyFor(c, key)
		if err != nil {
			return nil, err
		}
		if v, ok := c[name]; ok {
			return v, nil
		}
		return nil, fmt.Errorf("the object has no key %q", name)
	}
	return nil, fmt.Errorf("%s has no parts to pick from", collection.Describe())
}
