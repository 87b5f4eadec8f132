package matching

import "math"

// startGreedily sets feasible duals, matches some tight edges, and returns the
// largest size of a dual. Any such start leads to the optimum, but this one
// often is the optimum.
//
// A pair's cost is set mostly by its cheaper packet, and concave in the ratio
// of the two (the matrix is inverse Monge). The best matching then nests: the
// cheapest packet takes the dearest, and so on inwards. Taken from the middle
// outwards, each with the highest dual that the earlier ones allow, packets
// come out tight in just those pairs.
func (m *Matcher) startGreedily(pairs int) (reach float64) {
	m.arrange(pairs)
	core := m.order[:2*pairs]
	m.dual[core[0]] = m.firstDual()
	m.waiting = append(m.waiting[:0], core[0])
	for i := 1; i < len(core); i++ {
		m.admit(core[i], core[:i])
	}
	ceiling := math.Inf(-1)
	for _, v := range core {
		ceiling = max(ceiling, m.dual[v])
	}
	m.startAlone(len(core), ceiling)
	for _, dual := range m.dual {
		reach = max(reach, math.Abs(dual))
	}
	return reach
}

// admit gives v the highest dual that the earlier packets allow, and a mate if
// that makes it tight with one that is waiting.
func (m *Matcher) admit(v int32, earlier []int32) {
	dual := m.headroom(v, earlier)
	if math.IsInf(dual, 1) {
		m.waiting = append(m.waiting, v)
		return
	}
	m.dual[v] = dual
	last := len(m.waiting) - 1
	for i := last; i >= 0; i-- {
		u := m.waiting[i]
		if m.row(v)[u]-m.dual[u] != dual {
			continue
		}
		m.pair(u, v)
		m.waiting[i] = m.waiting[last]
		m.waiting = m.waiting[:last]
		return
	}
	m.waiting = append(m.waiting, v)
}

// startAlone gives a stand-in to each packet of order[from:] whose dual can be
// as high as any.
func (m *Matcher) startAlone(from int, ceiling float64) {
	for i := from; i < len(m.order); i++ {
		v, standIn := m.order[i], int32(len(m.order)+i-from)
		m.dual[v], m.dual[standIn] = min(ceiling, m.headroom(v, m.order[:i])), -ceiling
		if m.dual[v] == ceiling {
			m.pair(v, standIn)
		}
	}
}

// headroom returns the highest dual of v that is feasible beside the others.
func (m *Matcher) headroom(v int32, others []int32) float64 {
	row, least := m.row(v), math.Inf(1)
	for _, u := range others {
		least = min(least, row[u]-m.dual[u])
	}
	return least
}

// firstDual returns a dual for the first packet just under the one that makes
// the triangle of the first three tight. Half of the first edge would leave the
// third packet tight with the first, and every later pair out of step.
func (m *Matcher) firstDual() float64 {
	a, b, c := m.order[0], m.order[1], m.order[2]
	if dual := float64((m.row(a)[b] + m.row(a)[c] - m.row(b)[c]) / 2); math.Abs(dual) < math.Inf(1) {
		return dual - float64(math.Abs(dual)*1e-9)
	}
	return 0
}

// arrange orders the packets: the 2 × pairs cheapest from the middle outwards,
// low and high by turns, and then the rest.
func (m *Matcher) arrange(pairs int) {
	n := m.problem.Packets
	m.keys, m.order = resized(m.keys, n), resized(m.order, n)
	for v := range n {
		m.keys[v] = m.event(dearness(m.problem.Cost[v*n:][:n]), int32(v))
	}
	for v, key := range m.keys {
		// The keys differ, and counting the smaller ones is faster than sorting:
		// it has no branch to mispredict.
		rank := 0
		for _, other := range m.keys {
			rank += int(uint64(other-key) >> 63)
		}
		at := max(2*(pairs-1-rank), 2*(rank-pairs)+1)
		if rank >= 2*pairs {
			at = rank
		}
		m.order[at] = int32(v)
	}
}

// dearness rises with the geometric mean of the allowed costs in a row: the
// bits of a float are close to its logarithm.
func dearness(row []float64) float64 {
	var sum, count int64
	for _, cost := range row {
		if bits := int64(math.Float64bits(cost)); bits < never {
			sum += bits >> 20
			count++
		}
	}
	return float64(sum) / float64(max(count, 1))
}
