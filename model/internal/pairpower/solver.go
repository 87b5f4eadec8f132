package pairpower

import "math"

const classCount = 8

// A Solver prices the pairs of one phase at a time, for one goroutine. Its
// results depend on that phase's packets alone.
type Solver struct {
	tables  [classCount][classCount]*table
	classes [classCount]demand

	entries []entry
	members [classCount][]int32 // the phase's packets of each class
	sent    []int32             // and those of none
	// points holds the optimum of each pair i > j that no table serves, at pairIndex(i, j).
	points []point
}

// An entry is a packet of the current phase.
type entry struct {
	weight, alone float64 // the power of one unit of S, and the OMA power
	user, class   int32
	residual      float64
	demand        demand
}

// NewSolver returns an empty Solver.
func NewSolver(_ int) *Solver { return &Solver{} }

// Forget does nothing: no cache depends on the users.
func (s *Solver) Forget() {}

// Costs starts a phase. It fills the n×n row-major matrix cost with each pair's
// least power less the two OMA powers, or +Inf for two packets of one user.
func (s *Solver) Costs(packets []Packet, cost []float64, bound []bool) {
	s.load(packets)
	n := len(packets)
	clear(bound[:n*n])
	for i := range s.entries {
		cost[i*n+i] = math.Inf(1)
		if s.entries[i].class >= 0 {
			s.priceFromTables(i, cost)
		}
	}
	var f frontier
	for at, i := range s.sent {
		for class := range s.members {
			if partners := s.members[class]; len(partners) > 0 {
				s.priceOnFrontier(&f, int(i), partners, cost)
			}
		}
		for earlier := range at {
			s.priceOnFrontier(&f, int(i), s.sent[earlier:earlier+1], cost)
		}
	}
}

func (s *Solver) load(packets []Packet) {
	n := len(packets)
	if n > cap(s.entries) {
		s.reserve(n + n/8 + 8)
	}
	s.entries, s.sent = s.entries[:n], s.sent[:0]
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
		if s.classes[p.Class].limit == 0 {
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

func pairIndex(i, j int) int { return i*(i-1)/2 + j }

// priceFromTables prices packet i, which has a class, against each earlier one that has.
func (s *Solver) priceFromTables(i int, cost []float64) {
	n, a := len(s.entries), &s.entries[i]
	row := cost[i*n:][:i]
	for j := range row {
		b := &s.entries[j]
		if b.class < 0 {
			continue
		}
		w := weights{a.weight, b.weight}
		var power float64
		if c := s.cell(a, b); c != nil {
			power = min(w.power(c.low), w.power(c.high))
		} else {
			power = w.power(s.missTable(i, j))
		}
		extra := extraPower(a, b, power)
		row[j], cost[j*n+i] = extra, extra
	}
}

// cell returns the usable cell for two packets that have classes, or nil.
func (s *Solver) cell(a, b *entry) *cell {
	t, index := s.tables[a.class][b.class], cellIndex(weights{a.weight, b.weight})
	if t == nil || index >= tableCells || !t[index].usable() {
		return nil
	}
	return &t[index]
}

// missTable fills the pair's cell, or solves the pair itself where no cell can serve.
func (s *Solver) missTable(i, j int) point {
	a, b := &s.entries[i], &s.entries[j]
	w, t := weights{a.weight, b.weight}, &s.tables[a.class][b.class]
	if *t == nil {
		*t = new(table)
	}
	if index := cellIndex(w); index < tableCells && (*t)[index].low.j == unfilled {
		(*t)[index] = newCell(a.demand, b.demand, index)
	}
	if c := s.cell(a, b); c != nil {
		return c.cheapest(w)
	}
	p := solveOnce(a.demand, b.demand, w)
	s.points[pairIndex(i, j)] = p
	return p
}

// priceOnFrontier prices packet i against partners that differ only in their users.
func (s *Solver) priceOnFrontier(f *frontier, i int, partners []int32, cost []float64) {
	n, a := len(s.entries), &s.entries[i]
	f.reset(a.demand, s.entries[partners[0]].demand)
	for _, partner := range partners {
		j, b := int(partner), &s.entries[partner]
		w := weights{a.weight, b.weight}
		p := f.cheapest(w)
		extra := extraPower(a, b, w.power(p))
		cost[i*n+j], cost[j*n+i] = extra, extra
		if i > j {
			s.points[pairIndex(i, j)] = p
		} else {
			s.points[pairIndex(j, i)] = p.swapped()
		}
	}
}

func extraPower(a, b *entry, power float64) float64 {
	if a.user == b.user {
		return math.Inf(1)
	}
	if extra := power - (a.alone + b.alone); extra > 0 {
		return extra
	}
	return 0
}

// Exact returns the true cost of a pair.
func (s *Solver) Exact(i, j int) float64 {
	if i == j {
		return math.Inf(1)
	}
	a, b := &s.entries[i], &s.entries[j]
	si, sj := s.SNRs(i, j)
	return extraPower(a, b, weights{a.weight, b.weight}.power(point{si / a.residual, sj / b.residual}))
}

// SNRs returns the mean received SNRs at which packets i and j of the current
// phase meet both their targets with the least power.
func (s *Solver) SNRs(i, j int) (si, sj float64) {
	if i < j {
		sj, si = s.SNRs(j, i)
		return si, sj
	}
	a, b := &s.entries[i], &s.entries[j]
	w := weights{a.weight, b.weight}
	if a.class >= 0 && b.class >= 0 {
		if c := s.cell(a, b); c != nil {
			p := c.cheapest(w)
			return p.j * a.residual, p.k * b.residual
		}
	}
	p := confirmed(a.demand, b.demand, w, s.points[pairIndex(i, j)])
	return p.j * a.residual, p.k * b.residual
}
