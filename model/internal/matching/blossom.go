package matching

const noNode = -1

// treeEdge returns the edge from a tree node to its parent. At a root, it leads
// to unmatched.
func (g *graph) treeEdge(b int32) edge {
	n := &g.nodes[b]
	if n.label == inner {
		return n.entry.reversed()
	}
	return edge{n.base, g.mate[n.base]}
}

// outerParent returns the outer node above the outer node b, or noNode.
func (g *graph) outerParent(b int32) int32 {
	mate := g.mate[g.nodes[b].base]
	if mate == unmatched {
		return noNode
	}
	return g.top[g.nodes[g.top[mate]].entry.from]
}

// commonAncestor returns the node where the paths from two outer nodes to their
// roots meet, or noNode if they lie in different trees.
func (g *graph) commonAncestor(a, b int32) int32 {
	for n := a; n != noNode; n = g.outerParent(n) {
		g.nodes[n].marked = true
	}
	for b != noNode && !g.nodes[b].marked {
		b = g.outerParent(b)
	}
	for n := a; n != noNode; n = g.outerParent(n) {
		g.nodes[n].marked = false
	}
	return b
}

// shrink makes an outer blossom of the ring that e closes below fork.
func (g *graph) shrink(fork int32, e edge) int32 {
	// The ring runs down from fork to e.from, and up again from e.to.
	below, link := g.top[e.to], e
	for c := g.top[e.from]; ; {
		g.nodes[c].next, g.nodes[c].link = below, link
		if c == fork {
			break
		}
		up := g.treeEdge(c)
		below, link, c = c, up.reversed(), g.top[up.to]
	}
	for c := g.top[e.to]; c != fork; c = g.nodes[c].next {
		up := g.treeEdge(c)
		g.nodes[c].next, g.nodes[c].link = g.top[up.to], up
	}

	b := g.newBlossom()
	for c := fork; ; {
		child := &g.nodes[c]
		if child.label == inner {
			g.makeOuter(c)
		}
		// Below the top, a blossom's dual stands still.
		child.dual += g.now
		child.label, child.parent = unreached, b
		if c = child.next; c == fork {
			base := &g.nodes[fork]
			g.nodes[b] = node{dual: -g.now, base: base.base, first: base.first, last: child.last, label: outer}
			break
		}
		g.nextMember[child.last] = g.nodes[c].first
	}
	for v := range g.members(b) {
		g.top[v] = b
	}
	return b
}

func (g *graph) newBlossom() int32 {
	if last := len(g.unused) - 1; last >= 0 {
		b := g.unused[last]
		g.unused = g.unused[:last]
		return b
	}
	g.nodes = append(g.nodes, node{})
	return int32(len(g.nodes) - 1)
}

// open dissolves the top blossom b, and returns the child that holds its base.
// The other children are paired off round the ring only now, so that an
// augmentation never has to look inside a blossom.
func (g *graph) open(b int32) int32 {
	base := g.nodes[b].base
	start := base
	for g.nodes[start].parent != b {
		start = g.nodes[start].parent
	}
	g.nodes[start].base = base
	g.lift(start)
	for c := g.nodes[start].next; c != start; {
		left := &g.nodes[c]
		right := &g.nodes[left.next]
		left.base, right.base = left.link.from, left.link.to
		g.pair(left.base, right.base)
		g.lift(c)
		g.lift(left.next)
		c = right.next
	}
	g.unused = append(g.unused, b)
	return start
}

// lift makes b a top node.
func (g *graph) lift(b int32) {
	for v := range g.members(b) {
		g.top[v] = b
	}
}

// openAll dissolves every blossom, which brings every mate up to date.
func (g *graph) openAll() {
	for v := range g.top {
		for g.top[v] >= g.size {
			g.open(g.top[v])
		}
	}
}

// expand opens an inner blossom whose dual has run out. The even way round its
// ring, from its entry to its base, stays in the tree.
func (g *graph) expand(b int32) {
	entry := g.nodes[b].entry
	g.relabel(b, unreached)
	exit := g.open(b)
	for c := g.top[entry.to]; c != exit; c = g.top[entry.to] {
		partner := g.top[g.mate[g.nodes[c].base]]
		g.makeInner(c, entry)
		g.makeOuter(partner)
		if g.nodes[c].next == partner {
			entry = g.nodes[partner].link
		} else {
			entry = g.nodes[g.before(partner)].link.reversed()
		}
	}
	g.makeInner(exit, entry)
	for v := range g.members(b) {
		if g.nodes[g.top[v]].label == unreached {
			g.reschedule(v)
		}
	}
}

// before returns the node whose next is b.
func (g *graph) before(b int32) int32 {
	c := b
	for g.nodes[c].next != b {
		c = g.nodes[c].next
	}
	return c
}
