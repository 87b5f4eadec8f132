package cell

import "github.com/fivenines/fivenines/model/internal/paper/finite"

// weakGains is about the share of gains at which a packet is postponed or gambles.
const weakGains = 0.25

// drawGains gives each packet the gain that the policy will know.
func (c *Cell) drawGains() {
	queue, pathloss := c.phase.Queue, c.phase.Users.Pathloss
	for place := range queue {
		p := &queue[place]
		if p.Round == 0 {
			p.Gathered = finite.State{}
		}
		p.Gain = c.luck.gain(weakGains)
		p.Price = pathloss[p.User] / p.Gain
	}
}

func (c *Cell) sendAloneAtKnownGains(tickets []Ticket) {
	for _, t := range tickets {
		p := &c.phase.Queue[t.Place()]
		c.spend(p, float64(p.Plan.SNR*p.Price))
		if p.Round == c.config.LastRound {
			c.Tally.UndecodedExpected += p.Plan.Failure
		}
		if c.luck.uniform(p.Plan.Failure) >= p.Plan.Failure {
			c.decoded(p)
		} else {
			next, _ := c.config.Code.After(&p.Gathered, p.Plan.SNR)
			c.failWith(p, next)
		}
	}
}

func (c *Cell) failWith(p *Packet, gathered finite.State) {
	if p.Round == c.config.LastRound {
		c.Tally.Undecoded++
		return
	}
	kept := c.carry(p)
	kept.History |= 1
	kept.Gathered = gathered
}

// sendPairAtKnownGains decodes in a fixed order: the second packet is free of
// interference only if the first was decoded.
func (c *Cell) sendPairAtKnownGains(first, second *Packet, snrs [2]float64) {
	c.spend(first, float64(snrs[0]*first.Price))
	c.spend(second, float64(snrs[1]*second.Price))

	firstFailure, firstDecoded := c.attempt(first, snrs[0]/(snrs[1]+1))
	if first.Round == c.config.LastRound {
		c.Tally.UndecodedExpected += firstFailure
	}
	jammed := snrs[1] / (snrs[0] + 1)
	if second.Round == c.config.LastRound {
		_, ifClean := c.config.Code.After(&second.Gathered, snrs[1])
		_, ifJammed := c.config.Code.After(&second.Gathered, jammed)
		c.Tally.UndecodedExpected += float64((1-firstFailure)*ifClean) + float64(firstFailure*ifJammed)
	}
	if firstDecoded {
		c.attempt(second, snrs[1])
	} else {
		c.attempt(second, jammed)
	}
}

func (c *Cell) attempt(p *Packet, sinr float64) (failure float64, decoded bool) {
	next, failure := c.config.Code.After(&p.Gathered, sinr)
	if c.luck.uniform(failure) < failure {
		c.failWith(p, next)
		return failure, false
	}
	c.decoded(p)
	return failure, true
}
