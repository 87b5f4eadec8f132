package pairpower

import "math"

const (
	maxCornerSteps  = 16
	maxTangentSteps = 24
	// Newton's method stops at a relative step under lastStep. It then aims under
	// the limits by overshoot × step², which covers the error of that step.
	lastStep  = 2e-3
	overshoot = 4
	// maxShift is how far that may move a corner whose constraints nearly run together.
	maxShift = 5e-5
	// The power is flat at a tangent, so its ratio need not be known as closely.
	lastTangentStep = 5e-3
)

// A crossing is a place where both constraints bind.
type crossing struct {
	x, y           float64
	jx, jy, kx, ky float64 // the derivatives of j's and k's exponents by ln x and ln y
	margin         float64 // both exponents are under their limits by at most this share
}

func (c crossing) swapped() crossing { return crossing{c.y, c.x, c.ky, c.kx, c.jy, c.jx, c.margin} }

// findCorner solves both constraints at once, by Newton's method in x/y and y.
// It starts from the strong end of the arc, to meet the first crossing.
func (b *basin) findCorner() (crossing, bool) {
	limitJ, limitK, start := b.strong.limit, b.weak.limit, b.weak.asymptote()
	ratio := limitJ / (limitK + b.strong.blockedPerRatio(limitK))
	y := max(limitK-float64(start.floor*ratio), limitK/4) / (1 + float64(start.noise*ratio))
	for range maxCornerSteps {
		x := float64(ratio * y)
		hj, jx, jy := b.strong.Exponent(x, y)
		hk, ky, kx := b.weak.Exponent(y, x)
		determinant := float64(jx*ky) - float64(jy*kx)
		if !(determinant > 0) {
			break // a crossing here would lead out of j's constraint, not into it
		}
		step := func(gapJ, gapK float64) (dRatio, dy float64) {
			dRatio = (float64(gapJ*(kx+ky)) - float64(gapK*(jx+jy))) / determinant
			return dRatio, (float64(gapK*jx) - float64(gapJ*kx)) / determinant
		}
		dRatio, dy := step(limitJ-hj, limitK-hk)
		if size := math.Abs(dRatio) + math.Abs(dy); size < lastStep {
			margin := float64(overshoot * size * size)
			shiftRatio, shiftY := step(margin*limitJ, margin*limitK)
			if math.Abs(shiftRatio)+math.Abs(shiftY) < maxShift {
				y = float64(y * (1 + dy - shiftY))
				return crossing{ratio * (1 + dRatio - shiftRatio) * y, y, jx, jy, kx, ky, 2 * margin}, true
			}
		}
		ratio *= min(max(1+dRatio, 0.25), 16)
		y = float64(y * min(max(1+dy, 0.25), 4))
		if y < limitK/1024 {
			break // heading for an error floor
		}
	}
	return crossing{}, false
}

// An outcome says how the search for a tangent ended.
type outcome int

const (
	found     outcome = iota
	noTangent         // the power falls all the way to the arc's end or its peak
	unsettled
)

// findTangent descends the arc from its strong end. Each step fits a hyperbola
// to the constraint's value and gradient, and moves to its cheapest point.
func (b *basin) findTangent(w weights, cornerHolds bool) (point, outcome) {
	c, start := &b.weak, b.weak.asymptote()
	x, y := start.cheapest(w)
	for range maxTangentSteps {
		if x >= b.end*y {
			if cornerHolds {
				return point{}, noTangent
			}
			x = float64(b.end * y)
		}
		h, byY, byX := c.Exponent(y, x)
		if !(byX > 0) {
			return point{}, noTangent
		}
		floor := max(0, y-byY)
		scale := y / (byY + floor)
		fit := hyperbola{(byX - floor) * scale / x, floor * scale * y / x, (c.limit - h + byX + byY + floor) * scale}
		if !(fit.limit > 0) {
			x = float64(x / 2)
			continue
		}
		nextX, nextY := fit.cheapest(w)
		if math.Abs(float64(nextX*y)-float64(x*nextY)) < lastTangentStep*x*nextY {
			if step := (c.limit - h) / (byX + byY); math.Abs(step) < lastStep {
				alongRay := 1 + step - float64(overshoot*step*step)
				return point{1 / (x * alongRay), 1 / (y * alongRay)}, found
			}
		}
		x, y = nextX, nextY
	}
	return point{}, unsettled
}
