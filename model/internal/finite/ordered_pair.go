package finite

import (
	"math"

	"github.com/fivenines/fivenines/internal/portable"
)

// oddsSlack is how far the second packet's log-odds of success may end up above
// those it has under OMA. They never end up below.
const oddsSlack = 2e-7

// orderedPair is two packets on one block, in decoding order. The unknowns are
// the first one's SINR x and the second one's SNR q. The first is received at
// x(1 + q), and if it fails the second sees only y = q/(1 + x(1 + q)).
type orderedPair struct{ first, second *link }

// powers is a point that meets both errors, with its cost over OMA.
type powers struct {
	x, q, cost float64
	checked    bool // false for an estimate, which may miss the second error slightly
}

func (o orderedPair) powers(x, q float64) powers {
	a, b := o.first, o.second
	return powers{x, q, float64(a.weight*(x-a.snr+float64(x*q))) + float64(b.weight*(q-b.snr)), true}
}

// prices returns the cost's slopes against x and q.
func (o orderedPair) prices(x, q float64) (ofX, ofQ float64) {
	return o.first.weight * (1 + q), o.second.weight + float64(o.first.weight*x)
}

// affordable returns the q at which the cost reaches limit.
func (o orderedPair) affordable(x, limit float64) float64 {
	a, b := o.first, o.second
	return (limit - float64(a.weight*(x-a.snr)) + float64(b.weight*b.snr)) / (float64(a.weight*x) + b.weight)
}

// surplus returns the second packet's log-odds of success less those under OMA,
// and their slope against q, which is never negative.
func (o orderedPair) surplus(x, q float64, first chance) (value, slope float64) {
	b := o.second
	damping := 1 / (1 + float64(x*(1+q)))
	clean, jammed := b.at(q), b.at(float64(q*damping))
	success := float64(first.success*clean.success) + float64(first.failure*jammed.success)
	failure := float64(first.success*clean.failure) + float64(first.failure*jammed.failure)
	rise := float64(first.success*clean.slope) + float64(first.failure*jammed.slope*(1+x)*damping*damping)
	return portable.Log(success * b.alone.failure / (failure * b.alone.success)), rise / (success * failure)
}

// cheapestAt returns the least q that serves with a given x, by Newton's method
// within a bracket. The cost is +Inf if it would exceed limit.
func (o orderedPair) cheapestAt(x float64, first chance, limit float64) powers {
	low, high := o.second.snr, min(o.affordable(x, limit), 1e30)
	if room := 1 - float64(x*low); room > 0 {
		// With this much it has its OMA SINR even under the first one's signal.
		high = min(high, (1+1e-6)*low*(1+x)/room)
	}
	q := high
	for i := 0; i < 200 && high > low; i++ {
		value, slope := o.surplus(x, q, first)
		switch {
		case value >= 0 && (value <= oddsSlack || q-low < 1e-9*q):
			return o.powers(x, q)
		case value >= 0:
			high = q
		case i == 0:
			return powers{cost: math.Inf(1)}
		default:
			low = q
		}
		if q -= (value - oddsSlack/2) / slope; !(q > low && q < high) || i%8 == 7 {
			q = math.Sqrt(low * high)
		}
	}
	if high < o.second.snr {
		return powers{cost: math.Inf(1)}
	}
	return o.powers(x, high)
}

// scan finds the optimum slowly and surely: it tries x from where the first
// packet can hardly be decoded to where it hardly ever fails, then narrows each
// dip by golden section.
func (o orderedPair) scan() powers {
	const points, shorter = 24, 2 - math.Phi
	a, b := o.first, o.second
	reaching := func(enough func(chance) bool) float64 {
		return bisect(portable.Log(a.snr), 40, func(v float64) bool { return enough(a.at(portable.Exp(v))) })
	}
	low := reaching(func(c chance) bool { return c.success >= 1e-3*b.alone.success })
	high := reaching(func(c chance) bool { return c.failure <= 1e-6*b.alone.failure })
	best := o.cheapestAt(a.snr, a.alone, math.Inf(1))
	try := func(logX float64) float64 {
		x := max(a.snr, portable.Exp(logX))
		p := o.cheapestAt(x, a.at(x), 1e3*best.cost)
		if p.cost < best.cost {
			best = p
		}
		return p.cost
	}
	node := func(i int) float64 { return low + (high-low)*float64(i)/points }
	var costs [points + 1]float64
	for i := points; i >= 0; i-- {
		costs[i] = try(node(i))
	}
	for i, cost := range costs {
		before, after := max(i-1, 0), min(i+1, points)
		if math.IsInf(cost, 1) || cost > costs[before] || cost > costs[after] {
			continue
		}
		left, middle, right := node(before), node(i), node(after)
		for range 14 {
			if math.Abs(left-middle) > math.Abs(right-middle) {
				left, right = right, left
			}
			probe := middle + float64(shorter*(right-middle))
			if c := try(probe); c < cost {
				left, middle, cost = middle, probe, c
			} else {
				right = probe
			}
		}
	}
	return best
}

// solve returns the optimum, or anything dearer than limit if the optimum is.
func (o orderedPair) solve(limit float64) powers {
	if o.second.alone.success < hopeless {
		return o.powers(o.first.snr, o.second.snr)
	}
	a := o.first
	x, lift := o.guess()
	if !(x < 1e30 && lift >= 0) {
		return o.scan()
	}
	best := o.descend(x, lift, false)
	// Where q takes far more than the first packet's whole power, x may do better
	// far out, beyond a stretch over which it only jams the second.
	priceX, priceQ := o.prices(best.x, best.q)
	if math.IsInf(best.cost, 1) || priceQ*(best.q-o.second.snr-o.second.leastLift) > 3*priceX*max(x, best.x) {
		return o.scan()
	}
	if best.x != a.snr && o.endMayBeat(min(limit, best.cost)) {
		if end := o.cheapestAt(a.snr, a.alone, min(limit, best.cost)); end.cost < best.cost {
			return end
		}
	}
	return best
}

// settle turns an estimate into powers that are seen to meet both errors.
func (o orderedPair) settle(p powers) powers {
	if p.checked {
		return p
	}
	if settled := o.descend(p.x, p.q-o.second.snr, true); settled.cost <= p.cost*1.01 {
		return settled
	}
	return o.scan()
}

// endMayBeat reports whether leaving the first packet at its OMA SINR could be
// a second minimum under limit. Only the second packet's chance under
// interference makes one: without it the problem is convex.
func (o orderedPair) endMayBeat(limit float64) bool {
	a, b := o.first, o.second
	q := o.affordable(a.snr, limit)
	if q <= b.snr {
		return false
	}
	jammed := b.jammedAt(q / (1 + float64(a.snr*(1+q))))
	return jammed.success > 0 && a.alone.failure*jammed.failure <= b.alone.failure*(1+1e-9)
}

// lowerBound is the cost if the first packet never failed.
func (o orderedPair) lowerBound() float64 {
	return o.first.weight * (o.first.snr * o.second.snr)
}
