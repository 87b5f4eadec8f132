package finite

import (
	"math"

	"github.com/fivenines/fivenines/internal/base/portable"
)

// oddsSlack is how far the second packet's log-odds of success may end up above
// those it has under OMA. They never end up below.
const oddsSlack = 2e-7

// surplus returns the second packet's log-odds of success less those under OMA,
// and their slope against q, which is never negative.
func (o orderedPair) surplus(x, q float64, first chance) (value, slope float64) {
	b := o.second
	y, _, yByQ, damping := o.jammed(x, q)
	clean, jammed := b.at(q), b.at(y)
	success := float64(first.success*clean.success) + float64(first.failure*jammed.success)
	failure := float64(first.success*clean.failure) + float64(first.failure*jammed.failure)
	help := float64(first.failure * jammed.slope * yByQ)
	if o.separation == 0 { // the same, but stored shards rest on this order of rounding
		help = float64(first.failure * jammed.slope * (1 + x) * damping * damping)
	}
	rise := float64(first.success*clean.slope) + help
	return portable.Log(success * b.alone.failure / (failure * b.alone.success)), rise / (success * failure)
}

// cheapestAt returns the least q that serves with a given x, by Newton's method
// within a bracket. The cost is +Inf if it would exceed limit.
func (o orderedPair) cheapestAt(x float64, first chance, limit float64) powers {
	low, high := o.second.snr, min(o.affordable(x, limit), 1e30)
	if o.separation > 0 {
		high = min(high, (1+1e-6)*o.unharmed(x))
	} else if room := 1 - float64(x*low); room > 0 {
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
	const points = 24
	a, b := o.first, o.second
	reaching := func(enough func(chance) bool) float64 {
		return bisect(portable.Log(a.snr), 40, func(v float64) bool { return enough(a.at(portable.Exp(v))) })
	}
	low := reaching(func(c chance) bool { return c.success >= 1e-3*b.alone.success })
	high := reaching(func(c chance) bool { return c.failure <= 1e-6*b.alone.failure })
	var costs [points + 1]float64
	return o.scanBetween(low, high, costs[:], 14, o.cheapestAt(a.snr, a.alone, math.Inf(1)))
}

// scanBetween tries to beat best with an ln x in a range. costs has a place for each
// value that it is to try.
func (o orderedPair) scanBetween(low, high float64, costs []float64, sections int, best powers) powers {
	const shorter = 2 - math.Phi
	a, points := o.first, len(costs)-1
	try := func(logX float64) float64 {
		x := max(a.snr, portable.Exp(logX))
		p := o.cheapestAt(x, a.at(x), 1e3*best.cost)
		if p.cost < best.cost {
			best = p
		}
		return p.cost
	}
	node := func(i int) float64 { return low + (high-low)*float64(i)/float64(points) }
	for i := points; i >= 0; i-- {
		costs[i] = try(node(i))
	}
	for i, cost := range costs {
		before, after := max(i-1, 0), min(i+1, points)
		if math.IsInf(cost, 1) || cost > costs[before] || cost > costs[after] {
			continue
		}
		left, middle, right := node(before), node(i), node(after)
		for range sections {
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
