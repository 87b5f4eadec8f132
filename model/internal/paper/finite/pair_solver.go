package finite

import (
	"cmp"
	"math"
)

// Packet is a packet that will be sent in this phase, so Plan.SNR is positive.
type Packet struct {
	State  State
	Plan   Plan
	Weight float64 // d^α/gain
	User   int32
	Policy *Policy // that planned it, if that is not the solver's
}

// PairSolver finds the least summed power at which two packets on one block
// both meet their OMA errors. It serves one goroutine.
type PairSolver struct {
	policy *Policy
	// links is in order of weight, which is mostly the best decoding order too.
	links             []link
	ranks             []int // each packet's place in links
	bounds            []unfinishedBound
	cost, separations []float64
	phase             uint64
	// recent spares Solution the work of Exact. Pairs may evict each other.
	recent [recentSide * recentSide]solved
}

const recentSide = 32

type unfinishedBound struct {
	pair                   orderedPair
	headroom, jammed, loss float64
}

type solved struct {
	phase         uint64
	first, second *link
	powers
}

// NewPairSolver returns a solver for packets planned by p.
func NewPairSolver(p *Policy) *PairSolver { return &PairSolver{policy: p} }

// Costs starts a phase. It fills the n×n row-major matrix cost with each pair's
// power less its two OMA powers, or with a lower bound of that where it sets
// bound. Two packets of one user cost +Inf. Until the next phase, cost may
// change only by taking results of Exact. separations is empty for one antenna, and
// otherwise has 1 − ρ for the packets (1, 0), (2, 0), (2, 1) and so on.
func (s *PairSolver) Costs(packets []Packet, separations, cost []float64, bound []bool) {
	s.load(packets)
	s.cost, s.separations = cost, separations
	n := len(packets)
	for rank := range s.links {
		heavy, lighter := &s.links[rank], s.links[:rank]
		// Short loops overlap their steps better than one long one.
		bounds := s.bounds[:rank]
		for k := range bounds {
			b := &bounds[k]
			b.pair = s.ordered(&lighter[k], heavy)
			b.headroom = b.pair.headroom()
		}
		for k := range bounds {
			bounds[k].jammed = bounds[k].pair.bestJammed(bounds[k].headroom)
		}
		for k := range bounds {
			bounds[k].loss = bounds[k].pair.leastLoss(bounds[k].jammed)
		}
		j := heavy.place
		for k := range bounds {
			pair, light := bounds[k].pair, &lighter[k]
			least := min(pair.boundFrom(bounds[k].headroom, bounds[k].loss), pair.reversed().leastCost())
			isBound := heavy.alone.success >= hopeless || pair.separation > 0
			if light.user == heavy.user {
				least, isBound = math.Inf(1), false
			}
			i := light.place
			cost[i*n+j], cost[j*n+i] = least, least
			bound[i*n+j], bound[j*n+i] = isBound, isBound
		}
		cost[j*n+j], bound[j*n+j] = math.Inf(1), false
	}
}

func (s *PairSolver) ordered(first, second *link) orderedPair {
	if len(s.separations) == 0 {
		return orderedPair{first, second, 0}
	}
	i, j := max(first.place, second.place), min(first.place, second.place)
	return orderedPair{first, second, s.separations[i*(i-1)/2+j]}
}

func (o orderedPair) reversed() orderedPair { return orderedPair{o.second, o.first, o.separation} }

func (s *PairSolver) load(packets []Packet) {
	n := len(packets)
	if cap(s.links) < n {
		s.links, s.ranks, s.bounds = make([]link, 2*n), make([]int, 2*n), make([]unfinishedBound, 2*n)
	}
	s.links, s.ranks = s.links[:n], s.ranks[:n]
	s.phase++
	for i := range packets {
		s.ranks[i] = 0
		for j := range i {
			lighter := isNegative(packets[i].Weight - packets[j].Weight)
			s.ranks[j] += lighter
			s.ranks[i] += 1 - lighter
		}
	}
	for i, rank := range s.ranks {
		s.links[rank].set(&cmp.Or(packets[i].Policy, s.policy).code, &packets[i], i)
	}
}

// Exact returns the cost of a pair of this phase, to within 0.05% of its power.
func (s *PairSolver) Exact(i, j int) float64 {
	return max(s.solve(i, j).cost, s.cost[i*len(s.links)+j])
}

// Solution returns a pair's decoding order and received SNRs.
func (s *PairSolver) Solution(i, j int) (first, second int, qFirst, qSecond float64) {
	r := s.solve(i, j)
	pair := s.ordered(r.first, r.second)
	p := pair.settle(r.powers)
	return r.first.place, r.second.place, float64(p.x * (1 + pair.leak(p.q))), p.q
}

func (s *PairSolver) solve(i, j int) *solved {
	i, j = min(s.ranks[i], s.ranks[j]), max(s.ranks[i], s.ranks[j])
	light, heavy := &s.links[i], &s.links[j]
	r := &s.recent[uint(i)%recentSide*recentSide+uint(j)%recentSide]
	if r.phase == s.phase && (r.first == light && r.second == heavy || r.first == heavy && r.second == light) {
		return r
	}
	pair := s.ordered(light, heavy)
	*r = solved{s.phase, light, heavy, pair.solve(math.Inf(1))}
	if reverse := pair.reversed(); reverse.leastCost() < r.cost && reverse.lowerBound() < r.cost {
		if other := reverse.solve(r.cost); other.cost < r.cost {
			*r = solved{s.phase, heavy, light, other}
		}
	}
	return r
}
