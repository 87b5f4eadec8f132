package finite

import (
	"math"

	"github.com/fivenines/fivenines/internal/base/portable"
)

// State is what the receiver has gathered of a packet. The zero value is a
// packet never sent.
type State struct {
	information float64 // μ
	variance    float64 // ν
	margin      float64 // t
	undecoded   float64 // F
}

func (s *State) neverSent() bool { return s.variance == 0 }

// undecodedShare is F, which the zero value cannot hold.
func (s *State) undecodedShare() float64 {
	if s.neverSent() {
		return 1
	}
	return s.undecoded
}

// code is the channel code and its reliability target.
type code struct {
	needed       float64 // R ln 2
	dispersion   float64 // 2/K
	target       float64 // ε_tar
	targetMargin float64 // the t at which F = ε_tar
	// Up to this F the target counts as met, so that rounding cannot make an
	// attempt that aimed at the target ask for another block.
	targetMet float64
}

func newCode(c Config) code {
	return code{
		needed:       c.Rate * math.Ln2,
		dispersion:   2 / float64(c.Symbols),
		target:       c.TargetBLER,
		targetMargin: bisect(0, tailEnd, func(t float64) bool { return upperTail(t) <= c.TargetBLER }),
		targetMet:    c.TargetBLER * (1 + 1e-7),
	}
}

// After returns the state after an attempt received at the given SINR, and the
// probability that the attempt fails.
func (c *code) After(s *State, sinr float64) (next State, failure float64) {
	if !(sinr > 1e-300) {
		return *s, 1
	}
	next.information = s.information + portable.Log(1+sinr)
	next.variance = s.variance + c.dispersion*sinr/(1+sinr)
	next.margin = (next.information - c.needed) / math.Sqrt(next.variance)
	next.undecoded = upperTail(next.margin)
	before := s.undecodedShare()
	if next.undecoded >= before {
		return next, 1
	}
	return next, next.undecoded / before
}

// LastFailure returns the probability that a last attempt from s fails.
func (c *code) LastFailure(s *State) float64 {
	if before := s.undecodedShare(); before > c.targetMet {
		return c.target / before
	}
	return 1
}

// lastSNR returns the SNR that brings F to the target, or 0 if it is there.
//
// With u = ln(1 + ρ), it is the larger root of the convex function
// (μ + u − R ln 2)² − t²(ν + (2/K)(1 − e^−u)). Solving its second-order
// expansion again and again closes in from the right, cubically.
func (c *code) lastSNR(s *State) float64 {
	if s.undecodedShare() <= c.targetMet {
		return 0
	}
	squared := c.targetMargin * c.targetMargin
	spread, widest := float64(squared*c.dispersion), float64(squared*(s.variance+c.dispersion))
	excess := math.Sqrt(widest)
	u := excess + (c.needed - s.information)
	for range 40 {
		decay := float64(spread * portable.Exp(-u))
		value := float64(excess*excess) - widest + decay
		slope := excess + excess - decay
		root := slope + math.Sqrt(max(0, float64(slope*slope)-float64(2*value*(2+decay))))
		if !(value > 0 && root > 0) {
			break
		}
		step := 2 * value / root
		u, excess = u-step, excess-step
		if decay*step*step*step < 1e-10*slope*excess {
			break
		}
	}
	return portable.Expm1(max(u, 1e-15))
}
