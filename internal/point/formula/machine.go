package formula

import "slices"

// Machine works out formulas for a whole list of packets, one operation at a time,
// so that the cost of choosing the operation is shared. It serves one goroutine, and
// allocates only when the list is longer than any before.
type Machine struct {
	steps     []step
	constants map[int]float64 // by register
	known     map[string]int  // the register of each part, which is thus worked out once
	registers [][]float64     // the variables' slots come first
	rows      int
}

type step struct {
	run      func(out, a, b, c []float64)
	out      int
	operands [3]int
}

// NewMachine returns a machine without formulas.
func NewMachine() *Machine {
	return &Machine{constants: map[int]float64{}, known: map[string]int{}, registers: make([][]float64, 2*PacketVariableCount)}
}

// Add compiles a formula before the first use, and returns the register of its result.
func (m *Machine) Add(n *Node) int {
	if n.Operands == nil && n.Name != "" {
		return Slot(n.Name)
	}
	text := n.String()
	if register, known := m.known[text]; known {
		return register
	}
	s := step{run: operations[n.Name].run}
	for i, operand := range n.Operands {
		s.operands[i] = m.Add(operand)
	}
	s.out, m.known[text], m.registers = len(m.registers), len(m.registers), append(m.registers, nil)
	if n.Operands == nil {
		m.constants[s.out] = n.Number
	} else {
		m.steps = append(m.steps, s)
	}
	return s.out
}

// Resize sets the number of packets. The variables must then be filled in.
func (m *Machine) Resize(rows int) {
	if m.rows = rows; rows <= len(m.registers[0]) {
		return
	}
	for i := range m.registers {
		m.registers[i] = slices.Repeat([]float64{m.constants[i]}, 2*rows)
	}
}

// Register returns a variable's values, by its slot, or a formula's results.
func (m *Machine) Register(register int) []float64 { return m.registers[register][:m.rows] }

// Run works out every formula.
func (m *Machine) Run() {
	for i := range m.steps {
		s := &m.steps[i]
		s.run(m.Register(s.out), m.registers[s.operands[0]], m.registers[s.operands[1]], m.registers[s.operands[2]])
	}
}
