package pairpower

import "github.com/fivenines/fivenines/internal/base/portable"

// Failure returns the probability that j is not decoded when it shares a block
// with k at these mean received SNRs.
func Failure(j, k *Packet, snrJ, snrK float64) float64 {
	c := newCoupling(j.phi(), k.phi())
	rate := j.Residual / snrJ
	blocked, _, _ := c.blocked(rate, k.Residual/snrK)
	faded := -portable.Expm1(-rate)
	return faded + float64((1-faded)*blocked)
}

// A coupling holds the interference between a packet and its partner, as that
// packet sees it. Its methods take rates: residual SNR over mean SNR, 1/S.
type coupling struct {
	own, other float64 // φ of the packet and of its partner
	slack      float64 // 1 − φφ: both can be decoded at once only if it is positive
	overlap    float64 // for a positive slack: other × (1 + own) / slack
}

func newCoupling(own, other float64) coupling {
	c := coupling{own: own, other: other, slack: 1 - float64(own*other)}
	if c.slack > 0 {
		c.overlap = other * (1 + own) / c.slack
	}
	return c
}

// blocked returns the probability g that the partner spoils a packet which
// would have been decoded alone, at rate x against the partner's y. It also
// returns ∂g/∂ln x and ∂g/∂ln y. This is the paper's closed form, rearranged so
// that its rounding error stays far under the packet's whole error probability.
func (c *coupling) blocked(x, y float64) (g, byOwn, byOther float64) {
	mine, theirs := x+float64(c.own*y), y+float64(c.other*x)
	p, q := float64(x/mine), float64(y/theirs)
	v := float64((1 + c.own) * y)
	weak := -portable.Expm1(-v)
	density := float64(v * (1 - weak))
	if c.slack <= 0 {
		floor := float64(-c.slack * p * q)
		noise := float64(p * weak)
		byOwn = float64(noise*(1-p)) + float64(floor*(q-p))
		return noise + floor, byOwn, float64(p*density) - byOwn
	}
	delta := float64(c.overlap*mine) + tiny
	both := -portable.Expm1(-delta)
	mean := float64(both / delta)
	share := float64(c.other * x / theirs)
	g = float64(share * (weak - float64(density*mean)))
	scale := share * density
	byDelta := float64(scale * (mean - (1 - both)))
	byV := float64(scale * (1 - mean + float64(v*mean)))
	byOwn = float64(g*q) + float64(byDelta*p)
	return g, byOwn, byV + byDelta - byOwn
}

// tiny keeps a divisor that has underflowed above zero.
const tiny = 1e-300

// exponent returns h = −ln(1 − error probability), with ∂h/∂ln x and ∂h/∂ln y.
// Alone on a block h = x, and h stays far closer to linear than the probability.
func (c *coupling) exponent(x, y float64) (h, byOwn, byOther float64) {
	g, byOwn, byOther := c.blocked(x, y)
	inverse := 1 / (1 - g)
	return x - portable.Log1p(-g), x + float64(byOwn*inverse), float64(byOther * inverse)
}

// floor returns the exponent that no power can lower while the partner's rate
// is ratio times the packet's own.
func (c *coupling) floor(ratio float64) float64 {
	if c.slack >= 0 {
		return 0
	}
	return -portable.Log1p(c.slack * ratio / ((1 + float64(c.own*ratio)) * (ratio + c.other)))
}
