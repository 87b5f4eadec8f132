package matching

// The searches in this file need no blossoms. They solve the relaxed problem in
// which an odd ring of vertices counts as matched, each of its edges by half.
// Its duals are feasible for the true problem, and its rings are few.

// trustingPasses take bounds for costs and refine only the pairs that result,
// which spares the tight edges that stay unmatched. Where bounds are loose that
// needs ever more passes, so later ones refine each edge as it turns tight.
const trustingPasses = 2

// matchFractionally leaves one vertex of each ring unmatched, and the others in
// pairs whose costs are exact. It reports false if even rings cannot cover all.
func (m *Matcher) matchFractionally() bool {
	m.above, m.ring = resized(m.above, int(m.size)), resized(m.ring, int(m.size))
	for v := range m.ring {
		m.ring[v] = noNode
	}
	for pass := 0; ; pass++ {
		for v := range m.size {
			if m.mate[v] == unmatched && m.ring[v] == noNode && !m.coverFrom(v, pass < trustingPasses) {
				return false
			}
		}
		for v := range m.size {
			m.breakRing(v)
		}
		if !m.partRaisedPairs() {
			return true
		}
	}
}

// partRaisedPairs refines every pair, parts those that are no longer tight, and
// reports whether there were any.
func (m *Matcher) partRaisedPairs() (parted bool) {
	for v, mate := range m.mate {
		if mate != unmatched && m.raised(int32(v), mate) {
			m.mate[v], m.mate[mate], parted = unmatched, unmatched, true
		}
	}
	return parted
}

// coverFrom grows a tree from the unmatched vertex root until root has a mate
// or lies on a ring, and reports whether it could.
func (m *Matcher) coverFrom(root int32, trustBounds bool) bool {
	m.beginSearch()
	m.outers = append(m.outers, root)
	m.pace[root] = outerPace
	for first := m.offer(root, m.dual[root], m.row(root)); first < never; {
		now, v := m.split(first)
		_, u := m.split(m.due[v])
		if !trustBounds && m.raised(u, v) {
			first = m.postpone(u, v)
			continue
		}
		beyond := m.mate[v]
		switch {
		case m.pace[v] == outerPace:
			m.settleTree(now)
			m.closeRing(u, v)
			return true
		case beyond == unmatched:
			m.settleTree(now)
			m.breakRing(v)
			m.release(u)
			m.pair(u, v)
			return true
		}
		m.above[beyond] = u
		m.dual[v] += now
		m.close(v)
		dual := m.dual[beyond] - now
		m.dual[beyond], m.offset[beyond], m.pace[beyond] = dual, dual, outerPace
		m.due[v], m.due[beyond] = never, never
		m.outers = append(m.outers, beyond)
		first = m.offer(beyond, dual, m.row(beyond))
	}
	return false
}

// settleTree brings the tree's duals up to the time at which its search ends.
func (m *Matcher) settleTree(now float64) {
	m.elapsed += now
	m.dual[m.outers[0]] += now
	for _, v := range m.outers[1:] {
		m.dual[v] += now
		m.dual[m.mate[v]] -= now
	}
}

// release flips the path from the outer vertex v to the root, so that v is
// unmatched in the root's place.
func (m *Matcher) release(v int32) {
	between := m.mate[v]
	m.mate[v] = unmatched
	for between != unmatched {
		v = m.above[v]
		next := m.mate[v]
		m.pair(between, v)
		between = next
	}
}

// closeRing makes a ring of the edge between two outer vertices and their paths
// up to the fork. A vertex on a ring has no mate.
func (m *Matcher) closeRing(u, v int32) {
	// The ring runs down from the fork to u, and up again from v. Of two
	// vertices, the one that joined the tree later cannot be the fork.
	m.ring[u] = v
	for i := len(m.outers) - 1; u != v; i-- {
		switch w := m.outers[i]; w {
		case u:
			between := m.mate[u]
			u = m.above[u]
			m.ring[u], m.ring[between] = between, w
			m.mate[w], m.mate[between] = unmatched, unmatched
		case v:
			between := m.mate[v]
			v = m.above[v]
			m.ring[w], m.ring[between] = between, v
			m.mate[w], m.mate[between] = unmatched, unmatched
		}
	}
	m.release(u)
}

// breakRing pairs off the others on the ring of v, if it is on one.
func (m *Matcher) breakRing(v int32) {
	a := m.ring[v]
	if a == noNode {
		return
	}
	m.ring[v] = noNode
	for a != v {
		b := m.ring[a]
		next := m.ring[b]
		m.pair(a, b)
		m.ring[a], m.ring[b] = noNode, noNode
		a = next
	}
}
