package formula

import "slices"

// Select returns the formula that is the first of some where a variable is 0, the second where it is
// 1, and so on. What they have in common is written once.
func Select(variable string, choices []*Node) *Node {
	last := choices[len(choices)-1]
	differs := func(n *Node) bool { return n.String() != last.String() }
	if !slices.ContainsFunc(choices, differs) {
		return last
	}
	if last.Operands != nil && !slices.ContainsFunc(choices, func(n *Node) bool { return n.Name != last.Name }) {
		operands := make([]*Node, len(last.Operands))
		for i := range operands {
			var parts []*Node
			for _, n := range choices {
				parts = append(parts, n.Operands[i])
			}
			operands[i] = Select(variable, parts)
		}
		return Apply(last.Name, operands...)
	}
	selected := last
	for i, n := range slices.Backward(choices) {
		if differs(n) {
			selected = Apply("if", Apply("eq", &Node{Name: variable}, &Node{Number: float64(i)}), n, selected)
		}
	}
	return selected
}
