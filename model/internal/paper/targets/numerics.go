package targets

import (
	"math"

	"github.com/fivenines/fivenines/internal/base/portable"
	"github.com/fivenines/fivenines/model/internal/channel"
)

// loosestTarget bounds the search. Beyond it an attempt carries next to no
// power, and leaving the round unused is considered on its own.
const loosestTarget = 0.9999

// fading is the law of the gain, on which every target depends.
type fading struct{ *channel.Law }

// snrPerResidual is the mean SNR, over γ, at which a lone attempt fails with
// that probability: −1/ln(1 − ε) with one antenna.
func (f fading) snrPerResidual(target float64) float64 {
	if target >= 1 {
		return 0
	}
	return 1 / f.Threshold(target)
}

// bestTarget minimises cost over targets from low to high: a scan in ln ε finds
// the basin, and golden sections its floor. It returns low itself where that is best.
func bestTarget(cost func(target float64) float64, low, high float64) (target, least float64) {
	const scans, sections, golden = 16, 36, 0.3819660112501051
	target, least = low, cost(low)
	if low >= high {
		return target, least
	}
	try := func(logTarget float64) bool {
		t := portable.Exp(logTarget)
		c := cost(t)
		if c < least {
			target, least = t, c
			return true
		}
		return false
	}
	start, end := portable.Log(low), portable.Log(high)
	step, at := float64((end-start)/scans), start
	for i := 1.0; i <= scans; i++ {
		if x := start + float64(i*step); try(x) {
			at = x
		}
	}
	near, far := max(at-step, start), min(at+step, end)
	for range sections {
		if math.Abs(far-at) < math.Abs(near-at) {
			near, far = far, near
		}
		if x := at + float64(golden*(far-at)); try(x) {
			near, at = at, x
		} else {
			far = x
		}
	}
	return target, least
}

type sample struct{ at, weight float64 }

// quadratures are for one antenna, and for several, whose density has a sharper peak.
var quadratures = [2][]sample{unitQuadrature(6), unitQuadrature(12)}

// unitQuadrature integrates over [0, 1]: four-point Gauss–Legendre on each panel.
func unitQuadrature(panels float64) (samples []sample) {
	for panel := range int(panels) {
		for _, outer := range []float64{-1, 1} {
			offset := math.Sqrt(3.0/7 + float64(outer*2/7*math.Sqrt(1.2)))
			weight := (18 - float64(outer*math.Sqrt(30))) / (72 * panels)
			centre := float64(2*panel + 1)
			samples = append(samples, sample{(centre - offset) / (2 * panels), weight}, sample{(centre + offset) / (2 * panels), weight})
		}
	}
	return samples
}
