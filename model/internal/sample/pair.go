package sample

// Pair describes the draws of two packets on one block, whose gains nobody knows.
type Pair struct {
	Owners   [2]Owner
	Heard    [2]bool    // a device that missed its grant has no gain
	Failures [2]float64 // as planned, each alone
	Apart    bool       // their channels have an angle
	Gains    [2]float64 // the result
	Link     Link
}

// Link is how a pair fails.
type Link interface {
	// Strong is the one that is likelier to be decoded first.
	Strong() int
	// Failing says at which quantiles of its gain that one fails, given those of the
	// other's gain and of the angle.
	Failing(weak, separation float64) Bands
}

// Bands are the quantiles under Faded, and those from From to To.
type Bands struct{ Faded, From, To float64 }

// Probability is that of all those quantiles.
func (b Bands) Probability() float64 { return b.Faded + (b.To - b.From) }

// quantile reorders the numbers from 0 to 1, so that the least ones are those of the bands.
func (b Bands) quantile(u float64) float64 {
	switch {
	case u < b.Faded || u >= b.To:
		return u
	case u < b.Probability():
		return b.From + (u - b.Faded)
	}
	return u - (b.To - b.From)
}

// Pair sets the quantiles of the two gains, and returns that of the angle. A source is asked for
// the strong one's last, when it is known where that one fails.
func (s *Sampler) Pair(p *Pair) (separation float64) {
	gains := &p.Gains
	gains[0], gains[1] = 0, 0
	if !s.taken.Has(Attempt) {
		for k, heard := range p.Heard {
			if heard {
				gains[k] = s.channel.uniform()
			}
		}
		if p.Apart {
			separation = s.channel.uniform()
		}
		return separation
	}
	strong := p.Link.Strong()
	weak := 1 - strong
	d := Draw{Paired: true, Owner: p.Owners[weak], Partner: p.Owners[strong], Bad: p.Failures[weak], Floor: min(p.Failures[0], p.Failures[1])}
	if d.Site = Gain; p.Heard[weak] {
		gains[weak] = s.ofChannel(d)
	}
	if d.Site = Separation; p.Apart {
		separation = s.ofChannel(d)
	}
	if p.Heard[strong] {
		bands := p.Link.Failing(gains[weak], separation)
		d.Site, d.Owner, d.Partner, d.Bad = Attempt, d.Partner, d.Owner, bands.Probability()
		gains[strong] = bands.quantile(s.source.Uniform(d))
	}
	return separation
}
