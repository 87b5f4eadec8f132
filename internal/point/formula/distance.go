package formula

import "math"

// Gauge measures how far a packet is from meeting a condition: the branch distance of
// search-based testing. It reads the registers of a machine that has run.
type Gauge struct {
	machine  *Machine
	literals []gaugedLiteral
}

type gaugedLiteral struct {
	*gaugedTest
	holds bool
}

// gaugedTest is a comparison of two sides, or else joins the tests in parts.
type gaugedTest struct {
	name     string
	stepwise bool
	sides    [2]side
	parts    []*gaugedTest
}

// side is a register, or with a negative one a number.
type side struct {
	register int
	number   float64
}

// NewGauge takes a condition of a program that the machine has.
func NewGauge(m *Machine, c Condition) *Gauge {
	g := &Gauge{machine: m}
	for _, l := range c {
		g.literals = append(g.literals, gaugedLiteral{g.compile(l.test), l.holds})
	}
	return g
}

func (g *Gauge) compile(n *Node) *gaugedTest {
	t := &gaugedTest{name: n.Name, stepwise: n.Reads()&^Stepwise == 0, sides: [2]side{{-1, n.Number}}}
	for i, operand := range n.Operands {
		switch {
		case n.Name == "if" || n.Name == "not":
			t.parts = append(t.parts, g.compile(operand))
		case operand.Name == "":
			t.sides[i] = side{-1, operand.Number}
		default:
			t.sides[i] = side{register: g.machine.Add(operand)}
		}
	}
	return t
}

// Distance is 0 just where a packet meets the condition. Each test that stands in the way
// adds up to 1. Tests of its rounds come first, since what it has now may be gone by then.
// nearness, from 0 to 1, is how near the packet comes to another round.
func (g *Gauge) Distance(row int, nearness float64) float64 {
	const allOtherTests = 500
	if toItsRound := g.distance(row, nearness, true); toItsRound > 0 {
		return allOtherTests + toItsRound
	}
	return g.distance(row, nearness, false)
}

// distance with onlyRounds takes the other tests as met either way.
func (g *Gauge) distance(row int, nearness float64, onlyRounds bool) (distance float64) {
	for _, l := range g.literals {
		toTrue, toFalse := g.distances(l.gaugedTest, row, nearness, onlyRounds)
		if l.holds {
			distance += toTrue
		} else {
			distance += toFalse
		}
	}
	return distance
}

func (g *Gauge) distances(t *gaugedTest, row int, nearness float64, onlyRounds bool) (toTrue, toFalse float64) {
	const never, least, underOneRound = 1000, 1e-300, 0.01
	switch t.name {
	case "":
		return never * (1 - t.sides[0].number), never * t.sides[0].number
	case "not":
		toFalse, toTrue = g.distances(t.parts[0], row, nearness, onlyRounds)
		return toTrue, toFalse
	case "if":
		yes, no := g.distances(t.parts[0], row, nearness, onlyRounds)
		aTrue, aFalse := g.distances(t.parts[1], row, nearness, onlyRounds)
		bTrue, bFalse := g.distances(t.parts[2], row, nearness, onlyRounds)
		return min(yes+aTrue, no+bTrue), min(yes+aFalse, no+bFalse)
	}
	if onlyRounds && !t.stepwise {
		return 0, 0
	}
	a, b := g.value(t.sides[0], row), g.value(t.sides[1], row)
	gap := math.Abs(a - b)
	if gap = gap / (1 + gap); math.IsNaN(gap) {
		gap = 1
	}
	if gap += least; t.stepwise {
		gap += float64(underOneRound * (1 - nearness))
	}
	if t.name == "lt" && a < b || t.name == "le" && a <= b || t.name == "eq" && a == b {
		return 0, gap
	}
	return gap, 0
}

func (g *Gauge) value(s side, row int) float64 {
	if s.register < 0 {
		return s.number
	}
	return g.machine.registers[s.register][row]
}
