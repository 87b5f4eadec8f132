package matching

import "math/bits"

// An edge joins two vertices.
type edge struct{ from, to int32 }

func (e edge) reversed() edge { return edge{e.to, e.from} }

// A label is a node's place in a search, and the rate at which its duals move.
type label int8

const (
	inner     label = -1
	unreached label = 0
	outer     label = 1
)

// A node is a vertex, or a blossom: an odd ring of nodes joined by tight edges.
type node struct {
	dual        float64 // of a blossom: how far its members' duals rose together
	base        int32   // the one member that may be matched outside the node
	first, last int32   // its members, a run of graph.nextMember
	parent      int32   // the blossom whose ring holds it, unless it is at the top
	next        int32   // its neighbour in that ring
	link        edge    // from this node to next
	entry       edge    // of an inner node: from the tree into it
	label       label
	marked      bool
}

// A graph is a matching with the duals that prove it cheapest.
//
// Between top nodes, an edge's slack is its cost less the duals of its ends.
// No slack is negative, and matched edges have none. During a search a dual is
// stored as its value at time 0: it stands for stored + label × now.
type graph struct {
	problem *Problem
	size    int32     // vertices: the packets, then any stand-ins
	cost    []float64 // size × size

	nodes  []node  // the vertices, then the blossoms
	unused []int32 // blossoms that were opened, free to be used again

	// By vertex.
	dual       []float64
	top        []int32 // the outermost node that holds it
	mate       []int32 // up to date only for the base of a top node
	nextMember []int32

	queue
	now    float64
	outers []int32 // the outer vertices
	listed int     // outers[:listed] have their edges in the queue
}

// reset leaves size unmatched vertices with zero duals.
func (g *graph) reset(p *Problem, size int, cost []float64) {
	if size > cap(g.mate) {
		g.allocate(size)
	}
	g.problem, g.size, g.cost = p, int32(size), cost
	g.nodes, g.unused = g.nodes[:size], g.unused[:0]
	g.dual, g.top, g.mate = g.dual[:size], g.top[:size], g.mate[:size]
	g.due, g.offset, g.pace = g.due[:size], g.offset[:size], g.pace[:size]
	g.vertexMask = 1<<bits.Len(uint(size)) - 1
	for v := range g.size {
		n := &g.nodes[v]
		n.base, n.first, n.last, n.label = v, v, v, unreached
		g.dual[v], g.top[v], g.mate[v] = 0, v, unmatched
	}
}

func (g *graph) allocate(size int) {
	*g = graph{
		nodes:      make([]node, size+size/2),
		unused:     make([]int32, size/2),
		dual:       make([]float64, size),
		top:        make([]int32, size),
		mate:       make([]int32, size),
		nextMember: make([]int32, size),
		outers:     make([]int32, size),
		queue:      newQueue(size),
	}
}

func (g *graph) row(v int32) []float64 {
	return g.cost[int(v)*int(g.size):][:g.size]
}

func (g *graph) pair(u, v int32) {
	g.mate[u], g.mate[v] = v, u
}

// exposed reports whether v is the base of a top node that has no mate.
func (g *graph) exposed(v int32) bool {
	return g.mate[v] == unmatched && g.nodes[g.top[v]].base == v
}

// members yields the vertices of node b.
func (g *graph) members(b int32) func(func(int32) bool) {
	return func(yield func(int32) bool) {
		v, last := g.nodes[b].first, g.nodes[b].last
		for yield(v) && v != last {
			v = g.nextMember[v]
		}
	}
}

// raised makes the cost of an edge exact and reports whether that raised it.
// The duals stay feasible either way.
func (g *graph) raised(u, v int32) bool {
	p := g.problem
	if p.Bound == nil || int(max(u, v)) >= p.Packets || !p.Bound[int(u)*p.Packets+int(v)] {
		return false
	}
	bound := g.row(u)[v]
	cost := p.refine(int(u), int(v))
	g.row(u)[v], g.row(v)[u] = cost, cost
	return cost > bound
}
