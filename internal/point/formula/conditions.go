package formula

import (
	"fmt"
	"math"
	"slices"
)

// Condition is one way through a formula's tests: all its literals hold. A policy can do
// something quite different there, however seldom it gets there.
type Condition []literal

// literal is a test and the outcome that is wanted of it.
type literal struct {
	test  *Node
	holds bool
}

// Conditions returns the ways through the formulas about single packets that some case
// allows. Besides the tests that are written out, it finds those within min, max, signum
// and rounding.
func (p Program) Conditions(cases []Case) []Condition {
	w := walk{cases: cases, seen: map[string]bool{}}
	for which, n := range p[:PairCost] {
		if n != nil {
			if w.visit(n, nil); which == Send {
				w.add(nil, n, false)
			}
		}
	}
	return w.found
}

// Joint returns the ways that meet two of the conditions at once, or all of them: two rare
// ones can do together what neither does alone.
func Joint(rare []Condition, cases []Case) (joint []Condition) {
	join := func(a, b Condition) (Condition, bool) {
		both := slices.Concat(a, b)
		return both, a.Reads()&^b.Reads()&^Stepwise != 0 && b.Reads()&^a.Reads()&^Stepwise != 0 && both.Possible(cases)
	}
	for i, a := range rare {
		all, joined := a, 0
		for _, b := range rare[i+1:] {
			if both, ok := join(a, b); ok {
				joint = append(joint, both)
			}
			if more, ok := join(all, b); ok {
				all, joined = more, joined+1
			}
		}
		if joined > 1 {
			joint = append(joint, all)
		}
	}
	return joint
}

type walk struct {
	cases []Case
	seen  map[string]bool
	found []Condition
}

func (w *walk) visit(n *Node, path Condition) {
	if n.Operands == nil {
		return
	}
	first, last := n.Operands[0], n.Operands[len(n.Operands)-1]
	if n.Name == "if" {
		w.visit(first, path)
		for i, holds := range []bool{true, false} {
			if way := w.add(path, first, holds); way != nil {
				w.visit(n.Operands[1+i], way)
			}
		}
		return
	}
	for _, operand := range n.Operands {
		w.visit(operand, path)
	}
	either := func(a, b *Node) {
		test := &Node{Name: "lt", Operands: []*Node{a, b}}
		w.add(path, test, true)
		w.add(path, test, false)
	}
	switch n.Name {
	case "min", "max":
		either(first, last)
	case "signum":
		either(first, &Node{})
	case "floor", "ceil", "round", "mod":
		for _, step := range w.steps(n) {
			either(first, &Node{Number: step})
		}
	}
}

// steps returns the outermost values of its operand at which a step function jumps. The
// others lie between those, so they are no rarer unless the operand has gaps.
func (w *walk) steps(n *Node) []float64 {
	spacing, offset := 1.0, 0.0
	switch n.Name {
	case "round":
		offset = 0.5
	case "mod":
		spacing = math.Abs(n.Operands[1].Number)
	}
	r := n.Operands[0].Over(w.cases)
	steps := []float64{
		float64(spacing*math.Ceil(r.Low/spacing-offset)) + offset,
		float64(spacing*math.Floor(r.High/spacing-offset)) + offset,
	}
	return slices.DeleteFunc(steps, func(x float64) bool { return !(x > r.Low && x < r.High) })
}

// add notes a path with one more literal, and returns it unless no case allows it.
func (w *walk) add(path Condition, test *Node, holds bool) Condition {
	way := append(slices.Clone(path), literal{test, holds})
	if !way.Possible(w.cases) {
		return nil
	}
	// A test that never flips leads nowhere that the path does not.
	if other := append(slices.Clone(path), literal{test, !holds}); !other.Possible(w.cases) {
		return way
	}
	if text := way.String(); !w.seen[text] {
		w.seen[text], w.found = true, append(w.found, way)
	}
	return way
}

// Over is the range of a formula in all those cases.
func (n *Node) Over(cases []Case) Range {
	all := Range{math.Inf(1), math.Inf(-1)}
	for i := range cases {
		r := n.Range(&cases[i])
		all = Range{min(all.Low, r.Low), max(all.High, r.High)}
	}
	return all
}

// Possible reports whether some case may meet the condition.
func (c Condition) Possible(cases []Case) bool {
	for i := range cases {
		if !slices.ContainsFunc(c, func(l literal) bool {
			r := l.test.Range(&cases[i])
			return l.holds && r.High < 1 || !l.holds && r.Low > 0
		}) {
			return true
		}
	}
	return false
}

// Sure reports whether all of some case meets the condition.
func (c Condition) Sure(cases []Case) bool {
	return slices.ContainsFunc(cases, func(whole Case) bool {
		return !slices.ContainsFunc(c, func(l literal) bool {
			r := l.test.Range(&whole)
			return l.holds && r.Low < 1 || !l.holds && r.High > 0
		})
	})
}

// Reads is [Node.Reads] for all its tests.
func (c Condition) Reads() (slots Slots) {
	for _, l := range c {
		slots |= l.test.Reads()
	}
	return slots
}

func (c Condition) String() (text string) {
	for _, l := range c {
		text += fmt.Sprint(l.test, l.holds, ";")
	}
	return text
}

// Stepwise has the slots of the variables that follow from a packet's rounds and class alone.
const Stepwise = 1<<Round | 1<<RoundsLeft | 1<<Attempts | 1<<Capacity | 1<<Class
