package pairpower

import "math"

const (
	// A cell spans the weight ratios that share an exponent and five leading bits.
	cellShift    = 52 - 5
	tableOctaves = 64
	tableCells   = tableOctaves << (52 - cellShift)
	firstCell    = (1023 - tableOctaves/2) << (52 - cellShift)
	// cellTolerance is the most, as a share of the power, that a cell may give away.
	cellTolerance = 4e-5
)

// A cell holds the cheapest points at both ends of a narrow range of weight
// ratios. Both are feasible whatever the weights, and the better one is within
// cellTolerance of the optimum. In a cell that is not usable, low.j is unfilled
// or tooCoarse.
type cell struct{ low, high point }

const (
	unfilled  = 0
	tooCoarse = -1
)

func (c *cell) usable() bool { return c.low.j > 0 }

func (c *cell) cheapest(w weights) point {
	if w.power(c.high) < w.power(c.low) {
		return c.high
	}
	return c.low
}

// A table holds the optimum for two classes, which depends on the weight ratio
// alone. Cells are filled on first use, from nothing but the classes and the
// cell's index, so the order of use cannot change a bit.
type table [tableCells]cell

// cellIndex is tableCells or more for a ratio outside the table.
func cellIndex(w weights) uint64 { return math.Float64bits(w.j/w.k)>>cellShift - firstCell }

func newCell(j, k demand, index uint64) cell {
	solve := func(w weights) point { return confirmed(j, k, w, solveOnce(j, k, w)) }
	edge := func(index uint64) weights { return weights{math.Float64frombits((index + firstCell) << cellShift), 1} }
	c := cell{solve(edge(index)), solve(edge(index + 1))}
	// The least power is concave in the ratio, so the cell is at its worst where its two points tie.
	tie := weights{(c.high.k - c.low.k) / (c.low.j - c.high.j), 1}
	if cellIndex(tie) == index && tie.power(c.low) > (1+cellTolerance)*tie.power(solve(tie)) {
		c.low.j = tooCoarse
	}
	return c
}
