package cell

import "github.com/fivenines/fivenines/model/internal/paper/pairpower"

// leastResidual keeps γ positive where a failure missed by a rounding error.
const leastResidual = 1e-12

// sendAlone transmits and decodes packets on a block each, at gains that nobody knew.
func (c *Cell) sendAlone(tickets []Ticket) {
	queue, lastRound := c.phase.Queue, c.config.LastRound
	for _, t := range tickets {
		p := &queue[t.Place()]
		c.spend(p, float64(p.Plan.SNR*p.Price))
		if p.Round == lastRound {
			c.Tally.UndecodedExpected += p.Plan.Failure
		}
		// The gain falls short just when its quantile is under the probability of
		// failure. Only a failure needs its value.
		if u := c.luck.uniform(p.Plan.Failure); u >= p.Plan.Failure {
			c.decoded(p)
		} else {
			c.fail(p, float64(p.Plan.SNR*gainAt(u)))
		}
	}
}

func (c *Cell) fail(p *Packet, sinr float64) {
	if p.Round == c.config.LastRound {
		c.Tally.Undecoded++
		return
	}
	left := p.Residual - sinr
	if c.config.Combining == Incremental {
		left /= 1 + sinr
	}
	kept := c.carry(p)
	kept.History |= 1
	kept.Residual, kept.Budget = larger(left, leastResidual), -larger(-p.Budget/p.Plan.Failure, -1)
}

// Zeta returns ζ, the share of a packet's interference that is left once its
// earlier copies have been used to cancel it.
func (c *Config) Zeta(p *Packet) float64 {
	if c.Combining != Chase {
		return 1
	}
	return 1 / (1 + (c.Residual - p.Residual))
}

// sendPairFading decodes by successive interference cancellation in the best
// order: once either packet is decoded, the other sees no interference.
func (c *Cell) sendPairFading(pair [2]*Packet, mean [2]float64) {
	var received, sinr [2]float64
	var laws [2]pairpower.Packet
	for own, p := range pair {
		received[own] = float64(mean[own] * c.luck.gain(max(pair[0].Plan.Failure, pair[1].Plan.Failure)))
		laws[own].Residual, laws[own].Zeta = p.Residual, c.config.Zeta(p)
	}
	for own := range pair {
		sinr[own] = received[own] / (float64(laws[1-own].Zeta*received[1-own]) + 1)
	}
	for own, p := range pair {
		other, seen := 1-own, sinr[own]
		if sinr[other] >= pair[other].Residual {
			seen = received[own]
		}
		c.spend(p, float64(mean[own]*p.Price))
		if p.Round == c.config.LastRound {
			c.Tally.UndecodedExpected += pairpower.Failure(&laws[own], &laws[other], mean[own], mean[other])
		}
		if seen >= p.Residual {
			c.decoded(p)
		} else {
			c.fail(p, seen)
		}
	}
}

// larger is max without its care for NaN, which costs time here.
func larger(a, b float64) float64 {
	if a > b {
		return a
	}
	return b
}
