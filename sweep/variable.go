package sweep

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"github.com/fivenines/fivenines/internal/base/lazy"
	"github.com/fivenines/fivenines/sweep/internal/expr"
	"github.com/fivenines/fivenines/sweep/internal/problem"
	"github.com/fivenines/fivenines/sweep/internal/syntax"
)

// maxVariableText bounds the text of all variables together, given or default.
const maxVariableText = 128 << 10

var errVariableText = fmt.Errorf("the variables' values are past the limit of %d KiB in all; compute long lists in locals", maxVariableText>>10)

// readVariables gives each variable its value, and returns the values as text
// that --var reads back exactly.
func (l *loader) readVariables(blocks []*hclsyntax.Block, given map[string]string) map[string]string {
	texts := map[string]string{}
	givenSize, takenSize := 0, 0
	for _, block := range blocks {
		name, e := block.Labels[0], &entry{}
		l.variables.add(name, e)
		if givenSize += len(given[name]); max(givenSize, takenSize) > maxVariableText || l.problems.Full() {
			continue
		}
		v, text, err := l.variable(block, given)
		l.problems.Add(block.TypeRange, err)
		if takenSize += len(text); err == nil {
			e.value, texts[name] = v, text
		}
	}
	if max(givenSize, takenSize) > maxVariableText {
		l.problems.Add(hcl.Range{}, errVariableText)
	}
	for _, name := range slices.Sorted(maps.Keys(given)) {
		if l.variables.entries[name] == nil && !l.problems.Full() {
			l.problems.Addf(hcl.Range{}, "--var %s: the file has no such variable; %s", name, problem.Suggest(name, l.variables.names))
		}
	}
	return texts
}

func (l *loader) variable(block *hclsyntax.Block, given map[string]string) (v expr.Value, text string, err error) {
	name := block.Labels[0]
	if !hclsyntax.ValidIdentifier(name) {
		return nil, "", errors.New("a variable's name is made of letters, digits and underscores, and starts with a letter")
	}
	body := l.contents("variable", block.Body, "default", "description")
	read(l, body.attributes["description"], expr.AsText)
	var fallback expr.Value
	if a := body.attributes["default"]; a != nil {
		if fallback, err = l.evaluator.Evaluate(a.Expr, l.defaultScope); err != nil {
			return nil, "", err
		}
	}
	v = fallback
	if typed, ok := given[name]; ok {
		if v, err = l.parseVariable(typed, fallback); err != nil {
			return nil, "", fmt.Errorf("--var %s=%.40s: %s", name, typed, err.Error()) // not wrapped: its line is not one of the file
		}
	}
	if v == nil && body.faulty {
		return nil, "", problem.ErrReported
	} else if v == nil {
		return nil, "", fmt.Errorf("variable %[1]q has no value; give it a default, or run with --var %[1]s=VALUE", name)
	}
	if plain, ok := v.(expr.Text); ok && takenLiterally(string(plain), fallback) {
		return v, string(plain), nil
	}
	text, err = l.evaluator.Source(v)
	return v, text, err
}

func (l *loader) defaultScope(space, name string) (expr.Value, error) {
	if space != "" {
		return nil, errors.New("a default cannot use variables or locals; compute the value in a locals block")
	}
	return nil, l.unknownName(name, nil)
}

var words = lazy.Regexp(`^\pL[\pL\d _-]*$`)

// takenLiterally reports whether what was typed for a variable with that
// default is plain text, and not an expression.
func takenLiterally(typed string, fallback expr.Value) bool {
	switch fallback.(type) {
	case expr.Text:
		return !strings.HasPrefix(typed, "[") && !strings.HasPrefix(typed, `"`)
	case nil:
		return words().MatchString(typed) && typed != "true" && typed != "false"
	}
	return false
}

// parseVariable reads a --var value in the light of the default's type. Bare
// words are text, since shells remove quotes.
func (l *loader) parseVariable(typed string, fallback expr.Value) (expr.Value, error) {
	if takenLiterally(typed, fallback) {
		return l.evaluator.Text(typed)
	}
	_, wantList := fallback.(expr.List)
	bracketed := wantList && !strings.HasPrefix(strings.TrimSpace(typed), "[")
	if bracketed {
		typed = "[" + typed + "]"
	}
	x, err := syntax.ParseValue(typed)
	if err != nil {
		return nil, err
	}
	v, err := l.evaluator.Evaluate(x, func(space, name string) (expr.Value, error) {
		if space != "" {
			return nil, errors.New("a value cannot use variables or locals")
		}
		return expr.Text(name), nil
	})
	if err != nil {
		return nil, err
	}
	if list, ok := v.(expr.List); ok {
		if bracketed && len(list) == 1 {
			return expr.AsList(list[0]), nil // as in steps(2, 8, 2)
		}
		return list, nil
	}
	switch fallback.(type) {
	case expr.Number:
		return expr.AsNumber(v)
	case expr.Bool:
		return expr.AsBool(v)
	}
	return v, nil
}
