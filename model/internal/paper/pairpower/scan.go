package pairpower

import "math"

const (
	scanStep = math.Sqrt2 // between neighbouring rays
	// maxScanSteps reaches ratios of 1e±90, and ends the scan on input that is not a number.
	maxScanSteps  = 600
	scanPrecision = 1e-9
	shallowestDip = 1e-6 // as a share of the power
	maxRaySteps   = 100
)

// onRay returns the packet's largest rate that meets the constraint while the
// partner's rate is ratio times as large, or 0 under an error floor. Its second
// result is d ln(rate)/d ln(ratio) along the boundary. Errors grow along a ray,
// so Newton's method can be held inside a bracket.
func (c *constraint) onRay(ratio float64) (rate, slope float64) {
	room := c.limit - c.Floor(ratio)
	if !(room > 0) {
		return 0, 0
	}
	low, high, x := 0.0, 2*c.limit, room
	for range maxRaySteps {
		h, byOwn, byOther := c.Exponent(x, float64(x*ratio))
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
	ratio  float64
	power  float64 // the least on the ray; +Inf under an error floor
	slope  float64 // d power/d ln(ratio); under a floor only its sign counts
	jBinds bool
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

// refine bisects wherever the power may have a local minimum.
func (s *scanner) refine(low, high ray) {
	if !(high.ratio > low.ratio*(1+scanPrecision) && mayDip(low, high)) {
		return
	}
	middle := s.probe(math.Sqrt(low.ratio * high.ratio))
	s.refine(low, middle)
	s.refine(middle, high)
}

// mayDip reports whether, between two rays, the binding target changes, the
// power turns upwards, or it moves so much less than its slopes foretell that
// it may have turned twice.
func mayDip(low, high ray) bool {
	if low.jBinds != high.jBinds || low.slope < 0 && high.slope >= 0 {
		return true
	}
	foretold := (low.slope + high.slope) * (high.ratio - low.ratio) / (high.ratio + low.ratio)
	return math.Abs(foretold) > shallowestDip*(low.power+high.power) && (high.power-low.power)/foretold < 0.75
}

// probe finds the cheapest feasible point on one ray, and keeps it if it is the best yet.
func (s *scanner) probe(ratio float64) ray {
	x, slopeJ := s.j.onRay(ratio)
	y, slopeK := s.k.onRay(1 / ratio)
	if x == 0 || y == 0 {
		// The floor is highest where ratio² = φk/φj, and meets the lower limit first.
		return ray{ratio, math.Inf(1), s.j.Other - float64(ratio*ratio*s.j.Own), s.j.limit < s.k.limit}
	}
	r := ray{ratio: ratio, jBinds: x*ratio < y}
	p := point{ratio / y, 1 / y}
	if r.jBinds {
		p = point{1 / x, 1 / (x * ratio)}
	}
	r.power = s.w.power(p)
	if r.jBinds {
		r.slope = -float64(slopeJ*r.power) - float64(s.w.k*p.k)
	} else {
		r.slope = float64(slopeK*r.power) + float64(s.w.j*p.j)
	}
	if r.power < s.least {
		s.best, s.least = p, r.power
	}
	return r
}
