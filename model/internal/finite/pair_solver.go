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

// Exact returns the true cost of a pair of this phase.
func (s *PairSolver) Exact(i, j int) float64 {
	_, _, best := s.solve(i, j)
	return best.cost
}

// Solution returns a pair's decoding order and received SNRs.
func (s *PairSolver) Solution(i, j int) (first, second int, qFirst, qSecond float64) {
	first, second, best := s.solve(i, j)
	return first, second, float64(best.x * (1 + best.q)), best.q
}

func (s *PairSolver) solve(i, j int) (first, second int, best powers) {
	i, j = min(i, j), max(i, j)
	if s.links[j].weight < s.links[i].weight {
		i, j = j, i
	}
	best = orderedPair{&s.links[i], &s.links[j]}.solve(math.Inf(1))
	if reverse := (orderedPair{&s.links[j], &s.links[i]}); reverse.lowerBound() < best.cost {
		if other := reverse.solve(best.cost); other.cost < best.cost {
			return j, i, other
		}
	}
	return i, j, best
}
