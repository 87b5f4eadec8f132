package cell

import (
	"github.com/fivenines/fivenines/internal/base/portable"
	"github.com/fivenines/fivenines/model/internal/blocklength"
	"github.com/fivenines/fivenines/model/internal/random"
)

const (
	// weakGains is about the share of gains at which a packet is postponed or gambles.
	weakGains = 0.25
	// deepestFade is the least quantile of a gain that splitting seeks.
	deepestFade = 1e-13
)

// drawGains gives each packet the gain that the policy will know.
func (c *Cell) drawGains() {
	queue, pathloss := c.phase.Queue, c.phase.Users.Pathloss
	c.phase.directions = c.phase.directions[:0]
	usual := !c.luck.tracked && c.config.Antennas == 1 // then the calls below are spelt out, for speed
	for place := range queue {
		p := &queue[place]
		if p.Round == 0 {
			p.Gathered = blocklength.State{}
		}
		if usual {
			p.fade = random.Unit(c.luck.Uint64())
		} else {
			p.fade = c.luck.quantile(p, weakGains, deepestFade)
		}
	}
	for place := range queue {
		p := &queue[place]
		if usual {
			p.Gain = -portable.Log(1 - p.fade)
		} else {
			p.Gain = c.gainAt(p.fade)
		}
		p.Price = pathloss[p.User] / p.Gain
	}
}

func (c *Cell) countFade(f *Fade) {
	user := c.phase.Queue[f.Place].User
	c.Tally.FadeDroppedExpected += f.Risk
	c.Tally.Loss[user] += f.Risk
	c.Tally.Power[user] += f.Offset
	if f.Dropped {
		c.Tally.FadeDropped++
	}
}

// sendAloneAtKnownGains may be quick where nothing is watched or tracked.
func (c *Cell) sendAloneAtKnownGains(tickets []Ticket, quick bool) {
	quick = quick && c.config.GrantLoss == 0
	for _, t := range tickets {
		place := t.Place()
		p := &c.phase.Queue[place]
		if spent := float64(p.Plan.SNR * p.Price); quick && p.Round < c.config.LastRound && spent <= c.config.MaxPower {
			c.Tally.Power[p.User] += spent // and what follows, with nothing to limit, miss or watch
			if random.Unit(c.luck.Uint64()) >= p.Plan.Failure {
				c.Tally.Decoded, c.Tally.Delay = c.Tally.Decoded+1, c.Tally.Delay+int64(p.Round)+1
			} else {
				gathered, _ := c.config.Code.After(&p.Gathered, p.Plan.SNR)
				c.failWith(p, gathered, p.Plan.Failure)
			}
			continue
		}
		snr, failure := c.limit(p, p.Plan.SNR), p.Plan.Failure
		if snr < p.Plan.SNR {
			failure = c.failureAt(p, snr)
		}
		if p.Round == c.config.LastRound {
			c.expectLoss(p, c.orMissed(failure))
		}
		u := c.luck.attempt(p, c.config.GrantLoss, failure)
		if u < 0 {
			c.miss(place)
			continue
		}
		c.transmit(place, p.Plan.SNR, snr, snr, u >= failure)
		if p.Round < c.config.LastRound && (u < failure || c.foresight.target > 0) {
			gathered, _ := c.config.Code.After(&p.Gathered, snr)
			if c.foresee(place, &gathered, failure); u < failure {
				c.failWith(p, gathered, failure)
			}
		}
	}
}

func (c *Cell) failureAt(p *Packet, sinr float64) float64 {
	_, failure := c.config.Code.After(&p.Gathered, sinr)
	return failure
}

func (c *Cell) failWith(p *Packet, gathered blocklength.State, failure float64) {
	kept := c.carry(p)
	kept.History |= 1
	kept.Gathered, kept.rarity = gathered, p.rarity*failure*smaller(p.fade/weakGains, 1)
}

// sendPairAtKnownGains decodes in a fixed order: the first packet is cancelled
// only if it was decoded.
func (c *Cell) sendPairAtKnownGains(pair *Pair, packets [2]*Packet, snrs [2]float64, heard [2]bool) {
	separation := c.phase.Separation(pair.Places[0], pair.Places[1])
	first, jammed := mmse(snrs[0], snrs[1], separation), mmse(snrs[1], snrs[0], separation)
	cleaned := mmse(snrs[1], float64(c.config.SICResidual*snrs[0]), separation)
	if a, b := packets[0], packets[1]; a.Round == c.config.LastRound || b.Round == c.config.LastRound {
		failure := c.failureAt(a, first)
		if a.Round == c.config.LastRound {
			c.expectPairedLoss(a, failure, snrs[0])
		}
		if b.Round == c.config.LastRound {
			c.expectPairedLoss(b, float64((1-failure)*c.failureAt(b, cleaned))+float64(failure*c.failureAt(b, jammed)), snrs[1])
		}
	}
	if !heard[0] || !heard[1] {
		first, cleaned, jammed = snrs[0], snrs[1], snrs[1]
	}
	if c.attempt(pair, 0, snrs[0], first, heard[0]) {
		c.attempt(pair, 1, snrs[1], cleaned, heard[1])
	} else {
		c.attempt(pair, 1, snrs[1], jammed, heard[1])
	}
}

func (c *Cell) expectPairedLoss(p *Packet, together, snr float64) {
	if c.config.GrantLoss > 0 {
		together = c.besidePartner(together, c.failureAt(p, snr))
	}
	c.expectLoss(p, together)
}

func (c *Cell) attempt(pair *Pair, k int, snr, sinr float64, heard bool) (decoded bool) {
	place := pair.Places[k]
	if !heard {
		c.miss(place)
		return false
	}
	p := &c.phase.Queue[place]
	gathered, failure := c.config.Code.After(&p.Gathered, sinr)
	c.foresee(place, &gathered, failure)
	decoded = c.luck.uniform(p, failure) >= failure
	c.transmit(place, pair.SNRs[k], snr, sinr, decoded)
	if !decoded && p.Round < c.config.LastRound {
		c.failWith(p, gathered, failure)
	}
	return decoded
}
