package finite

import (
	"math"

	"github.com/fivenines/fivenines/internal/portable"
)

// With p and s for the chances of failure and success, the second packet of a
// pair meets its OMA error when
//
//	Φ = ln(s₁(x)/p₁(x)) + ln(s₂(q) − s₂(ρ₂)) − ln(s₂(ρ₂) − s₂(y)) ≥ 0.
//
// The three terms are nearly straight in x, in ln(q − ρ₂) and in y. Newton's
// method therefore takes the middle one, z, as its coordinate along Φ = 0.

const (
	// costTolerance is relative to the first packet's power and the second's extra.
	costTolerance = 2e-4
	maxSteps      = 12
	maxRetreats   = 3
)

// expansion is the cost and Φ near a point, to second order.
type expansion struct {
	value      float64 // Φ
	byX, bendX float64 // its slope against x, and that slope's logarithmic derivative
	helpByZ    float64 // its third term's slope against z
	helpByX    float64 // and against −x
	held       bool
	qByZ       float64
	qBend      float64 // the logarithmic derivative of qByZ
	price      float64 // the cost of a unit of Φ, bought with x
	gradient   float64 // of the cost against z, along Φ = 0
	curvature  float64 // likewise, but kept positive
}

// expand reports false where raising x does harm or is not needed, because the
// second packet gets by under the first one's signal.
func (o orderedPair) expand(e *expansion, x, q float64) bool {
	a, b := o.first, o.second
	damping := 1 / (1 + float64(x*(1+q)))
	y := float64(q * damping)
	first := a.alone
	if x != a.snr {
		first = a.at(x)
	}
	clean, jammed := b.at(q), b.jammedAt(y)
	gain, loss := clean.above(b.alone), -jammed.above(b.alone)
	slope, bend := first.logOdds()
	help := jammed.slope / loss
	yByX, yByQ := -y*(1+q)*damping, float64((1+x)*damping*damping)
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
	constraintCurve := float64(slope*bend*xByZ*xByZ) + float64(helpByZ*qBend) +
		float64(help*(float64((jammed.bend+help)*yRise*yRise)+yCurve))
	costCurve := qByZ * (float64(priceQ*qBend) + float64(2*a.weight*xByZ))

	e.value = portable.Log(first.success * gain / (first.failure * loss))
	e.byX, e.bendX, e.helpByZ, e.qByZ, e.qBend, e.price = byX, bend, helpByZ, qByZ, qBend, price
	e.helpByX, e.held = slope-byX, false
	e.gradient = float64(priceQ*qByZ) + float64(priceX*xByZ)
	e.curvature = max(float64(costCurve)-float64(price*constraintCurve), 0.3*priceQ*qByZ*max(qBend, 0.3))
	return true
}

