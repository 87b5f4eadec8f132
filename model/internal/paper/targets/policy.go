// Package targets chooses each attempt's error target under statistical channel
// knowledge, so that a packet meets its error budget at least expected power.
package targets

import (
	"math"
	"math/bits"

	"github.com/fivenines/fivenines/internal/base/portable"
)

// leastResidual keeps γ positive where a failure missed by a rounding error.
const leastResidual = 1e-12

// Config is all that a policy depends on.
type Config struct {
	Incremental     bool // incremental redundancy (at most 2 retransmissions), else Chase combining (at most 7)
	Rate            float64
	TargetBLER      float64
	Retransmissions int
}

// State is what is known of a packet, with its plan for a block of its own.
type State struct {
	Residual float64 // γ
	Target   float64 // ε
	SNR      float64 // the mean SNR that meets Target; 0 where the budget needs no more attempts
	Regret   float64 // how much the expected SNR grows if this round is skipped
	// A leading 1, then a bit for each past round: 1 if sent, 0 if skipped. It
	// determines the error budget Θ.
	history uint8
}

// NeverSent reports whether the packet has skipped all its rounds so far.
func (s *State) NeverSent() bool { return s.history&(s.history-1) == 0 }

const (
	failedOnce  = 0b11
	failedTwice = 0b111
)

// choice is a plan for γ = 1.
type choice struct{ target, snr, regret float64 }

// Policy holds the plan for every history. It is immutable.
type Policy struct {
	New State // a packet that has just arrived

	config    Config
	byHistory [256]choice
	second    *secondRound // nil unless a plan depends on γ
}

// NewPolicy computes the targets.
func NewPolicy(c Config) *Policy {
	p := &Policy{config: c, New: State{Residual: portable.Expm1(float64(c.Rate * math.Ln2)), history: 1}}
	p.solve(1, c.TargetBLER)
	if c.Incremental && c.Retransmissions == 2 {
		p.second = newSecondRound(p.New.Residual, c.TargetBLER/p.byHistory[1].target)
	}
	p.plan(&p.New)
	return p
}

// solve fills in the choice for a history and all that follow it, and returns
// its expected cost.
func (p *Policy) solve(history uint8, budget float64) float64 {
	rounds := p.config.Retransmissions + 2 - bits.Len8(history)
	var target, cost float64
	if p.config.Incremental {
		target, cost = incremental(p.New.Residual, budget, rounds)
	} else {
		var all []float64
		all, cost = Chase(budget, rounds)
		target = all[0]
	}
	c := &p.byHistory[history]
	c.target, c.snr = target, snrPerResidual(target)
	if rounds > 1 {
		c.regret = max(p.solve(history<<1, budget)-cost, 0)
		p.solve(history<<1|1, budget/target)
	}
	return cost
}

// Skip moves a packet that was not sent to its next round.
func (p *Policy) Skip(s *State) {
	s.history <<= 1
	p.plan(s)
}

// Fail moves a packet to its next round after an attempt that reached only that SINR.
func (p *Policy) Fail(s *State, sinr float64) {
	left := s.Residual - sinr
	if p.config.Incremental {
		left /= 1 + sinr
	}
	s.Residual, s.history = max(left, leastResidual), s.history<<1|1
	p.plan(s)
}

func (p *Policy) plan(s *State) {
	c := p.byHistory[s.history]
	if p.second != nil {
		switch s.history {
		case failedOnce:
			c = p.second.choose(s.Residual)
		case failedTwice:
			c.target = p.second.budget / s.Target
			c.snr = snrPerResidual(c.target)
		}
	}
	s.Target, s.SNR, s.Regret = c.target, c.snr*s.Residual, c.regret*s.Residual
}

// Zeta returns ζ, the share of a packet's interference that is left once its
// earlier copies have been used to cancel it.
func (p *Policy) Zeta(s *State) float64 {
	if p.config.Incremental {
		return 1
	}
	return 1 / (1 + (p.New.Residual - s.Residual))
}
