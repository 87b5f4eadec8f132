package finite

import (
	"math"

	"github.com/fivenines/fivenines/internal/base/portable"
)

// With p and s for the chances of failure and success, the second packet of a
// pair meets its OMA error when
//
//	Φ = ln(s₁(x)/p₁(x)) + ln(s₂(q) − s₂(ρ₂)) − ln(s₂(ρ₂) − s₂(y)) ≥ 0.
//
// The three terms are nearly straight in x, in ln(q − ρ₂) and in y. Newton's
// method therefore takes the middle one, z, as its coordinate along Φ = 0.

// expansion is the cost and Φ near a point, to second order.
type expansion struct {
	value      float64 // Φ
	byX, bendX float64 // its slope against x, and that slope's logarithmic derivative
	helpByZ    float64 // its third term's slope against z
	helpByX    float64 // and against −x
	qByZ       float64
	qBend      float64 // the slope of ln qByZ against z
	price      float64 // the cost of a unit of Φ, bought with x
	gradient   float64 // of the cost against z, along Φ = 0
	curvature  float64 // likewise, but kept positive
}

// expand reports false where raising x does harm or is not needed, because the
// second packet gets by under the first one's signal.
func (o orderedPair) expand(e *expansion, x, q float64) bool {
	a, b := o.first, o.second
	y, yByX, yByQ, damping := o.jammed(x, q)
	first := a.alone
	if x != a.snr {
		first = a.at(x)
	}
	clean, jammed := b.at(q), b.jammedAt(y)
	gain, loss := clean.above(b.alone), -jammed.above(b.alone)
	slope, bend := first.logOdds()
	help := jammed.slope / loss
	byX := slope + float64(help*yByX)
	if !(loss > 0 && byX > 0) {
		return false
	}
	qByZ := gain / clean.slope
	qBend := 1 - float64(qByZ*clean.bend)
	yByZ := float64(yByQ * qByZ)
	helpByZ := float64(help * yByZ)
	priceX, priceQ := o.prices(x, q)
	inverse := 1 / byX
	price, xByZ := priceX*inverse, -(1+helpByZ)*inverse

	yRise := yByZ + float64(yByX*xByZ)
	yCurve := float64(-2 * damping * (float64(yRise*(float64((1+q)*xByZ)+float64(x*qByZ))) + float64(y*xByZ*qByZ)))
	if o.separation > 0 { // y then bends little
		yCurve *= 1 - o.separation
	}
	constraintCurve := float64(slope*bend*xByZ*xByZ) + float64(helpByZ*qBend) +
		float64(help*(float64((jammed.bend+help)*yRise*yRise)+yCurve))
	costCurve := qByZ * (float64(priceQ*qBend) + float64(2*a.weight*xByZ*o.leakSlope(q)))

	e.value = portable.Log(first.success * gain / (first.failure * loss))
	e.byX, e.bendX, e.helpByZ, e.qByZ, e.qBend, e.price = byX, bend, helpByZ, qByZ, qBend, price
	e.helpByX = slope - byX
	e.gradient = float64(priceQ*qByZ) + float64(priceX*xByZ)
	e.curvature = max(float64(costCurve)-float64(price*constraintCurve), 0.3*priceQ*qByZ*max(qBend, 0.3))
	return true
}

// isOptimum reports whether the point meets the constraint, and no cheaper one is near.
func (e *expansion) isOptimum(aim, tolerance float64, leastX, leastQ bool) bool {
	switch {
	case e.value < 0:
		return false
	case e.value > 4*aim:
		return leastX && leastQ
	case leastX && e.gradient < 0, leastQ && e.gradient > 0:
		return true
	}
	return e.gradient*e.gradient < 2*tolerance*e.curvature
}

// stepError estimates how far off Φ is after a step: by its third-order terms,
// and the second-order ones of y that the step leaves out. The factors are
// empirical, and the tests against brute force hold them to account.
func (e *expansion) stepError(dx, dz float64) float64 {
	inX, inZ := float64(math.Abs(dx)*e.byX), float64(math.Abs(dz)*max(1, e.qBend))
	inY := float64(math.Abs(dx)*e.helpByX) + float64(math.Abs(dz)*e.helpByZ)
	inX = max(inX, float64(2*math.Abs(dx*e.bendX)), float64(0.8*math.Abs(e.value)))
	cubic := float64(0.02*inX*inX*inX) + float64(0.1*inZ*inZ*inZ)
	return cubic + float64(inY*(inY+float64(0.15*(inX+inZ))))
}
