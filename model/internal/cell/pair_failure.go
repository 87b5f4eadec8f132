package cell

import (
	"math"

	"github.com/fivenines/fivenines/model/internal/channel"
	"github.com/fivenines/fivenines/model/internal/random"
)

// pairFailure returns the probability that p is not decoded beside its partner,
// at those mean SNRs and unknown gains. Where no closed form is known, it returns
// a random number with that mean.
func (c *Cell) pairFailure(p, partner *Packet, snr, partnerSNR float64) float64 {
	link := c.linkOf(p, partner, snr, partnerSNR)
	var together float64
	if c.config.Antennas == 1 && link.leftOver == 0 {
		together = channel.PairFailure(link.residual, link.zeta, link.snr)
	} else {
		together = link.sample(&c.luck.Stream, smaller(p.Plan.Failure, partner.Plan.Failure), c.config.Antennas > 1)
	}
	if c.config.GrantLoss == 0 {
		return together
	}
	return c.besidePartner(together, c.law.Below(p.Residual/snr))
}

// pairLink is a packet, then its partner.
type pairLink struct {
	law                 *channel.Law
	leftOver            float64 // β
	snr, residual, zeta [2]float64
}

func (c *Cell) linkOf(p, partner *Packet, snr, partnerSNR float64) pairLink {
	return pairLink{
		law: c.law, leftOver: c.config.SICResidual, snr: [2]float64{snr, partnerSNR},
		residual: [2]float64{p.Residual, partner.Residual}, zeta: [2]float64{c.config.Zeta(p), c.config.Zeta(partner)},
	}
}

// sample averages the failure over the partner's gain and the channels'
// separation. Half the draws of each seek the small values, down to floor, that
// make a failure likely, and are weighted to undo that.
func (l *pairLink) sample(stream *random.Stream, floor float64, separate bool) (failure float64) {
	octaves := random.OctavesTo(floor)
	const draws = 4 // each of the two laws for each of the two numbers
	for draw := range draws {
		gain, apart := stream.Uniform(), stream.Uniform()
		if draw&1 == 1 {
			gain = octaves.At(gain)
		}
		weight, separation := 2/(1+octaves.Density(gain)), 0.0
		if separate {
			if draw&2 == 2 {
				apart = octaves.At(apart)
			}
			weight, separation = weight*2/(1+octaves.Density(apart)), l.law.Separation(apart)
		}
		failure += float64(weight * l.given(float64(l.snr[1]*l.law.Quantile(gain)), separation).probability())
	}
	return failure / draws
}

// failing are the quantiles of a packet's gain at which it fails: those under faded,
// where it is too weak even after cancellation, and a band where it is too weak
// before that, yet strong enough to jam the partner.
type failing struct{ faded, from, to float64 }

func (f failing) probability() float64 { return f.faded + (f.to - f.from) }

// quantile reorders the numbers from 0 to 1, so that the least ones are those that fail.
func (f failing) quantile(u float64) float64 {
	switch {
	case u < f.faded || u >= f.to:
		return u
	case u < f.probability():
		return f.from + (u - f.faded)
	}
	return u - (f.to - f.from)
}

// given is where the packet fails if the partner is received at that SNR.
func (l *pairLink) given(partner, separation float64) failing {
	below := func(received float64) float64 { return l.law.Below(received / l.snr[0]) }
	interference := float64(l.zeta[1] * partner)
	before := l.residual[0] / mmse(1, interference, separation)
	after := l.residual[0] / mmse(1, float64(l.leftOver*interference), separation)
	jamming := math.Inf(1)
	if exposed := l.residual[1] - float64(separation*partner); exposed > 0 {
		jamming = (partner - l.residual[1]) / (l.zeta[0] * exposed)
	}
	switch {
	case jamming <= after:
		return failing{faded: below(before)}
	case jamming >= before:
		return failing{faded: below(after)}
	}
	return failing{below(after), below(jamming), below(before)}
}
