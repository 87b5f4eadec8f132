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

// SINRFor returns the SINR at which an attempt from s fails with that probability,
// which must be under 1. It is 0 where any SINR will do.
func (c *Code) SINRFor(s *State, failure float64) float64 {
	wanted := MarginFor(float64(failure * s.UndecodedShare()))
	// With u = ln(1 + SINR), the margin is short wherever this is negative.
	surplus := func(u float64) (value, slope float64) {
		growth := float64(c.Dispersion * portable.Exp(-u))
		deviation := math.Sqrt(s.Variance + (c.Dispersion - growth))
		return s.Information + u - c.Needed - float64(wanted*deviation), 1 - wanted*growth/(2*deviation)
	}
	low, high := 1e-15, c.Needed-s.Information+float64(max(wanted, 0)*math.Sqrt(s.Variance+c.Dispersion))
	u := high
	for i := 0; i < 100 && high > low; i++ {
		value, slope := surplus(u)
		if math.Abs(value) < 1e-13 {
			break
		}
		if value > 0 {
			high = u
		} else {
			low = u
		}
		if u -= value / slope; !(u > low && u < high) {
			u = math.Sqrt(low * high)
		}
	}
	return portable.Expm1(max(u, 0))
}

// MarginFor inverts [UpperTail], by Newton's method on its logarithm.
func MarginFor(tail float64) float64 {
	if tail > 0.5 {
		return -MarginFor(1 - tail)
	}
	t := math.Sqrt(-2 * portable.Log(2*max(tail, 1e-280)))
	for range 30 {
		reached, density := NormalTail(t)
		step := portable.Log(reached/max(tail, 1e-280)) * reached / density
		if t = max(t+step, 0); math.Abs(step) < 1e-10 {
			break
		}
	}
	return t
}