// descend looks for a minimum of the cost from x and q = ρ₂ + lift, aiming a
// little inside the constraint. If sure, it returns only a point seen to meet
// it. Otherwise it stops after a step so short that the cost is right within the
// tolerance, which is mostly the first. The cost is +Inf if it fails.
func (o orderedPair) descend(x, lift float64, sure bool) powers {
	a, b := o.first, o.second
	var e expansion
	retreats := 0
	for range maxSteps {
		q := b.snr + lift
		if !o.expand(&e, x, q) {
			if retreats++; retreats == maxRetreats {
				return o.cheapestAt(a.snr, a.alone, math.Inf(1))
			}
			lift /= 2
			continue
		}
		if !(e.qByZ > 0 && e.qByZ < 1e30 && math.Abs(e.value) < 1e3) {
			break
		}
		priceX, priceQ := o.prices(x, q)
		tolerance := costTolerance * (float64(priceX*x) + float64(priceQ*lift))
		aim := min(1e-3, 0.4*tolerance*e.byX/priceX)
		if sure && e.isOptimum(aim, tolerance, x == a.snr, lift < 2*b.leastLift) {
			return o.powers(x, q)
		}
		nextX, dz := o.step(&e, x, lift, aim-e.value)
		dx := nextX - x
		x, lift = nextX, lift+float64(e.qByZ*dz)
		if !sure && e.stepError(dx, dz, priceQ) < tolerance {
			estimate := o.powers(x, b.snr+lift)
			estimate.checked = false
			return estimate
		}
	}
	return powers{cost: math.Inf(1)}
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

// stepError estimates how far off the cost is after a step: by the third-order
// terms, and the second-order ones of y that step leaves out.
func (e *expansion) stepError(dx, dz, priceQ float64) float64 {
	inX, inZ := math.Abs(dx)*e.byX, float64(math.Abs(dz)*max(1, e.qBend))
	inY := float64(math.Abs(dx)*e.helpByX) + float64(math.Abs(dz)*e.helpByZ)
	inX = max(inX, 2*math.Abs(dx*e.bendX), 0.8*math.Abs(e.value))
	cubic := float64(0.012*inX*inX*inX) + float64(0.05*inZ*inZ*inZ)
	price := e.price
	if e.held {
		price = priceQ * e.qByZ
	}
	return price * (cubic + float64(inY*(inY+float64(0.15*(inX+inZ)))))
}

// step makes one damped Newton step that also raises Φ by shortfall. Its
// rational functions are Padé approximants.
func (o orderedPair) step(e *expansion, x, lift, shortfall float64) (nextX, dz float64) {
	a, byZ := o.first, 1+e.helpByZ
	// The shift in x that would make up the shortfall changes the gradient too.
	shift := shortfall / e.byX
	gradient := e.gradient + float64(clamp(shift*e.bendX, -0.5, 0.5)*e.price*byZ) + float64(a.weight*e.qByZ*shift)
	zByQ, spare := 1/e.qByZ, lift-o.second.leastLift
	dz = clamp(-gradient/e.curvature, -min(0.8*lift, spare)*zByQ, 3/max(e.qBend, 1))
	r := max(-0.9, float64(dz*e.qBend))
	rise := dz*(6+r)/(6+float64(4*r)) + float64(e.helpByZ*dz) // ln(1 + r)/r
	if nextX = x + reach(shortfall-rise, e.byX, e.bendX); nextX <= a.snr {
		// The first packet has no SINR to give up, so q alone makes up the rest.
		nextX, e.held = a.snr, true
		dx := nextX - x
		need := (shortfall - float64(e.byX*dx*max(0.5, 1+float64(0.5*e.bendX*dx)))) / byZ
		r = clamp(float64(need*e.qBend), -4, 1.5)
		lowest := -0.8 * lift
		if need < -2 {
			lowest = lift * portable.Expm1(need)
		}
		dz = clamp(12*need/(12+float64(r*(r-6))), max(lowest, -spare)*zByQ, dz) // (e^r − 1)/r
	}
	return nextX, dz
}

// guess solves the pair as if y were useless, and the second packet's failure
// fell exponentially above its OMA SNR.
func (o orderedPair) guess() (x, lift float64) {
	a, b := o.first, o.second
	priceX, priceQ := o.prices(a.start, b.snr)
	gain := min(b.alone.slope*priceX/(float64(priceQ*a.startSlope)+float64(b.decay*priceX)), 0.9*b.alone.failure)
	needed := a.startOdds * b.alone.success
	if x = a.snr; a.start != a.snr || needed > gain {
		x = max(x, a.start+reach(portable.Log(needed/gain), a.startSlope, a.startBend))
	} else {
		gain = needed
	}
	straight := gain / b.alone.slope
	m := clamp(-straight*b.alone.bend, -2, 0.95)
	return x, max(b.leastLift, straight*(6-m)/(6-float64(4*m))) // −ln(1 − m)/m
}

// reach returns the step over which a function of this slope and bend gains rise.
func reach(rise, slope, bend float64) float64 {
	step := rise / slope
	m := float64(step * bend)
	if m > 0 {
		return 2 * step / (1 + math.Sqrt(1+m+m))
	}
	return float64(step * min(2, 1-float64(0.5*m)))
}
