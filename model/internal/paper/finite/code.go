package finite

import (
	"math"

	"github.com/fivenines/fivenines/internal/base/portable"
	"github.com/fivenines/fivenines/model/internal/blocklength"
)

// State is what the receiver has gathered of a packet.
type State = blocklength.State

// code is the channel code and its reliability target.
type code struct {
	blocklength.Code
	target       float64 // ε_tar
	targetMargin float64 // the t at which F = ε_tar
	// Up to this F the target counts as met, so that rounding cannot make an
	// attempt that aimed at the target ask for another block.
	targetMet float64
}

func newCode(c Config) code {
	return code{
		Code:         *blocklength.NewCode(c.Rate, c.Symbols),
		target:       c.TargetBLER,
		targetMargin: bisect(0, blocklength.TailEnd, func(t float64) bool { return blocklength.UpperTail(t) <= c.TargetBLER }),
		targetMet:    c.TargetBLER * (1 + 1e-7),
	}
}

// LastFailure returns the probability that a last attempt from s fails.
func (c *code) LastFailure(s *State) float64 {
	if before := s.UndecodedShare(); before > c.targetMet {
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
	if s.UndecodedShare() <= c.targetMet {
		return 0
	}
	squared := c.targetMargin * c.targetMargin
	spread, widest := float64(squared*c.Dispersion), float64(squared*(s.Variance+c.Dispersion))
	excess := math.Sqrt(widest)
	u := excess + (c.Needed - s.Information)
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
