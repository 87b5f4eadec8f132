package curve

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestThresholdsFollowTheRows(t *testing.T) {
	c := FromRows([]float64{0, 1, 3, 4, 5}, []float64{0.5, 0.1, 0.1, 1e-3, 1e-3}, 1e-7)
	for rate, dB := range map[float64]float64{0.9: 0, 0.5: 0, math.Sqrt(0.05): 0.5, 0.1: 1, 0.01: 3.5, 1e-3: 4, 1e-5: 6, 1e-7: 7, 9e-8: 1500} {
		if got := 10 * math.Log10(c.Exactly(rate)); math.Abs(got-dB) > 1e-9 {
			t.Errorf("%g needs %g dB, not %g", rate, dB, got)
		}
	}
}

func TestThresholdsInvertTheNormalApproximation(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, c := range []struct{ symbols, rate float64 }{{10, 0.01}, {100, 1}, {1e5, 8}, {12, 3}} {
		curve := Normal(int(c.symbols), c.rate, 0)
		for range 5000 {
			u := math.Pow(random.Float64(), float64(1+random.IntN(20)))
			x := curve.Exactly(u)
			rate := math.Erfc((math.Log1p(x)-c.rate*math.Ln2)/math.Sqrt(2*(1-1/((1+x)*(1+x)))/c.symbols)) / 2
			if !(math.Abs(rate/u-1) < 1e-6 && math.Abs(curve.Threshold(u)/x-1) < 2e-6) {
				t.Fatalf("%v: %g needs %g, or by the table %g, where the error rate is %g", c, u, x, curve.Threshold(u), rate)
			}
		}
	}
}
