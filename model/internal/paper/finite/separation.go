package finite

import (
	"math"

	"github.com/fivenines/fivenines/internal/base/portable"
)

// With several antennas the two channels are separated by s = 1 − ρ, and a packet
// beside interference I has the SINR that I(1 − s)/(1 + sI) would leave it with one.

// leak is that lesser interference.
func (o orderedPair) leak(q float64) float64 {
	if o.separation == 0 {
		return q
	}
	return q * (1 - o.separation) / (1 + float64(o.separation*q))
}

func (o orderedPair) leakSlope(q float64) float64 {
	if o.separation == 0 {
		return 1
	}
	damped := 1 + float64(o.separation*q)
	return (1 - o.separation) / (damped * damped)
}

// jammed returns y with its slopes, and 1/(1 + the first packet's SNR).
func (o orderedPair) jammed(x, q float64) (y, byX, byQ, damping float64) {
	raised := 1 + o.leak(q)
	received := float64(x * raised)
	damping = 1 / (1 + received)
	if o.separation == 0 {
		y = float64(q * damping)
		return y, -y * raised * damping, float64((1 + x) * damping * damping), damping
	}
	share := float64((1 + float64(o.separation*received)) * damping)
	byReceived := float64(-q * (1 - o.separation) * damping * damping)
	return float64(q * share), float64(byReceived * raised), share + float64(byReceived*x*o.leakSlope(q)), damping
}

// positiveRoot solves a·q² + b·q = c for positive a and c, without cancelling.
func positiveRoot(a, b, c float64) float64 {
	root := math.Sqrt(float64(b*b) + float64(4*a*c))
	if b > 0 {
		return 2 * c / (b + root)
	}
	return (root - b) / (2 * a)
}

// affordableApart is the q that costs what is left of a limit.
func (o orderedPair) affordableApart(x, left float64) float64 {
	a, b, s := o.first, o.second, o.separation
	if left <= 0 || left > 1e150 {
		return left
	}
	return positiveRoot(float64(b.weight*s), b.weight+float64(a.weight*x*(1-s))-float64(left*s), left)
}

// unharmed is the q at which the second packet has its OMA SINR even under the
// first one's signal.
func (o orderedPair) unharmed(x float64) float64 {
	s, wanted := o.separation, o.second.snr
	return positiveRoot(float64(s*(1+x)), 1+float64(s*x)-float64(wanted*(s+x)), float64(wanted*(1+x)))
}

// headroom is the rise in q up to which a bound looks: well short of unharmed.
func (o orderedPair) headroom() float64 {
	if o.separation == 0 {
		return o.second.snr
	}
	return min(float64(0.4*(o.unharmed(o.first.snr)-o.second.snr)), o.second.snr)
}

// solveApart is solve for separated channels. The second packet can then always get
// by on its own power, which bounds x. The end of the curve is a candidate too, but
// mostly one look shows that it is dearer.
func (o orderedPair) solveApart(limit float64) powers {
	a, b := o.first, o.second
	ample := o.powers(a.snr, float64((1+1e-6)*o.unharmed(a.snr)))
	orEnd := func(best powers) powers {
		if end := o.cheapestAt(a.snr, a.alone, min(best.cost, limit)); end.cost < best.cost {
			return end
		}
		return best
	}
	priceX, _ := o.prices(a.snr, b.snr)
	room := min(ample.cost, limit) - o.leastCost()
	if room < costTolerance*(float64(priceX*a.snr)+float64(b.weight*b.snr)) {
		return ample
	}
	// No x beyond this pays, and none before it leaves q under what this one would.
	farthest := a.snr + room/priceX
	if best := a.at(farthest); best.success < 1e-4*min(b.alone.success, b.alone.failure) {
		return orEnd(ample)
	}
	y, _, _, _ := o.jammed(a.start, b.snr)
	if x, lift := o.guess(-b.jammedAt(y).above(b.alone)); x < 1e30 && lift >= 0 {
		switch inner := o.descend(min(x, farthest), min(lift, 0.5*(ample.q-b.snr)), false); {
		case inner.cost < ample.cost && inner.x == a.snr:
			return inner
		case inner.cost < ample.cost:
			return orEnd(inner)
		case inner.cost < math.Inf(1):
			return orEnd(ample)
		}
	}
	end := orEnd(ample)
	farthest = min(farthest, a.snr+(end.cost-o.leastCost())/priceX)
	var costs [9]float64
	return o.scanBetween(portable.Log(a.snr), portable.Log(farthest), costs[:], 10, end)
}
