package sweep

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"github.com/fivenines/fivenines/sweep/internal/expr"
	"github.com/fivenines/fivenines/sweep/internal/problem"
	"github.com/fivenines/fivenines/sweep/internal/syntax"
)

const maxLabel = 100 // characters

// contents is what a block holds, less whatever does not belong there.
type contents struct {
	at         hcl.Range
	ordered    []*hclsyntax.Attribute
	attributes map[string]*hclsyntax.Attribute
	blocks     map[string][]*hclsyntax.Block // by kind; named ones have one label, unique in their kind
	faulty     bool                          // something was left out
}

// contents checks the body of a block of some kind against the names of the
// attributes it may hold. With no names, it may hold any.
func (l *loader) contents(kind string, body *hclsyntax.Body, names ...string) contents {
	c := contents{at: body.SrcRange, attributes: map[string]*hclsyntax.Attribute{}, blocks: map[string][]*hclsyntax.Block{}}
	for _, a := range inFileOrder(body.Attributes) {
		if names == nil || slices.Contains(names, a.Name) {
			c.ordered, c.attributes[a.Name] = append(c.ordered, a), a
		} else if c.faulty = true; !l.problems.Full() {
			l.problems.Add(a.NameRange, unknownAttribute(a.Name, kind, names))
		}
	}
	firstLines := map[[2]string]int{}
	for _, b := range body.Blocks {
		if l.problems.Full() {
			break
		}
		if err := checkBlock(b, kind, names, firstLines); err != nil {
			l.problems.Add(b.TypeRange, err)
			c.faulty = true
		}
		if syntax.Named(b.Type) && len(b.Labels) == 0 {
			b.Labels = []string{b.Type} // so that its inside is checked too
		}
		if slices.Contains(syntax.Blocks[kind], b.Type) {
			c.blocks[b.Type] = append(c.blocks[b.Type], b)
		}
	}
	return c
}

func inFileOrder(attributes hclsyntax.Attributes) []*hclsyntax.Attribute {
	return slices.SortedFunc(maps.Values(attributes), func(a, b *hclsyntax.Attribute) int {
		return a.NameRange.Start.Byte - b.NameRange.Start.Byte
	})
}

func checkBlock(b *hclsyntax.Block, parent string, attributes []string, firstLines map[[2]string]int) error {
	switch {
	case !slices.Contains(syntax.Blocks[parent], b.Type):
		return unknownBlock(b.Type, parent, attributes)
	case !syntax.Named(b.Type) && len(b.Labels) > 0:
		return fmt.Errorf("a %[1]s block takes no name; write %[1]s {", b.Type)
	case !syntax.Named(b.Type):
		return nil
	case len(b.Labels) != 1 || strings.TrimSpace(b.Labels[0]) == "":
		return fmt.Errorf(`a %[1]s block takes one name; write %[1]s "name" {`, b.Type)
	case utf8.RuneCountInString(b.Labels[0]) > maxLabel:
		return fmt.Errorf("the name is past the limit of %d characters", maxLabel)
	}
	key := [2]string{b.Type, b.Labels[0]}
	if line, repeated := firstLines[key]; repeated {
		return fmt.Errorf("there is already a %s %q, on line %d; rename one", b.Type, b.Labels[0], line)
	}
	firstLines[key] = b.TypeRange.Start.Line
	return nil
}

// single returns the block of a kind that a sweep holds at most once, or nil.
func (l *loader) single(c contents, kind string) *hclsyntax.Block {
	blocks := c.blocks[kind]
	if len(blocks) == 0 {
		return nil
	}
	for _, extra := range blocks[1:] {
		l.problems.Addf(extra.TypeRange, "there is already a %s block, on line %d; there can be only one", kind, blocks[0].TypeRange.Start.Line)
	}
	return blocks[0]
}

// read evaluates an attribute and converts its value. It returns false if the
// attribute is nil, or has a problem, which it records.
func read[T any](l *loader, a *hclsyntax.Attribute, convert func(expr.Value) (T, error)) (result T, ok bool) {
	if a == nil || l.problems.Full() {
		return result, false
	}
	v, err := l.evaluator.Evaluate(a.Expr, l.global)
	if err == nil {
		result, err = convert(v)
	}
	l.problems.Add(a.NameRange, about(a.Name, err))
	return result, err == nil
}

// about says which setting an error concerns. One that the evaluator has
// already placed keeps its own words when it is recorded.
func about(name string, err error) error {
	if err == nil || errors.Is(err, problem.ErrReported) {
		return err
	}
	return fmt.Errorf("%s: %w", name, err)
}

func asFloat(v expr.Value) (float64, error) {
	n, err := expr.AsNumber(v)
	return n.Float(), err
}

func asOneOf(choices ...string) func(expr.Value) (string, error) {
	return func(v expr.Value) (string, error) {
		c, err := expr.AsChoice(v, choices)
		return c.Text, err
	}
}
