package exact

import (
	"math"
	"testing"
)

// The values are another author's, from other methods.
func TestLinksAndCrowdsHaveTheReferenceValues(t *testing.T) {
	steps := func(dB, boost float64, attempts int) (snrs []float64) {
		for i := range attempts {
			snrs = append(snrs, linear(dB+boost*float64(i)))
		}
		return snrs
	}
	shannon := [][2]float64{{1, 1}}
	curve := func(floor float64) [][2]float64 {
		return CurveThresholds([]float64{-1, 0, 1, 2, 3, 4}, []float64{0.95, 0.6, 0.15, 0.012, 3e-4, 2e-6}, floor)
	}
	rescued, _ := Runs(1, func(run int) float64 { return Link{steps(12+6*float64(run), 0, 3), 1, 0, 0, 0, shannon}.Undecoded(3) })
	for want, got := range map[float64]float64{
		0.01318:   Link{steps(14, 0, 3), 1, 1, 1, 0, shannon}.Undecoded(3),
		4.415e-13: Link{steps(30, 0, 3), 3, 0.9999, 1, 0, shannon}.Undecoded(3),
		8.169e-8:  Link{steps(25, 3, 3), 1, 0.999, 0.7, 0, [][2]float64{{3, 1}}}.Undecoded(3),
		9.708e-11: Link{steps(14, 0, 2), 2, 0.98, 1, 10, shannon}.Undecoded(2),
		7.685e-18: Link{steps(8, 0, 3), 4, 0, 0, 0, curve(0)}.Undecoded(3),
		1.212e-9:  Link{steps(30, 0, 3), 1, 0, 0, 0, curve(1e-9)}.Undecoded(3),
		2.618e-11: rescued,
		5.316e-11: Crowded(8, 1, 10, []float64{0.2}, []float64{10}),
		4.908e-12: Dropped(14, []int{20, 30}, []float64{2, 3})[0],
		3.202e-5:  Dropped(14, []int{20, 30}, []float64{2, 3})[1],
	} {
		if !(math.Abs(got/want-1) < 0.001) {
			t.Errorf("got %.4g, want %.4g", got, want)
		}
	}
}
