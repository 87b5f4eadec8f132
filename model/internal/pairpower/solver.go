// Package pairpower finds the least summed transmit power at which two packets
// that share a block both meet their error targets, under statistical CSI.
package pairpower

import "math"

// A Solver prices the pairs of one phase at a time. It serves one goroutine.
type Solver struct {
	packets []Packet
}

// NewSolver returns a Solver for a cell of that many users.
func NewSolver(_ int) *Solver { return &Solver{} }

// Forget tells the Solver that the users' distances have changed.
func (s *Solver) Forget() {}

// Costs starts a phase. It fills the n×n row-major matrix cost with each pair's
// power less the two OMA powers, or +Inf for two packets of one user.
func (s *Solver) Costs(packets []Packet, cost []float64, bound []bool) {
	s.packets = append(s.packets[:0], packets...)
	n := len(packets)
	clear(bound[:n*n])
	for i := range n {
		for j := i; j < n; j++ {
			c := s.Exact(i, j)
			cost[i*n+j], cost[j*n+i] = c, c
		}
	}
}

// Exact returns the true cost of a pair.
func (s *Solver) Exact(i, j int) float64 {
	a, b := &s.packets[i], &s.packets[j]
	if a.User == b.User {
		return math.Inf(1)
	}
	si, sj := s.SNRs(i, j)
	return max(0, float64((si-a.SNR)*a.Pathloss)+float64((sj-b.SNR)*b.Pathloss))
}

// SNRs returns the mean received SNRs of a pair.
func (s *Solver) SNRs(i, j int) (si, sj float64) {
	if i > j {
		sj, si = s.SNRs(j, i)
		return si, sj
	}
	a, b := &s.packets[i], &s.packets[j]
	p := scan(a.demand(), b.demand(), weights{a.Residual * a.Pathloss, b.Residual * b.Pathloss})
	return p.j * a.Residual, p.k * b.Residual
}
