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
	m.rank(p)
	reach := m.startGreedily(pairs)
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
	m.padded = slices.Grow(m.padded[:0], size*size)[:size*size]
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

// rank sorts the packets by the geometric mean of their allowed costs, roughly.
func (m *Matcher) rank(p *Problem) {
	n := p.Packets
	m.ranked = m.ranked[:0]
	for v := range n {
		var sum, count int64
		for _, cost := range p.Cost[v*n:][:n] {
			if bits := int64(math.Float64bits(cost)); bits < never {
				sum += bits >> 20
				count++
			}
		}
		m.ranked = append(m.ranked, m.event(float64(sum)/float64(max(count, 1)), int32(v)))
	}
	slices.Sort(m.ranked)
}

// startGreedily sets feasible duals, matches some tight edges, and returns the
// largest size of a dual.
func (m *Matcher) startGreedily(pairs int) (reach float64) {
	m.order = m.order[:0]
	for i := range pairs {
		_, low := m.split(m.ranked[pairs-1-i])
		_, high := m.split(m.ranked[pairs+i])
		m.order = append(m.order, low, high)
	}
	for _, e := range m.ranked[2*pairs:] {
		_, v := m.split(e)
		m.order = append(m.order, v)
	}
	ceiling := math.Inf(-1)
	standIn := int32(len(m.order))
	for i, v := range m.order {
		row := m.row(v)
		var dual float64
		var nearest int32
		for {
			dual, nearest = math.Inf(1), unmatched
			for _, u := range m.order[:i] {
				if d := row[u] - m.dual[u]; d < dual || d == dual && nearest != unmatched && m.mate[u] == unmatched {
					dual, nearest = d, u
				}
			}
			if nearest == unmatched || m.mate[nearest] != unmatched || i >= 2*pairs || !m.raised(v, nearest) {
				break
			}
		}
		switch {
		case i >= 2*pairs:
			if dual >= ceiling {
				dual = ceiling
				m.pair(v, standIn)
				standIn++
			}
		case nearest == unmatched:
			if dual = row[m.order[i^1]] / 2; math.IsInf(dual, 1) {
				dual = 0
			}
		case m.mate[nearest] == unmatched:
			m.pair(v, nearest)
		}
		m.dual[v] = dual
		ceiling, reach = max(ceiling, dual), max(reach, math.Abs(dual))
	}
	for v := int32(len(m.order)); v < m.size; v++ {
		m.dual[v] = -ceiling
	}
	return reach
}
