package cell

// grant decides whether a packet's device hears its grant. One that does not is
// silent, and its packet moves on as if it had been postponed.
func (c *Cell) grant(p *Packet) (heard bool) {
	loss := c.config.GrantLoss
	return loss == 0 || c.luck.grant(p, loss) >= loss
}

func (c *Cell) miss(place int) {
	p := &c.phase.Queue[place]
	c.note(Attempt{Place: place, Missed: true})
	for _, f := range c.decision.Fades {
		if f.Place == place { // there is no power whose tail the offset would cancel
			c.Tally.Power[p.User] -= f.Offset
		}
	}
	if p.Round == c.config.LastRound {
		c.Tally.Undecoded++
		return
	}
	kept := c.carry(p)
	kept.denied++
	kept.rarity *= c.config.GrantLoss
}

// limit returns the SNR that a packet's device can reach of the one planned.
func (c *Cell) limit(p *Packet, snr float64) float64 {
	if snr*p.Price > c.config.MaxPower {
		return c.config.MaxPower / p.Price
	}
	return snr
}

// transmit counts an attempt at that SNR, and whether it was decoded.
func (c *Cell) transmit(place int, planned, snr, sinr float64, decoded bool) {
	p := &c.phase.Queue[place]
	power := float64(snr * p.Price)
	c.Tally.Power[p.User] += power
	if c.watch != nil {
		c.sent = append(c.sent, Attempt{Place: place, Power: power, SINR: sinr, Limited: snr < planned, Decoded: decoded})
	}
	switch {
	case decoded:
		c.Tally.Decoded++
		c.Tally.Delay += int64(p.Round) + 1
	case p.Round == c.config.LastRound:
		c.Tally.Undecoded++
	}
}

// expectLoss counts the probability that a last-round packet is not decoded.
func (c *Cell) expectLoss(p *Packet, probability float64) {
	c.Tally.UndecodedExpected += probability
	c.Tally.Loss[p.User] += probability
}

// orMissed returns the probability of failing or missing the grant.
func (c *Cell) orMissed(failure float64) float64 {
	return c.config.GrantLoss + float64((1-c.config.GrantLoss)*failure)
}

// besidePartner returns a paired packet's probability of failing, from those
// with its partner on the air and silent.
func (c *Cell) besidePartner(together, alone float64) float64 {
	return c.orMissed(float64((1-c.config.GrantLoss)*together) + float64(c.config.GrantLoss*alone))
}

func (c *Cell) sendPair(pair *Pair, number uint16) {
	var packets [2]*Packet
	var snrs [2]float64
	for k, place := range pair.Places {
		p := &c.phase.Queue[place]
		p.pairedIn[p.Round] = number
		packets[k], snrs[k] = p, c.limit(p, pair.SNRs[k])
	}
	heard := [2]bool{c.grant(packets[0]), c.grant(packets[1])}
	if c.config.Combining == ShortBlocks {
		c.sendPairAtKnownGains(pair, packets, snrs, heard)
	} else {
		c.sendPairFading(pair, packets, snrs, heard)
	}
}

// mmse is the SINR of a packet received at that SNR beside that interference.
func mmse(snr, interference, separation float64) float64 {
	return snr * (1 + float64(separation*interference)) / (interference + 1)
}
