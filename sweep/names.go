package sweep

import (
	"fmt"
	"strings"

	"github.com/hashicorp/hcl/v2/hclsyntax"

	"github.com/fivenines/fivenines/sweep/internal/expr"
	"github.com/fivenines/fivenines/sweep/internal/problem"
	"github.com/fivenines/fivenines/sweep/internal/syntax"
)

// namespace holds a file's variables, or its locals.
type namespace struct {
	names   []string // in file order
	entries map[string]*entry
}

type entry struct {
	value      expr.Value           // nil if it has a problem, or is pending
	pending    *hclsyntax.Attribute // a local's definition, until it has been evaluated
	evaluating bool
}

func (n *namespace) add(name string, e *entry) {
	if n.entries == nil {
		n.entries = map[string]*entry{}
	}
	n.names, n.entries[name] = append(n.names, name), e
}

// readLocals evaluates every local. They may refer to each other in any order.
func (l *loader) readLocals(blocks []*hclsyntax.Block) {
	for _, block := range blocks {
		for _, a := range l.contents("locals", block.Body).ordered {
			if first := l.locals.entries[a.Name]; first != nil {
				l.problems.Add(a.NameRange, syntax.SetTwice("local."+a.Name, first.pending.NameRange.Start.Line))
			} else {
				l.locals.add(a.Name, &entry{pending: a})
			}
		}
	}
	for _, name := range l.locals.names {
		l.evaluate(l.locals.entries[name])
	}
}

func (l *loader) evaluate(e *entry) {
	if e.pending != nil {
		e.evaluating = true
		e.value, _ = read(l, e.pending, func(v expr.Value) (expr.Value, error) { return v, nil })
		e.pending, e.evaluating = nil, false
	}
}

// global is the scope of expressions that do not depend on a point.
func (l *loader) global(space, name string) (expr.Value, error) {
	if space == "" {
		return nil, l.unknownName(name, nil)
	}
	names, noun := &l.locals, "local"
	if space == "var" {
		names, noun = &l.variables, "variable"
	}
	e := names.entries[name]
	switch {
	case e == nil && strings.Contains(name, "-"):
		return nil, fmt.Errorf("unknown %s %q; %s", noun, name, minusAdvice(name))
	case e == nil:
		return nil, fmt.Errorf("unknown %s %q; %s", noun, name, problem.Suggest(name, names.names))
	case e.evaluating:
		return nil, fmt.Errorf("local.%s depends on itself", name)
	}
	if l.evaluate(e); e.value == nil {
		return nil, problem.ErrReported
	}
	return e.value, nil
}

// checkNames reports the unknown names in an expression that may use
// parameters, even in a branch that no point takes today.
func (l *loader) checkNames(x hclsyntax.Expression) {
	for _, path := range x.Variables() {
		if l.problems.Full() {
			return
		}
		var err error
		if space, name, _ := expr.SplitReference(path); space != "" {
			_, err = l.global(space, name)
		} else if _, known := l.catalog.slots[name]; !known {
			err = l.unknownName(name, l.catalog.names)
		}
		l.problems.Add(path.SourceRange(), err)
	}
}
