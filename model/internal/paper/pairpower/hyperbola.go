package pairpower

import "math"

// A hyperbola stands in for a weak packet's constraint, at rate y against a
// strong partner's x: y + noise·x + floor·x/y ≤ limit. Its cheapest point has a
// closed form.
type hyperbola struct{ noise, floor, limit float64 }

// cheapest returns the rates that minimise w.j/x + w.k/y.
func (h *hyperbola) cheapest(w weights) (x, y float64) {
	shared := float64(w.j * h.floor)
	excess := math.Sqrt((float64(w.j*h.noise*h.limit) + shared) / (float64(w.k*h.limit) + shared))
	y = h.limit / (1 + excess)
	return excess * y * y / (float64(h.noise*y) + h.floor), y
}

// leastPower returns that minimum.
func (h *hyperbola) leastPower(w weights) float64 {
	alone := 1 / h.limit
	shared := float64(w.j * h.floor * alone)
	strong, weak := float64(w.j*h.noise)+shared, w.k+shared
	return (strong + weak + float64(2*math.Sqrt(strong*weak))) * alone
}

// asymptote returns the hyperbola that c approaches as the partner grows strong.
func (c *constraint) asymptote() hyperbola {
	if c.Slack <= 0 {
		return hyperbola{1 + c.Own, -c.Slack / c.Other, c.limit}
	}
	delta := c.Overlap * c.limit
	return hyperbola{(1 + c.Own) * delta * (3 + float64(delta)) / padeDivisor(delta), 0, c.limit}
}

// blockedPerRatio estimates g·y/x for a packet far stronger than its partner.
func (c *constraint) blockedPerRatio(y float64) float64 {
	v := float64((1 + c.Own) * y)
	if c.Slack <= 0 {
		return (v*(6+v)/padeDivisor(v) - c.Slack) / c.Own
	}
	z := v / c.Slack
	return v * z * c.Other * (18 + float64(6*(v+z)) + float64(v*z)) / (padeDivisor(v) * padeDivisor(z))
}

// padeDivisor is the divisor in (1 − e^−z)/z ≈ (6 + z)/(6 + 4z + z²), which is
// within 4% for all z ≥ 0. It serves first guesses only.
func padeDivisor(z float64) float64 { return 6 + float64(z*(4+float64(z))) }
