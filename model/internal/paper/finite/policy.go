package finite

import "github.com/fivenines/fivenines/model/internal/channel"

// Config is the part of a valid scenario that the policy depends on.
type Config struct {
	Rate, TargetBLER, FadeDrop float64
	Symbols, Retransmissions   int // Retransmissions is 0, 1 or 2
	Antennas                   int // 0 means 1
}

// Plan is what a packet would do alone on a block.
type Plan struct {
	// SNR is the received ρ, for a power of ρ/gain × d^α. It is 0 if the packet
	// would rather wait, or has met the target already.
	SNR     float64
	Failure float64
	// Regret is the expected cost of waiting less that of sending, at d^α = 1.
	// It is 0 in the last round.
	Regret float64
}

// Policy minimises a packet's expected power. It never changes, so goroutines
// may share it.
type Policy struct {
	code
	retransmissions int
	fadeThreshold   float64
	meanInverseGain float64
	onlyAttempt     Plan          // for a packet first sent in its last round
	firstAttempt    [2]firstTable // by round
	secondAttempt   secondTable
}

// NewPolicy computes the policy's tables.
func NewPolicy(c Config) *Policy {
	law := channel.NewLaw(max(c.Antennas, 1))
	p := &Policy{code: newCode(c), retransmissions: c.Retransmissions, fadeThreshold: law.Threshold(c.FadeDrop)}
	if m := law.Antennas(); m == 1 {
		p.meanInverseGain = exponentialIntegral(p.fadeThreshold)
	} else {
		p.meanInverseGain = (1 - channel.NewLaw(m-1).Below(p.fadeThreshold)) / float64(m-1)
	}
	p.onlyAttempt = Plan{SNR: p.lastSNR(&State{}), Failure: p.target}
	if c.Retransmissions >= 1 {
		p.firstAttempt[c.Retransmissions-1] = newFirstTable(&p.code, p.lastRoundCost)
	}
	if c.Retransmissions == 2 {
		p.secondAttempt = newSecondTable(&p.code, law, p.lastRoundCost)
		p.firstAttempt[0] = newFirstTable(&p.code, func(s State) float64 {
			return p.lastSNR(&s) * p.secondAttempt.meanCost(&s)
		})
	}
	return p
}

// FadeThreshold is the gain under which a last attempt is dropped.
func (p *Policy) FadeThreshold() float64 { return p.fadeThreshold }

// MeanInverseGain is the mean of 1/gain, counting 0 under the fade threshold.
func (p *Policy) MeanInverseGain() float64 { return p.meanInverseGain }

func (p *Policy) lastRoundCost(s State) float64 { return p.meanInverseGain * p.lastSNR(&s) }

// Plan returns the plan of a packet that has been sent at most round times. In
// the last round it ignores the gain: the caller applies the fade threshold.
func (p *Policy) Plan(s *State, round int, gain float64) Plan {
	if s.NeverSent() {
		if round == p.retransmissions {
			return p.onlyAttempt
		}
		return p.firstAttempt[round].plan(gain)
	}
	if round == p.retransmissions || s.Undecoded <= p.targetMet {
		return Plan{SNR: p.lastSNR(s), Failure: p.LastFailure(s)}
	}
	return p.planSecond(s, gain)
}
