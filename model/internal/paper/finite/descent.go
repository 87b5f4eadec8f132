package finite

import (
	"math"

	"github.com/fivenines/fivenines/internal/base/portable"
)

const (
	// costTolerance is relative to the first packet's power and the second's extra.
	costTolerance = 1.5e-4
	maxSteps      = 12
	maxRetreats   = 3
)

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
			// If this keeps happening, the cost falls all the way to the end of the curve.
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
		tolerance := float64(costTolerance * (float64(priceX*x) + float64(priceQ*lift)))
		aim := min(1e-3, 0.4*tolerance*e.byX/priceX)
		if sure && e.isOptimum(aim, tolerance, x == a.snr, lift < 2*b.leastLift) {
			return o.powers(x, q)
		}
		nextX, dz := o.step(&e, x, lift, aim-e.value)
		dx := nextX - x
		x, lift = nextX, lift+float64(e.qByZ*dz)
		price := e.price
		if x == a.snr {
			price = priceQ * e.qByZ
		}
		if !sure && price*e.stepError(dx, dz) < tolerance {
			estimate := o.powers(x, b.snr+lift)
			estimate.checked = false
			return estimate
		}
	}
	return powers{cost: math.Inf(1)}
}

// step makes one damped Newton step that also raises Φ by shortfall. Its
// rational functions are Padé approximants.
func (o orderedPair) step(e *expansion, x, lift, shortfall float64) (nextX, dz float64) {
	a, byZ := o.first, 1+e.helpByZ
	// The shift in x that would make up the shortfall changes the gradient too.
	shift := shortfall / e.byX
	dearerQ := float64(a.weight * e.qByZ * shift * o.leakSlope(o.second.snr+lift))
	gradient := e.gradient + float64(clamp(shift*e.bendX, -0.5, 0.5)*e.price*byZ) + dearerQ
	zByQ, spare := 1/e.qByZ, lift-o.second.leastLift
	dz = clamp(-gradient/e.curvature, -min(0.8*lift, spare)*zByQ, 3/max(e.qBend, 1))
	r := max(-0.9, float64(dz*e.qBend))
	rise := dz*(6+r)/(6+float64(4*r)) + float64(e.helpByZ*dz) // ln(1 + r)/r
	if nextX = x + reach(shortfall-rise, e.byX, e.bendX); nextX <= a.snr {
		// The first packet has no SINR to give up, so q alone makes up the rest.
		nextX = a.snr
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

// guess solves the pair as if the second packet lost a fixed chance whenever the
// first fails, and its failure fell exponentially above its OMA SNR.
func (o orderedPair) guess(loss float64) (x, lift float64) {
	a, b := o.first, o.second
	priceX, priceQ := o.prices(a.start, b.snr)
	gain := min(b.alone.slope*priceX/(float64(priceQ*a.startSlope)+float64(b.decay*priceX)), 0.9*b.alone.failure)
	needed := a.startOdds * loss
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
