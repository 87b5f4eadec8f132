package matching

// beginSearch empties the queue. The caller then makes the roots outer.
func (g *graph) beginSearch() {
	g.now, g.outers, g.listed = 0, g.outers[:0], 0
	for v, dual := range g.dual {
		g.due[v], g.offset[v], g.pace[v] = never, dual, 1
	}
}

// search grows alternating trees from the roots until it has added one pair,
// and reports whether it could.
//
// Every event grows a tree, changes a blossom or replaces a stale event, and
// none tests a slack against zero, so rounding cannot make it loop.
func (g *graph) search() bool {
	first := g.offerNew()
	for first < never {
		time, v := g.split(first)
		_, u := g.split(g.due[v])
		b := g.top[v]
		target := &g.nodes[b]
		if target.label != inner && (g.top[u] == b || g.raised(u, v)) {
			first = g.postpone(u, v)
			continue
		}
		g.now = time
		switch {
		case target.label == inner:
			g.expand(b)
			first = g.offerNew()
		case target.label == outer:
			fork := g.commonAncestor(g.top[u], b)
			if fork == noNode {
				g.augment(edge{u, v})
				return true
			}
			first = g.offerFrom(g.shrink(fork, edge{u, v}))
		case g.mate[target.base] == unmatched:
			g.augment(edge{u, v})
			return true
		default:
			beyond := g.top[g.mate[target.base]]
			g.makeInner(b, edge{u, v})
			g.makeOuter(beyond)
			first = g.offerFrom(beyond)
		}
	}
	return false
}

// postpone replaces the event of an edge that is not tight after all, at both
// ends if both are outer, and returns the earliest event.
func (g *graph) postpone(u, v int32) event {
	g.reschedule(v)
	if _, source := g.split(g.due[u]); source == v {
		g.reschedule(u)
	}
	return g.earliest()
}

// relabel changes the rate of a top node's duals, but not their present values.
func (g *graph) relabel(b int32, to label) {
	n := &g.nodes[b]
	shift := float64(float64(n.label-to) * g.now)
	n.label = to
	n.dual += shift
	for v := range g.members(b) {
		g.dual[v] += shift
		g.due[v] = never
		switch to {
		case inner:
			g.close(v)
		case outer:
			g.offset[v], g.pace[v] = g.dual[v], outerPace
			g.outers = append(g.outers, v)
		default:
			g.offset[v], g.pace[v] = g.dual[v], 1
		}
	}
}

func (g *graph) makeOuter(b int32) { g.relabel(b, outer) }

func (g *graph) makeInner(b int32, entry edge) {
	g.relabel(b, inner)
	n := &g.nodes[b]
	n.entry = entry
	if b >= g.size {
		g.due[n.base] = g.event(n.dual, n.base)
	}
}

// offerNew enters the edges of the vertices that have just turned outer, and
// returns the earliest event.
func (g *graph) offerNew() event {
	if g.listed == len(g.outers) {
		return g.earliest()
	}
	var first event
	for _, u := range g.outers[g.listed:] {
		first = g.offer(u, g.dual[u], g.row(u))
	}
	g.listed = len(g.outers)
	return first
}

// offerFrom is offerNew where those vertices all lie in node b. It leaves out
// the edges within b, which would only come up as stale events.
func (g *graph) offerFrom(b int32) event {
	if b < g.size {
		g.listed++
		return g.offer(b, g.dual[b], g.row(b))
	}
	for v := range g.members(b) {
		g.close(v)
	}
	first := g.offerNew()
	for v := range g.members(b) {
		g.offset[v] = g.dual[v]
	}
	return first
}

// reschedule finds the event of a vertex that is not inner afresh.
func (g *graph) reschedule(v int32) {
	row, b, due := g.row(v), g.top[v], never
	dual, pace := g.dual[v], g.pace[v]
	for _, u := range g.outers {
		e := g.event((row[u]-g.dual[u]-dual)*pace, u)
		if g.top[u] == b {
			e = never
		}
		due = min(due, e)
	}
	g.due[v] = due
}

// augment matches e, flips the paths from its ends to their roots, and ends the
// search.
func (g *graph) augment(e edge) {
	g.flipPath(e)
	g.flipPath(e.reversed())
	for v, b := range g.top {
		g.dual[v] += float64(float64(g.nodes[b].label) * g.now)
	}
	for b := range g.nodes {
		n := &g.nodes[b]
		n.dual += float64(float64(n.label) * g.now)
		n.label = unreached
	}
}

// flipPath gives e.from the mate e.to, and rematches the path above it.
func (g *graph) flipPath(e edge) {
	for {
		n := &g.nodes[g.top[e.from]]
		former := g.mate[n.base]
		n.base, g.mate[e.from] = e.from, e.to
		if former == unmatched {
			return
		}
		n = &g.nodes[g.top[former]]
		e = n.entry
		n.base, g.mate[e.to] = e.to, e.from
	}
}
