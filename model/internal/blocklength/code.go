// Package blocklength is decoding with short blocks. A packet's mutual information
// is normal with mean μ and variance ν, so it is still undecoded with probability
// F = Q(t), where t = (μ − R ln 2)/√ν is its margin.
package blocklength

import (
	"math"

	"github.com/fivenines/fivenines/internal/base/portable"
)

// State is what the receiver has gathered of a packet. The zero value is a
// packet never sent.
type State struct {
	Information float64 // μ
	Variance    float64 // ν
	Margin      float64 // t
	Undecoded   float64 // F
}

// NeverSent reports whether nothing has been gathered.
func (s *State) NeverSent() bool { return s.Variance == 0 }

// UndecodedShare is F, which the zero value cannot hold.
func (s *State) UndecodedShare() float64 {
	if s.NeverSent() {
		return 1
	}
	return s.Undecoded
}

// Code is a channel code.
type Code struct {
	Needed     float64 // R ln 2
	Dispersion float64 // 2/K
}

// NewCode returns the code of that rate and blocklength.
func NewCode(rate float64, symbols int) *Code {
	return &Code{Needed: rate * math.Ln2, Dispersion: 2 / float64(symbols)}
}

// After returns the state after an attempt received at the given SINR, and the
// probability that the attempt fails.
func (c *Code) After(s *State, sinr float64) (next State, failure float64) {
	if !(sinr > 1e-300) {
		return *s, 1
	}
	next.Information = s.Information + portable.Log(1+sinr)
	next.Variance = s.Variance + c.Dispersion*sinr/(1+sinr)
	next.Margin = (next.Information - c.Needed) / math.Sqrt(next.Variance)
	next.Undecoded = UpperTail(next.Margin)
	before := s.UndecodedShare()
	if next.Undecoded >= before {
		return next, 1
	}
	return next, next.Undecoded / before
}
