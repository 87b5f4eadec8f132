package pairpower

import "math"

// MostClasses bounds the kinds of packet that have tables.
const MostClasses = 8

// A Solver prices the pairs of one phase at a time, for one goroutine. It stops
// allocating once it has seen each pair of classes and its largest phase. The
// zero value is ready.
type Solver struct {
	tables  [MostClasses][MostClasses]*table
	classes [MostClasses]demand

	entries []entry
	members [MostClasses][]int32 // the phase's packets of each class
	sent    []int32              // and those of none
	// frontiers holds one for each sent packet and each class in the phase.
	frontiers []frontier
	// points holds, at pairIndex, the optimum of each pair that no table serves,
	// or zeros while only a bound is known.
	points []point
}

// An entry is a packet of the current phase.
type entry struct {
	weight, alone float64 // the power of one unit of S, and the OMA power
	user, class   int32
	residual      float64
	demand        demand
	frontiers     [MostClasses]int32 // of a sent packet: places in Solver.frontiers
}

// pairIndex numbers the pairs i > j.
func pairIndex(i, j int) int { return i*(i-1)/2 + j }

func (s *Solver) load(packets []Packet) {
	n := len(packets)
	if n > cap(s.entries) {
		s.reserve(n + n/16 + 16)
	}
	s.entries, s.sent, s.frontiers = s.entries[:n], s.sent[:0], s.frontiers[:0]
	for class := range s.members {
		s.members[class] = s.members[class][:0]
	}
	for i := range packets {
		p, e := &packets[i], &s.entries[i]
		e.weight, e.alone, e.residual = p.Residual*p.Pathloss, p.SNR*p.Pathloss, p.Residual
		e.user, e.class = p.User, p.Class
		if p.Class < 0 {
			e.demand = p.demand()
			s.sent = append(s.sent, int32(i))
			continue
		}
		if s.classes[p.Class] == (demand{}) {
			s.classes[p.Class] = p.demand()
		}
		e.demand = s.classes[p.Class]
		s.members[p.Class] = append(s.members[p.Class], int32(i))
	}
}

func (s *Solver) reserve(n int) {
	s.entries, s.sent, s.points = make([]entry, n), make([]int32, n), make([]point, pairIndex(n, 0))
	for class := range s.members {
		s.members[class] = make([]int32, n)
	}
}

// Exact returns the true cost of a pair of the current phase.
func (s *Solver) Exact(i, j int) float64 {
	i, j = max(i, j), min(i, j)
	a, b := &s.entries[i], &s.entries[j]
	if a.user == b.user {
		return math.Inf(1)
	}
	p, _ := s.optimum(i, j)
	return extraPower(a, b, weights{a.weight, b.weight}.power(p))
}

// SNRs returns the mean received SNRs at which packets i ≠ j of the current
// phase meet both their targets with the least power.
func (s *Solver) SNRs(i, j int) (si, sj float64) {
	if i < j {
		sj, si = s.SNRs(j, i)
		return si, sj
	}
	a, b := &s.entries[i], &s.entries[j]
	p, checked := s.optimum(i, j)
	if !checked {
		p = confirmed(a.demand, b.demand, weights{a.weight, b.weight}, p)
	}
	return p.j * a.residual, p.k * b.residual
}

// optimum returns the cheapest point of the pair i > j, and whether it has
// already been checked against the targets.
func (s *Solver) optimum(i, j int) (p point, checked bool) {
	a, b := &s.entries[i], &s.entries[j]
	w := weights{a.weight, b.weight}
	if a.class >= 0 && b.class >= 0 {
		if c := s.cell(a, b); c != nil {
			return c.cheapest(w), true
		}
	}
	known := &s.points[pairIndex(i, j)]
	if known.j == 0 {
		switch {
		case b.class >= 0:
			*known = s.frontiers[a.frontiers[b.class]].cheapest(w)
		case a.class >= 0:
			*known = s.frontiers[b.frontiers[a.class]].cheapest(w.swapped()).swapped()
		default:
			*known = solveOnce(a.demand, b.demand, w)
		}
	}
	return *known, false
}
