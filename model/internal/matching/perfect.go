package matching

import (
	"math"
	"slices"
)

// tolerance is the share of the total that rounding may cost.
const tolerance = 5e-10

// matchPerfectly solves p as a perfect matching, in which each packet that stays
// alone takes a stand-in at no cost. It reports false if there is none.
func (m *Matcher) matchPerfectly(p *Problem, pairs int) bool {
	size := 2 * (p.Packets - pairs)
	cost := m.pad(p, size)
	m.reset(p, size, cost)
	start := m.startGreedily(pairs)
	if !m.complete() {
		return false
	}
	// No dual or time went beyond start + elapsed, and a time loses its last bits.
	rounding := (start + m.elapsed) * float64(size) * float64(m.vertexMask+1) * 0x1p-52
	if rounding > tolerance*m.total() {
		// A huge cost got into the duals. From zero duals, the searches' times
		// add up to the optimum, so nothing larger can.
		m.reset(p, size, cost)
		return m.complete()
	}
	return true
}

// complete matches every vertex, from feasible duals and tight pairs, and then
// drops the stand-ins. It reports whether it could.
func (m *Matcher) complete() bool {
	m.elapsed = 0
	if !m.matchFractionally() {
		return false
	}
	for v := range m.size {
		if m.exposed(v) {
			m.beginSearch()
			m.makeOuter(v)
			if !m.search() {
				return false
			}
			m.elapsed += m.now
		}
	}
	m.openAll()
	for _, v := range m.mate[m.problem.Packets:] {
		m.mate[v] = unmatched
	}
	return true
}

func (m *Matcher) total() float64 {
	twice := 0.0
	for v, mate := range m.mate[:m.problem.Packets] {
		if mate != unmatched {
			twice += m.row(mate)[v]
		}
	}
	return twice / 2
}

// pad returns the costs with stand-ins added, up to size vertices.
func (m *Matcher) pad(p *Problem, size int) []float64 {
	n := p.Packets
	if size == n {
		return p.Cost
	}
	m.padded = resized(m.padded, size*size)
	for v := range size {
		row := m.padded[v*size:][:size]
		if v < n {
			copy(row, p.Cost[v*n:][:n])
			clear(row[n:])
			continue
		}
		clear(row[:n])
		for u := n; u < size; u++ {
			row[u] = math.Inf(1)
		}
	}
	return m.padded
}

// resized returns n elements of any value, in the storage of s if they fit.
func resized[T int32 | int64 | float64](s []T, n int) []T {
	return slices.Grow(s[:0], n)[:n]
}
