package finite

import "math"

// orderedPair is two packets on one block, in decoding order. The unknowns are
// the first one's SINR x and the second one's SNR q. With one antenna the first is
// received at x(1 + q), and if it fails the second sees only y = q/(1 + x(1 + q)).
// With more, the filter removes some of each interference: see separation.go.
type orderedPair struct {
	first, second *link
	separation    float64 // 1 − ρ
}

// powers is a choice of x and q, with its cost over OMA.
type powers struct {
	x, q, cost float64
	checked    bool // false for an estimate, which may miss the second error slightly
}

func (o orderedPair) powers(x, q float64) powers {
	a, b := o.first, o.second
	return powers{x, q, float64(a.weight*(x-a.snr+float64(x*o.leak(q)))) + float64(b.weight*(q-b.snr)), true}
}

// prices returns the cost's slopes against x and q.
func (o orderedPair) prices(x, q float64) (ofX, ofQ float64) {
	return o.first.weight * (1 + o.leak(q)), o.second.weight + float64(o.first.weight*x*o.leakSlope(q))
}

// affordable returns the q at which the cost reaches limit.
func (o orderedPair) affordable(x, limit float64) float64 {
	a, b := o.first, o.second
	left := limit - float64(a.weight*(x-a.snr)) + float64(b.weight*b.snr)
	if o.separation > 0 {
		return o.affordableApart(x, left)
	}
	return left / (float64(a.weight*x) + b.weight)
}

// solve returns the optimum, or anything dearer than limit if the optimum is.
func (o orderedPair) solve(limit float64) powers {
	if o.second.alone.success < hopeless {
		return o.powers(o.first.snr, o.second.snr)
	}
	if o.separation > 0 {
		return o.solveApart(limit)
	}
	a := o.first
	x, lift := o.guess(o.second.alone.success)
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
