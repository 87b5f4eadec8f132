// Package matching finds the cheapest way to make exactly q pairs of n packets.
//
// It is Edmonds' primal-dual blossom algorithm on a dense matrix, each search a
// queue of events in the manner of Dijkstra's. A greedy start sets the duals,
// shortest augmenting paths solve the fractional problem, and blossoms are made
// only for the odd rings that remain. Where q is small, or q pairs do not exist,
// pairs are added one by one. A bounded cost is refined only once it is tight.
package matching

import "math"

// unmatched is the mate of a packet that has none.
const unmatched = -1

// A Refiner gives the true cost of a pair whose entry is only a lower bound.
type Refiner interface {
	// Exact is called with i < j, at most once for a pair. Its result is
	// finite and not under the bound.
	Exact(i, j int) float64
}

// Problem asks for Pairs disjoint pairs among Packets packets.
type Problem struct {
	Packets, Pairs int
	// Cost is Packets × Packets, row-major and symmetric. An entry lies in
	// [0, 1e300], or is +Inf where the pair is forbidden, as on the diagonal.
	Cost []float64
	// Bound is nil, or has the shape of Cost and is true where Cost is only a
	// lower bound.
	Bound   []bool
	Refiner Refiner
}

// refine makes the cost of the pair (i, j) exact and returns it.
func (p *Problem) refine(i, j int) float64 {
	ij, ji := i*p.Packets+j, j*p.Packets+i
	if p.Bound != nil && p.Bound[ij] {
		cost := p.Refiner.Exact(min(i, j), max(i, j))
		p.Cost[ij], p.Cost[ji] = cost, cost
		p.Bound[ij], p.Bound[ji] = false, false
	}
	return p.Cost[ij]
}

// A Matcher holds scratch space, and stops allocating once that has grown. The
// zero value is ready. It is not safe for concurrent use.
type Matcher struct {
	graph
	padded  []float64 // the costs, with a row and a column for each stand-in
	keys    []int64   // what ranks each packet
	order   []int32   // the packets, as the greedy start takes them
	waiting []int32   // those that it has taken and not yet matched
	above   []int32   // of an outer vertex: the outer vertex that its mate was reached from
	ring    []int32   // the next vertex on an odd ring, or noNode
	elapsed float64   // the summed times of the searches towards a perfect matching
}

// Match returns each packet's mate, or -1, valid until the next call. Where
// p.Pairs allowed pairs do not exist it makes as many as do, at least cost.
// The total is within 1e-9 of the optimum, relative to that optimum, and the
// result depends on p alone.
//
// Each refined pair, and so each chosen one, has its true cost written to
// p.Cost and its p.Bound cleared.
func (m *Matcher) Match(p *Problem) []int32 {
	pairs := min(p.Pairs, p.Packets/2)
	// One by one takes a search for each pair; the other way, a stand-in for each
	// packet left alone.
	fewPairs := pairs*pairs < 2*(p.Packets-2*pairs)
	switch {
	case pairs <= 0:
		m.reset(p, p.Packets, p.Cost)
	case pairs == 1:
		m.matchCheapestPair(p)
	case fewPairs || !m.matchPerfectly(p, pairs):
		m.matchOneByOne(p, pairs)
	}
	return m.mate[:p.Packets]
}

func (m *Matcher) matchCheapestPair(p *Problem) {
	n := p.Packets
	m.reset(p, n, p.Cost)
	for {
		least, at := math.Inf(1), edge{}
		for i := range n {
			for j, cost := range p.Cost[i*n : i*n+i] {
				if cost < least {
					least, at = cost, edge{int32(i), int32(j)}
				}
			}
		}
		if math.IsInf(least, 1) {
			return
		}
		if !m.raised(at.from, at.to) {
			m.pair(at.from, at.to)
			return
		}
	}
}

// matchOneByOne grows a tree from every unmatched packet at once. Those packets
// then share the highest dual, so each search leaves the cheapest matching of
// its size. No dual exceeds that matching's cost, which keeps rounding errors
// small beside it, however dear the other edges are.
func (m *Matcher) matchOneByOne(p *Problem, pairs int) {
	m.reset(p, p.Packets, p.Cost)
	for range pairs {
		m.beginSearch()
		for v := range m.size {
			if m.exposed(v) {
				m.makeOuter(m.top[v])
			}
		}
		if !m.search() {
			break
		}
	}
	m.openAll()
}
