package cell

import "github.com/fivenines/fivenines/model/internal/random"

// leastResidual keeps γ positive where a failure missed by a rounding error.
const leastResidual = 1e-12

// gainAt also serves the quantiles that only tilted draws reach, where 1 − u rounds to 1.
func (c *Cell) gainAt(u float64) float64 {
	if u < 0x1p-53 && c.config.Antennas == 1 {
		return u
	}
	return c.law.Quantile(u)
}

// fail keeps what an attempt gathered, unless it was the last. chance is about
// how probable the failure was.
func (c *Cell) fail(p *Packet, sinr, chance float64) {
	if p.Round == c.config.LastRound {
		return
	}
	left := p.Residual - sinr
	if c.config.Combining == Incremental {
		left /= 1 + sinr
	}
	kept := c.carry(p)
	kept.History |= 1
	kept.Residual, kept.Budget, kept.rarity = larger(left, leastResidual), smaller(p.Budget/p.Plan.Failure, 1), p.rarity*chance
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
// order: once either packet is decoded, the other sees only what that leaves.
func (c *Cell) sendPairFading(pair *Pair, packets [2]*Packet, mean [2]float64, heard [2]bool) {
	received, separation, chance := c.drawPair(packets, mean, heard)
	interference := [2]float64{float64(c.config.Zeta(packets[0]) * received[0]), float64(c.config.Zeta(packets[1]) * received[1])}
	direct := [2]float64{mmse(received[0], interference[1], separation), mmse(received[1], interference[0], separation)}
	for k, p := range packets {
		other, sinr := 1-k, direct[k]
		if p.Round == c.config.LastRound && !c.luck.redoing() {
			c.expectLoss(p, c.pairFailure(p, packets[other], mean[k], mean[other]))
		}
		if !heard[k] {
			c.miss(pair.Places[k])
			continue
		}
		if direct[other] >= packets[other].Residual {
			sinr = mmse(received[k], float64(c.config.SICResidual*interference[other]), separation)
		}
		c.transmit(pair.Places[k], pair.SNRs[k], mean[k], sinr, sinr >= p.Residual)
		if sinr < p.Residual {
			c.fail(p, sinr, chance)
		}
	}
}

// drawPair returns the two received SNRs and the channels' separation. chance is
// about how probable a failure with these draws was.
func (c *Cell) drawPair(packets [2]*Packet, mean [2]float64, heard [2]bool) (received [2]float64, separation, chance float64) {
	if !c.luck.tracked {
		for k := range packets {
			if heard[k] {
				received[k] = float64(mean[k] * c.law.Quantile(c.luck.Uniform()))
			}
		}
		if c.config.Antennas > 1 {
			separation = c.law.Separation(c.luck.Uniform())
		}
		return received, separation, 1
	}
	// Once the rest is drawn, it is known at which gains the stronger one fails, and
	// mostly the weaker with it. A low gain of the weaker one works against that, and
	// so gets less of a push.
	strong, weak := 0, 1
	if mean[0]*packets[1].Residual < mean[1]*packets[0].Residual {
		strong, weak = 1, 0
	}
	p, q := packets[strong], packets[weak]
	floor, rarer := smaller(p.Plan.Failure, q.Plan.Failure), p
	if q.rarity < p.rarity {
		rarer = q
	}
	chance = 1
	if heard[weak] {
		u := c.luck.tilt(q, q.Plan.Failure, random.OctavesTo(q.Plan.Failure), 0.3)
		c.luck.countSetback(u, smaller(q.Plan.Failure, 1))
		received[weak], chance = float64(mean[weak]*c.gainAt(u)), 2*u
	}
	if c.config.Antennas > 1 {
		u := c.luck.tilt(rarer, q.Plan.Failure, random.OctavesTo(floor), 0.6)
		separation, chance = c.law.Separation(u), smaller(chance, 2*u)
	}
	if heard[strong] {
		link := c.linkOf(p, q, mean[strong], mean[weak])
		fails := link.given(received[weak], separation)
		bad := fails.probability()
		u := c.luck.tilt(rarer, bad, 0, 1)
		if received[strong] = float64(mean[strong] * c.gainAt(fails.quantile(u))); u < bad {
			chance = smaller(chance, bad)
		}
	}
	return received, separation, smaller(larger(chance, floor), 1)
}
