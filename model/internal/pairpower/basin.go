package pairpower

import "math"

// A basin is the part of the feasible set's boundary where packet j is strong
// (rate x) and k is weak (rate y). From x = 0 the boundary follows k's
// constraint, the arc, until j's constraint cuts it at a corner or an error
// floor ends it. The cheapest point is the corner or a tangent to the arc.
type basin struct {
	strong, weak constraint
	asymptote    hyperbola
	// relaxed allows all that the arc allows, so its least power is a lower bound.
	relaxed hyperbola
	// end is the ratio x/y at which the arc ends, or 0 while that is unknown.
	end float64

	corner    point
	hasCorner bool
	// The corner beats the whole arc once w.j/w.k reaches cornerWins, and is a
	// local minimum once it reaches cornerHolds.
	cornerWins, cornerHolds float64
}

const (
	maxCornerSteps = 16
	maxArcSteps    = 24
	// Newton's method stops at a relative step under lastStep. It then aims under
	// the limits by overshoot × step², which covers the error of that step.
	lastStep  = 2e-3
	overshoot = 4
	// The power is flat at a tangent, so its ratio need not be known as closely.
	lastArcStep = 5e-3
)

func (b *basin) reset(strong, weak *constraint) {
	b.strong, b.weak, b.asymptote = *strong, *weak, weak.asymptote()
	b.end, b.hasCorner = 0, false
}

// endAtFloor ends the arc where the weak packet's error floor reaches its
// target, and reports whether there is such a place.
func (b *basin) endAtFloor(target float64) bool {
	c := &b.weak
	if c.slack >= 0 {
		return false
	}
	// The lesser root of −slack·r = target·(1 + own·r)(other + r).
	half := float64((-c.slack/target - (2 - c.slack)) / 2)
	discriminant := float64(half*half) - (1 - c.slack)
	if !(half > 0 && discriminant > 0) {
		return false
	}
	b.end = c.other / (half + math.Sqrt(discriminant))
	v := float64((1 + c.own) * b.end * c.limit)
	b.relaxed = hyperbola{(1 + c.own) / ((1 + float64(c.own*b.end)) * (1 + v)), target / b.end, c.limit}
	return true
}

// findCorner solves both constraints at once, by Newton's method in y and x/y.
// It starts from the strong side, to meet the first crossing.
func (b *basin) findCorner() (x, y float64, at slopes, ok bool) {
	limitJ, limitK := b.strong.limit, b.weak.limit
	ratio := limitJ / (limitK + b.strong.blockedPerRatio(limitK))
	y = max(limitK-float64(b.asymptote.floor*ratio), limitK/4) / (1 + float64(b.asymptote.noise*ratio))
	for range maxCornerSteps {
		x = float64(ratio * y)
		hj, jx, jy := b.strong.exponent(x, y)
		hk, ky, kx := b.weak.exponent(y, x)
		determinant := float64(jx*ky) - float64(jy*kx)
		if !(determinant > 0) {
			break
		}
		step := func(gapJ, gapK float64) (dRatio, dy float64) {
			return (float64(gapJ*(kx+ky)) - float64(gapK*(jx+jy))) / determinant, (float64(gapK*jx) - float64(gapJ*kx)) / determinant
		}
		dRatio, dy := step(limitJ-hj, limitK-hk)
		if size := math.Abs(dRatio) + math.Abs(dy); size < lastStep {
			margin := overshoot * size * size
			shiftRatio, shiftY := step(margin*limitJ, margin*limitK)
			if math.Abs(shiftRatio)+math.Abs(shiftY) < 5e-5 {
				y *= 1 + dy - shiftY
				return ratio * (1 + dRatio - shiftRatio) * y, y, slopes{jx, jy, kx, ky}, true
			}
		}
		ratio *= min(max(1+dRatio, 0.25), 16)
		y *= min(max(1+dy, 0.25), 4)
		if y < limitK/1024 {
			break
		}
	}
	return 0, 0, slopes{}, false
}

// slopes holds the derivatives of j's and k's exponents by ln x and ln y.
type slopes struct{ jx, jy, kx, ky float64 }

// endAtCorner ends the arc at rates x and y, where the weak packet's exponent
// has these derivatives by ln x and ln y. Interference saturates as x grows, so
// the hyperbola through both ends of the arc relaxes it.
func (b *basin) endAtCorner(x, y, byX, byY float64) {
	c := &b.weak
	b.corner, b.hasCorner, b.end = point{1 / x, 1 / y}, true, x/y
	blocked, floor := max(c.limit-y, 0), 0.0
	if c.slack < 0 {
		floor = min(blocked, c.floor(b.end))
	}
	b.relaxed = hyperbola{(blocked - floor) * b.corner.j, floor / b.end, c.limit}
	b.cornerHolds, b.cornerWins = math.Inf(1), math.Inf(1)
	if byY > 0 {
		b.cornerHolds = b.end * byX / byY
	}
	if y > floor {
		b.cornerWins = max(b.cornerHolds, b.end*blocked/(y-floor))
	}
}

// An outcome says how the search for a tangent ended.
type outcome int

const (
	found outcome = iota
	beyondEnd
	unsettled
)

// findTangent descends the arc from its strong end. Each step fits a hyperbola
// to the constraint's value and gradient, and moves to its cheapest point.
func (b *basin) findTangent(w weights) (point, outcome) {
	c := &b.weak
	x, y := b.asymptote.cheapest(w)
	for range maxArcSteps {
		if x >= b.end*y {
			if b.hasCorner && w.j >= b.cornerHolds*w.k {
				return point{}, beyondEnd
			}
			x = b.end * y
		}
		h, byY, byX := c.exponent(y, x)
		if !(byX > 0) {
			return point{}, beyondEnd
		}
		floor := max(0, y-byY)
		inverse := y / (byY + floor)
		fit := hyperbola{(byX - floor) * inverse / x, floor * inverse * y / x, (c.limit - h + byX + byY + floor) * inverse}
		if !(fit.limit > 0) {
			x /= 2
			continue
		}
		nextX, nextY := fit.cheapest(w)
		if math.Abs(float64(nextX*y)-float64(x*nextY)) < lastArcStep*x*nextY {
			if step := (c.limit - h) / (byX + byY); math.Abs(step) < lastStep {
				scale := 1 + step - float64(overshoot*step*step)
				return point{1 / (x * scale), 1 / (y * scale)}, found
			}
		}
		x, y = nextX, nextY
	}
	return point{}, unsettled
}
