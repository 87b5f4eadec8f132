package pairpower

import "math"

// boundMargin lowers each bound by more than the error of the corner it is drawn through.
const boundMargin = 1e-4

// Costs starts a phase. It fills the n×n row-major matrix cost with each pair's
// least power less the two OMA powers, or +Inf for two packets of one user.
// Where it sets bound, that entry is only a lower bound on what Exact returns.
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
	var scratch frontier
	for at, i := range s.sent {
		for class := range s.members {
			if partners := s.members[class]; len(partners) > 0 {
				place := len(s.frontiers)
				s.entries[i].frontiers[class], s.frontiers = int32(place), append(s.frontiers, frontier{})
				s.priceOnFrontier(&s.frontiers[place], int(i), partners, cost, bound)
			}
		}
		for earlier := range at {
			s.priceOnFrontier(&scratch, int(i), s.sent[earlier:earlier+1], cost, bound)
		}
	}
}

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

// priceOnFrontier prices packet i against partners that differ only in their
// users: exactly where a corner wins, and otherwise by a bound.
func (s *Solver) priceOnFrontier(f *frontier, i int, partners []int32, cost []float64, bound []bool) {
	n, a := len(s.entries), &s.entries[i]
	f.reset(a.demand, s.entries[partners[0]].demand)
	for _, partner := range partners {
		j, b := int(partner), &s.entries[partner]
		p, power, arc0, arc1 := f.survey(weights{a.weight, b.weight})
		if arc := min(arc0, arc1); arc < power {
			p, power = point{}, float64(arc*(1-boundMargin))
			bound[i*n+j], bound[j*n+i] = a.user != b.user, a.user != b.user
		}
		extra := extraPower(a, b, power)
		cost[i*n+j], cost[j*n+i] = extra, extra
		if i > j {
			s.points[pairIndex(i, j)] = p
		} else {
			s.points[pairIndex(j, i)] = p.swapped()
		}
	}
}

// extraPower returns the cost of a pair that is sent with that power.
func extraPower(a, b *entry, power float64) float64 {
	if a.user == b.user {
		return math.Inf(1)
	}
	if extra := power - (a.alone + b.alone); extra > 0 {
		return extra
	}
	return 0
}
