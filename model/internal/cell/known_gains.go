package cell

import "github.com/fivenines/fivenines/model/internal/blocklength"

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
	for place := range queue {
		p := &queue[place]
		if p.Round == 0 {
			p.Gathered = blocklength.State{}
		}
		u := c.luck.quantile(p, weakGains, deepestFade)
		p.Gain = c.gainAt(u)
		p.Price, p.fade = pathloss[p.User]/p.Gain, u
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

func (c *Cell) sendAloneAtKnownGains(tickets []Ticket) {
	for _, t := range tickets {
		place := t.Place()
		p := &c.phase.Queue[place]
		snr, failure := c.limit(p, p.Plan.SNR), p.Plan.Failure
		if snr < p.Plan.SNR {
			failure = c.failureAt(p, snr)
		}
		if p.Round == c.config.LastRound {
			c.expectLoss(p, c.orMissed(failure))
		}
		if !c.grant(p) {
			c.miss(place)
			continue
		}
		decoded := c.luck.uniform(p, failure) >= failure
		c.transmit(place, p.Plan.SNR, snr, snr, decoded)
		if !decoded && p.Round < c.config.LastRound {
			gathered, _ := c.config.Code.After(&p.Gathered, snr)
			c.failWith(p, gathered, failure)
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
	decoded = c.luck.uniform(p, failure) >= failure
	c.transmit(place, pair.SNRs[k], snr, sinr, decoded)
	if !decoded && p.Round < c.config.LastRound {
		c.failWith(p, gathered, failure)
	}
	return decoded
}
