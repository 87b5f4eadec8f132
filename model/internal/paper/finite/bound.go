package finite

import (
	"math"

	"github.com/fivenines/fivenines/internal/base/portable"
	"github.com/fivenines/fivenines/model/internal/blocklength"
)

// limits says how fast, at most, a packet's chances improve above its OMA SNR.
// They follow from the margin being concave in ln(1 + SINR), and from the
// normal distribution being log-concave.
type limits struct {
	// τ more margin adds at most oddsRise·τ + τ²/2 to the log-odds of success,
	// and takes at least τ·stretch more of ln(1 + SINR).
	oddsRise, stretch float64
	failureOdds       float64
	perFailure        float64 // 1/failure
	// Failure falls no faster than along a line that reaches 0 after this much SINR.
	span float64
	// −ln(success) starts at doubt, and each unit off it takes this much SINR.
	doubt, perDoubt float64
}

func (l *link) setLimits() {
	variance := l.variance + l.dispersion*l.snr/(1+l.snr)
	precision := 1 / math.Sqrt(variance)
	margin := (l.excess + portable.Log(1+l.snr)) * precision
	rise := precision * (1 - 0.5*margin*precision*l.dispersion/(1+l.snr))
	l.stretch = 1 / rise
	perMargin := (1 + l.snr) * l.stretch
	oddsSlope, _ := l.alone.logOdds()
	l.oddsRise, l.failureOdds = float64(oddsSlope*perMargin), l.alone.failure/l.alone.success
	l.perFailure = 1 / l.alone.failure
	l.span = l.alone.failure / l.alone.slope
	if margin < 0 {
		l.span = l.alone.failure * perMargin * l.before[0] / blocklength.InverseRoot2Pi
	}
	l.doubt, l.perDoubt = -portable.Log(l.alone.success), l.alone.success/l.alone.slope
}

// leastCost is the cost if the first packet never failed.
func (o orderedPair) leastCost() float64 {
	return float64(o.first.weight * (o.first.snr * o.leak(o.second.snr)))
}

// bestJammed is the second packet's SINR when the first one fails, with q raised by headroom.
func (o orderedPair) bestJammed(headroom float64) float64 {
	a, b := o.first, o.second
	if o.separation == 0 {
		return 2 * b.snr / (1 + float64(a.snr*(1+b.snr+b.snr)))
	}
	q := b.snr + headroom
	received := float64(a.snr * (1 + o.leak(q)))
	return q * (1 + float64(o.separation*received)) / (1 + received)
}

// leastLoss returns how much of its OMA chance the second packet loses, at least,
// when the first one fails. y is bestJammed.
func (o orderedPair) leastLoss(y float64) float64 {
	b := o.second
	if y < b.faint || b.alone.success < hopeless {
		return (1 - faintShare) * b.alone.success
	}
	return -b.at(y).above(b.alone)
}

// lowerBound adds to leastCost most of what the first packet's failures cost.
func (o orderedPair) lowerBound() float64 {
	headroom := o.headroom()
	return o.boundFrom(headroom, o.leastLoss(o.bestJammed(headroom)))
}

func (o orderedPair) boundFrom(headroom, leastLoss float64) float64 {
	a, b := o.first, o.second
	if !(leastLoss > 0 && a.alone.success > 0 && b.alone.success >= hopeless) {
		return o.leastCost()
	}
	// Even if the second packet never fails when clean, the first one's log-odds
	// must rise by ln(ratio). Each further ζ lets q stop at ρ₂ + span·e^−ζ.
	const farthest = 4 // the largest ζ for which the chord below holds
	priceX, priceQ := o.prices(a.snr, b.snr)
	if o.separation > 0 { // q gets cheaper as it rises
		_, priceQ = o.prices(a.snr, b.snr+headroom)
	}
	ratio := a.failureOdds * b.perFailure * leastLoss
	square := float64(a.oddsRise*a.oddsRise) + float64(2*logRatioAtLeast(ratio, 1))
	root, farRoot := math.Sqrt(square), math.Sqrt(square+2*farthest)
	du := float64((root - a.oddsRise) * a.stretch)
	dx := float64((1 + a.snr) * du * (1 + float64(0.5*du)))
	byOdds := float64(priceX * (1 + a.snr) * a.stretch * (1.0 / farthest) * (1 + du) * (farRoot - root))
	byLift := float64(b.span * min(1, ratio) * (priceQ + float64(a.weight*dx*o.leakSlope(b.snr+headroom))))
	extra := float64(priceX*dx) + min(byOdds, byLift) + float64(byOdds*min(farthest-1, logRatioAtLeast(byLift, byOdds)))

	if b.alone.success < 0.5 {
		// The two packets' doubts must fall, together, by the first one's.
		needed := a.doubt + 1 - b.alone.success/leastLoss
		shared := min(needed, b.doubt)
		byFirst := priceX * a.perDoubt
		extra = max(extra, float64(shared*min(byFirst, priceQ*b.perDoubt))+float64((needed-shared)*byFirst))
	}
	if !(extra > 0) {
		return o.leastCost()
	}
	return o.leastCost() + min(extra, float64(priceQ*headroom))
}

// logRatioAtLeast returns max(0, ln(a/b)), too low by at most 0.12. Read as an
// integer, a float's bits give its logarithm to within 0.06.
func logRatioAtLeast(a, b float64) float64 {
	const slack = 1 << 52 * 87 / 1000 // 0.06/ln 2, in units of the last bit
	return float64(float64(max(0, int64(math.Float64bits(a)-math.Float64bits(b))-slack)) * (math.Ln2 / (1 << 52)))
}
