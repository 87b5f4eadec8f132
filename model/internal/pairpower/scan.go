package pairpower

import "math"

const (
	scanStep = math.Sqrt2 // between neighbouring rays
	// maxScanSteps reaches ratios of 1e±90, and ends the scan on input that is not a number.
	maxScanSteps  = 600
	scanPrecision = 1e-9
	maxRaySteps   = 100
)

// onRay returns the packet's largest rate that meets the constraint while the
// partner's rate is ratio times as large, or 0 under an error floor. Its second
// result is d ln(rate)/d ln(ratio) along the boundary. Errors grow along a ray,
// so Newton's method can be held inside a bracket.
func (c *constraint) onRay(ratio float64) (rate, slope float64) {
	room := c.limit - c.floor(ratio)
	if !(room > 0) {
		return 0, 0
	}
	low, high, x := 0.0, 2*c.limit, room
	for range maxRaySteps {
		h, byOwn, byOther := c.exponent(x, float64(x*ratio))
		slope = -byOther / (byOwn + byOther)
		if math.Abs(h-c.limit) <= targetMargin/8*c.limit {
			return x, slope
		}
		if h < c.limit {
			low = x
		} else {
			high = x
		}
		x += x * (c.limit - h) / (byOwn + byOther)
		if !(x > low && x < high) {
			x = float64((low + high) / 2)
		}
	}
	return low, slope
}

// A scanner searches all ratios of the two SNRs. It assumes nothing about the
// number of basins or corners, and is some fifty times slower than a frontier.
type scanner struct {
	j, k  constraint
	w     weights
	best  point
	least float64
}

// A ray is what the scanner has learnt at one ratio S_j/S_k.
type ray struct {
	ratio   float64
	jBinds  bool
	falling bool // whether the least power falls as the ratio grows
}

// scan returns the cheapest feasible point. It walks outwards from the ratio of
// the SNRs needed alone until those SNRs prove that nothing cheaper lies beyond.
func scan(j, k demand, w weights) point {
	s := scanner{j: newConstraint(j, k), k: newConstraint(k, j), w: w, least: math.Inf(1)}
	s.best = point{s.least, s.least}
	alone := point{1 / j.limit, 1 / k.limit}
	low := s.probe(alone.j / alone.k)
	high := low
	for range maxScanSteps {
		worthwhile := s.least * (1 - scanPrecision)
		down := w.power(point{alone.j, alone.j / low.ratio}) < worthwhile
		up := w.power(point{alone.k * high.ratio, alone.k}) < worthwhile
		if !down && !up {
			break
		}
		if down {
			next := s.probe(low.ratio / scanStep)
			s.refine(next, low)
			low = next
		}
		if up {
			next := s.probe(high.ratio * scanStep)
			s.refine(high, next)
			high = next
		}
	}
	return s.best
}

// refine bisects wherever the power turns upwards or the binding target changes.
func (s *scanner) refine(low, high ray) {
	turns := low.falling && !high.falling
	if !(turns || low.jBinds != high.jBinds) || !(high.ratio > low.ratio*(1+scanPrecision)) {
		return
	}
	middle := s.probe(math.Sqrt(low.ratio * high.ratio))
	s.refine(low, middle)
	s.refine(middle, high)
}

// probe finds the cheapest feasible point on one ray, and keeps it if it is the best yet.
func (s *scanner) probe(ratio float64) ray {
	x, slopeJ := s.j.onRay(ratio)
	y, slopeK := s.k.onRay(1 / ratio)
	if x == 0 || y == 0 {
		// The floor is highest where ratio² = φk/φj, and meets the lower limit first.
		return ray{ratio, s.j.limit < s.k.limit, ratio*ratio*s.j.own > s.j.other}
	}
	r := ray{ratio: ratio, jBinds: x*ratio < y}
	p := point{ratio / y, 1 / y}
	if r.jBinds {
		p = point{1 / x, 1 / (x * ratio)}
	}
	power := s.w.power(p)
	if r.jBinds {
		r.falling = -slopeJ*power < s.w.k*p.k
	} else {
		r.falling = -slopeK*power > s.w.j*p.j
	}
	if power < s.least {
		s.best, s.least = p, power
	}
	return r
}
