// Package targets chooses each attempt's error target under statistical channel
// knowledge, so that a packet meets its error budget at least expected power.
package targets

import (
	"math"
	"math/bits"
	"sync"

	"github.com/fivenines/fivenines/internal/base/portable"
	"github.com/fivenines/fivenines/model/internal/channel"
)

// leastResidual is the least γ that a packet can have.
const leastResidual = 1e-12

// Config is all that a policy depends on.
type Config struct {
	Incremental     bool // incremental redundancy (at most 2 retransmissions), else Chase combining (at most 7)
	Rate            float64
	TargetBLER      float64
	Retransmissions int
	Antennas        int
}

// Plan is how a packet would be sent on a block of its own.
type Plan struct {
	Target float64 // ε
	SNR    float64 // the mean SNR that meets Target; 0 where the budget needs no more attempts
	Regret float64 // how much the expected SNR grows if this round is skipped
}

// A history is a leading 1, then a bit for each past round: 1 if sent, 0 if
// skipped. Under this policy it determines the error budget Θ.
const (
	failedOnce  = 0b11
	failedTwice = 0b111
)

// choice is a plan for γ = 1.
type choice struct{ target, snr, regret float64 }

// Policy holds the plan for every history. It is immutable.
type Policy struct {
	fading
	New Plan // of a packet that has just arrived

	fullResidual float64
	general      func() *generalTable
	config       Config
	byHistory    [256]choice
	second       *secondRound // nil unless a plan depends on γ
}

// NewPolicy computes the targets.
func NewPolicy(c Config) *Policy {
	p := &Policy{fading: fading{channel.NewLaw(c.Antennas)}, config: c, fullResidual: portable.Expm1(float64(c.Rate * math.Ln2))}
	p.general = sync.OnceValue(p.tabulate)
	p.solve(1, c.TargetBLER)
	if c.Incremental && c.Retransmissions == 2 {
		p.second = p.newSecondRound(p.fullResidual, c.TargetBLER/p.byHistory[1].target)
	}
	p.New = p.Plan(1, p.fullResidual, 0)
	return p
}

// solve fills in the choice for a history and all that follow it, and returns
// its expected cost.
func (p *Policy) solve(history uint8, budget float64) float64 {
	rounds := p.config.Retransmissions + 2 - bits.Len8(history)
	var target, cost float64
	if p.config.Incremental {
		target, cost = p.incremental(p.fullResidual, budget, rounds)
	} else {
		var all []float64
		all, cost = p.Chase(budget, rounds)
		target = all[0]
	}
	c := &p.byHistory[history]
	c.target, c.snr = target, p.snrPerResidual(target)
	if rounds > 1 {
		c.regret = max(p.solve(history<<1, budget)-cost, 0)
		p.solve(history<<1|1, budget/target)
	}
	return cost
}

// Plan returns the plan of a packet that has always followed this policy. earlier
// is the target that it had in the round before.
func (p *Policy) Plan(history uint8, residual, earlier float64) Plan {
	c := p.byHistory[history]
	if p.second != nil {
		switch history {
		case failedOnce:
			c = p.second.choose(residual)
		case failedTwice:
			c.target = p.second.budget / earlier
			c.snr = p.snrPerResidual(c.target)
		}
	}
	return Plan{c.target, c.snr * residual, c.regret * residual}
}

// Proportional reports whether every plan is in proportion to γ, so that [Policy.Scaled] serves.
func (p *Policy) Proportional() bool { return p.second == nil }

// Scaled is [Policy.Plan] without a call.
func (p *Policy) Scaled(history uint8, residual float64) Plan {
	c := &p.byHistory[history]
	return Plan{c.target, c.snr * residual, c.regret * residual}
}
