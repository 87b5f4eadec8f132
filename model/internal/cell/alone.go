package cell

import (
	"slices"

	"github.com/fivenines/fivenines/model/internal/random"
)

// sendAlone transmits and decodes packets on a block each, at gains that nobody knew.
func (c *Cell) sendAlone(tickets []Ticket) {
	for _, t := range tickets {
		place := t.Place()
		p := &c.phase.Queue[place]
		snr, failure := c.limited(p)
		if p.Round == c.config.LastRound {
			c.expectLoss(p, c.orMissed(failure))
		}
		// The gain falls short just when its quantile is under the probability of
		// failure. Only a failure needs its value.
		u, sinr := c.luck.attempt(p, c.config.GrantLoss, failure), 0.0
		if u < 0 {
			c.miss(place)
			continue
		}
		if u < failure || c.reportsSINR {
			sinr = float64(snr * c.gainAt(u))
		}
		c.transmit(place, p.Plan.SNR, snr, sinr, u >= failure)
		if u < failure {
			c.fail(p, sinr, failure)
		}
	}
}

// limited returns a packet's plan as far as the power limit allows it.
func (c *Cell) limited(p *Packet) (snr, failure float64) {
	if snr = c.limit(p, p.Plan.SNR); snr < p.Plan.SNR {
		return snr, c.law.Below(p.Residual / snr)
	}
	return snr, p.Plan.Failure
}

// setback is an attempt that was not decoded.
type setback struct {
	packet *Packet
	place  int
	snr, u float64
}

// sendAloneQuickly is sendAlone where nothing is watched or tracked, which takes most
// of the time under OMA. It leaves the failures to a second loop, so that no branch
// waits for a random number.
func (c *Cell) sendAloneQuickly(tickets []Ticket) {
	c.setbacks = slices.Grow(c.setbacks[:0], len(tickets))
	queue, setbacks, power := c.phase.Queue, c.setbacks[:len(tickets)], c.Tally.Power
	lastRound, grantLoss := c.config.LastRound, c.config.GrantLoss
	failed, delay := 0, 0
	for _, t := range tickets {
		p := &queue[t.Place()]
		snr, failure, u := p.Plan.SNR, p.Plan.Failure, random.Unit(c.luck.Uint64())
		spent := float64(snr * p.Price)
		if spent > c.config.MaxPower {
			snr, failure = c.limited(p)
			spent = float64(snr * p.Price)
		}
		if grantLoss > 0 {
			if u = afterGrant(u, grantLoss); u < 0 {
				spent = 0
			}
		}
		power[p.User] += spent
		if p.Round == lastRound {
			c.expectLoss(p, c.orMissed(failure))
		}
		delay += int(p.Round) + 1
		setbacks[failed] = setback{p, t.Place(), snr, u}
		failed += oneIf(u < failure)
	}
	for _, s := range setbacks[:failed] {
		delay -= int(s.packet.Round) + 1
		switch {
		case s.u < 0:
			c.miss(s.place)
		case s.packet.Round == lastRound:
			c.Tally.Undecoded++
		default:
			c.fail(s.packet, float64(s.snr*c.law.Quantile(s.u)), 1)
		}
	}
	c.Tally.Decoded += int64(len(tickets) - failed)
	c.Tally.Delay += int64(delay)
}

// oneIf compiles without a branch.
func oneIf(holds bool) int {
	if holds {
		return 1
	}
	return 0
}
