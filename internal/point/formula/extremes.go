package formula

import "slices"

// Extremes returns the parts of the formulas for a target or a power whose tails may hold
// what their usual values do not show: the variables, and each operation that can have a
// pole, a peak or a steep side between the ends of its operands.
func (p Program) Extremes(cases []Case) (parts []*Node) {
	const ofThePaper = 1<<ErrorBudget | OfThePaper
	var visit func(n *Node, asItIs bool)
	visit = func(n *Node, asItIs bool) {
		reads := n.readsOutsideTests()
		if reads == 0 {
			return
		}
		// A plan that is taken over as it is holds no surprise.
		variable := n.Operands == nil && (!asItIs || reads&ofThePaper == 0)
		if (variable || n.bends(cases)) && !slices.ContainsFunc(parts, func(part *Node) bool { return part.String() == n.String() }) {
			parts = append(parts, n)
		}
		for _, operand := range n.Operands {
			visit(operand, asItIs && (n.Name == "if" || n.Name == "min" || n.Name == "max"))
		}
	}
	visit(p[Target], true)
	visit(p[PowerDBm], true)
	return parts
}

// bends reports whether an operation's tails can lie elsewhere than those of its operands.
func (n *Node) bends(cases []Case) bool {
	// A factor that stays within this ratio leaves the other's tails where they are.
	const mildRatio = 30
	varies := func(factor *Node) bool {
		r := factor.Over(cases).size()
		return factor.readsOutsideTests() != 0 && !(r.High < mildRatio*r.Low)
	}
	if n.readsOutsideTests() == 1<<Queued { // a search visits each length on its way to the longest and the shortest
		return false
	}
	switch n.Name {
	case "mul":
		return varies(n.Operands[0]) && varies(n.Operands[1])
	case "div":
		return varies(n.Operands[1])
	}
	return slices.Contains([]string{"log", "exp", "pow", "abs", "mod"}, n.Name)
}

// readsOutsideTests leaves out the variables that make only steps, which conditions follow.
func (n *Node) readsOutsideTests() (slots Slots) {
	if n == nil || n.Operands == nil {
		return n.Reads() &^ Stepwise
	}
	if n.Name == "lt" || n.Name == "le" || n.Name == "eq" {
		return 0
	}
	for _, operand := range n.Operands {
		slots |= operand.readsOutsideTests()
	}
	return slots
}
