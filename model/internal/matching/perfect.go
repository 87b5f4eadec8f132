package matching

import (
	"math"
	"slices"
)

// tolerance is the share of the total that rounding may cost.
const tolerance = 5e-10

// matchFromGreedy solves p as a perfect matching, in which each packet that
// stays alone takes a stand-in at no cost. It reports false if there is no such
// matching, or if the duals grew so large that rounding may have hidden a
// cheaper one.
func (m *Matcher) matchFromGreedy(p *Problem, pairs int) bool {
	size := 2 * (p.Packets - pairs)
	m.reset(p, size, m.pad(p, size))
	reach := m.startGreedily(pairs)
	m.above, m.ring = resized(m.above, size), resized(m.ring, size)
	for v := range m.ring {
		m.ring[v] = noNode
	}
	for v := range m.size {
		if m.mate[v] != unmatched || m.ring[v] != noNode {
			continue
		}
		if !m.coverFrom(v) {
			return false
		}
		reach += m.now
	}
	for v := range m.size {
		m.breakRing(v)
	}
	for v := range m.size {
		if !m.exposed(v) {
			continue
		}
		m.beginSearch()
		m.makeOuter(v)
		if !m.search() {
			return false
		}
		reach += m.now
	}
	m.openAll()

	total := 0.0
	for v, mate := range m.mate[:p.Packets] {
		if int(mate) >= p.Packets {
			m.mate[v] = unmatched
		} else if int(mate) < v {
			total += p.Cost[v*p.Packets+int(mate)]
		}
	}
	// No dual or time went beyond reach, and a time loses its last bits.
	rounding := reach * float64(size) * float64(m.vertexMask+1) * 0x1p-52
	return rounding <= tolerance*total || total == 0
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
