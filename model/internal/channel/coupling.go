package channel

import "github.com/fivenines/fivenines/internal/base/portable"

// PairFailure returns the probability that the first of two packets on one block
// is not decoded, with one antenna and perfect cancellation. Each has its γ, its ζ
// and its mean received SNR.
func PairFailure(residual, zeta, snr [2]float64) float64 {
	c := NewCoupling(float64(residual[0]*zeta[0]), float64(residual[1]*zeta[1]))
	rate := residual[0] / snr[0]
	blocked, _, _ := c.Blocked(rate, residual[1]/snr[1])
	faded := -portable.Expm1(-rate)
	return faded + float64((1-faded)*blocked)
}

// A Coupling holds the interference between a packet and its partner, as that
// packet sees it. Its methods take rates: residual SNR over mean SNR, 1/S.
type Coupling struct {
	Own, Other float64 // φ of the packet and of its partner
	Slack      float64 // 1 − φφ: both can be decoded at once only if it is positive
	Overlap    float64 // for a positive slack: other × (1 + own) / slack
}

// NewCoupling takes the two packets' φ = γζ.
func NewCoupling(own, other float64) Coupling {
	c := Coupling{Own: own, Other: other, Slack: 1 - float64(own*other)}
	if c.Slack > 0 {
		c.Overlap = other * (1 + own) / c.Slack
	}
	return c
}

// Blocked returns the probability g that the partner spoils a packet which
// would have been decoded alone, at rate x against the partner's y. It also
// returns ∂g/∂ln x and ∂g/∂ln y. This is the paper's closed form, rearranged so
// that its rounding error stays far under the packet's whole error probability.
func (c *Coupling) Blocked(x, y float64) (g, byOwn, byOther float64) {
	mine, theirs := x+float64(c.Own*y), y+float64(c.Other*x)
	p, q := float64(x/mine), float64(y/theirs)
	v := float64((1 + c.Own) * y)
	weak := -portable.Expm1(-v)
	density := float64(v * (1 - weak))
	if c.Slack <= 0 {
		floor := float64(-c.Slack * p * q)
		noise := float64(p * weak)
		byOwn = float64(noise*(1-p)) + float64(floor*(q-p))
		return noise + floor, byOwn, float64(p*density) - byOwn
	}
	delta := float64(c.Overlap*mine) + tiny
	both := -portable.Expm1(-delta)
	mean := float64(both / delta)
	share := float64(c.Other * x / theirs)
	g = float64(share * (weak - float64(density*mean)))
	scale := share * density
	byDelta := float64(scale * (mean - (1 - both)))
	byV := float64(scale * (1 - mean + float64(v*mean)))
	byOwn = float64(g*q) + float64(byDelta*p)
	return g, byOwn, byV + byDelta - byOwn
}

// tiny keeps a divisor that has underflowed above zero.
const tiny = 1e-300

// Exponent returns h = −ln(1 − error probability), with ∂h/∂ln x and ∂h/∂ln y.
// Alone on a block h = x, and h stays far closer to linear than the probability.
func (c *Coupling) Exponent(x, y float64) (h, byOwn, byOther float64) {
	g, byOwn, byOther := c.Blocked(x, y)
	inverse := 1 / (1 - g)
	return x - portable.Log1p(-g), x + float64(byOwn*inverse), float64(byOther * inverse)
}

// Floor returns the exponent that no power can lower while the partner's rate
// is ratio times the packet's own.
func (c *Coupling) Floor(ratio float64) float64 {
	if c.Slack >= 0 {
		return 0
	}
	return -portable.Log1p(c.Slack * ratio / ((1 + float64(c.Own*ratio)) * (ratio + c.Other)))
}
