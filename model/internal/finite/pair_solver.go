package finite

import "math"

// Packet is a packet that will be sent in this phase, so Plan.SNR is positive.
type Packet struct {
	State  State
	Plan   Plan
	Weight float64 // d^α/gain
	User   int32
}

// PairSolver finds the least summed power at which two packets on one block
// both meet their OMA errors. It serves one goroutine.
type PairSolver struct {
	code  *code
	links []link
	phase uint64
	// recent spares Solution the work of Exact. Pairs may evict each other.
	recent [recentSide * recentSide]solved
}

const recentSide = 32

type solved struct {
	phase         uint64
	first, second int
	powers
}

// NewPairSolver returns a solver for packets planned by p.
func NewPairSolver(p *Policy) *PairSolver { return &PairSolver{code: &p.code} }

// Costs starts a phase. It fills the n×n row-major matrix cost with each pair's
// power less its two OMA powers, or with a lower bound of that where it sets
// bound. Two packets of one user cost +Inf.
func (s *PairSolver) Costs(packets []Packet, cost []float64, bound []bool) {
	n := len(packets)
	if cap(s.links) < n {
		s.links = make([]link, 2*n)
	}
	s.links = s.links[:n]
	s.phase++
	for i := range packets {
		a := &s.links[i]
		a.set(s.code, &packets[i])
		cost[i*n+i], bound[i*n+i] = math.Inf(1), false
		for j := range i {
			least, allowed := math.Inf(1), packets[i].User != packets[j].User
			if b := &s.links[j]; allowed {
				least = min(orderedPair{a, b}.lowerBound(), orderedPair{b, a}.lowerBound())
			}
			cost[i*n+j], cost[j*n+i] = least, least
			bound[i*n+j], bound[j*n+i] = allowed, allowed
		}
	}
}

// Exact returns the cost of a pair of this phase, within 0.05% of its power.
func (s *PairSolver) Exact(i, j int) float64 { return s.solve(i, j).cost }

// Solution returns a pair's decoding order and received SNRs.
func (s *PairSolver) Solution(i, j int) (first, second int, qFirst, qSecond float64) {
	r := s.solve(i, j)
	p := orderedPair{&s.links[r.first], &s.links[r.second]}.settle(r.powers)
	return r.first, r.second, float64(p.x * (1 + p.q)), p.q
}

func (s *PairSolver) solve(i, j int) *solved {
	i, j = min(i, j), max(i, j)
	r := &s.recent[uint(i)%recentSide*recentSide+uint(j)%recentSide]
	if r.phase == s.phase && min(r.first, r.second) == i && max(r.first, r.second) == j {
		return r
	}
	// The packet with the better channel mostly goes first.
	if s.links[j].weight < s.links[i].weight {
		i, j = j, i
	}
	r.phase, r.first, r.second = s.phase, i, j
	r.powers = orderedPair{&s.links[i], &s.links[j]}.solve(math.Inf(1))
	if reverse := (orderedPair{&s.links[j], &s.links[i]}); reverse.lowerBound() < r.cost {
		if other := reverse.solve(r.cost); other.cost < r.cost {
			r.first, r.second, r.powers = j, i, other
		}
	}
	return r
}
