package sample

import (
	"math"
	"slices"
	"testing"
)

func TestFailingQuantilesComeFirstAndNoneIsLost(t *testing.T) {
	const steps = 1000
	for _, f := range []Bands{{0.1, 0.4, 0.7}, {0.2, 0.25, 0.9}, {0, 0.5, 1}, {Faded: 0.3}} {
		var quantiles []float64
		for step := range steps {
			u := (float64(step) + 0.5) / steps
			q := f.quantile(u)
			if fails := q < f.Faded || f.From <= q && q < f.To; fails != (u < f.Probability()) {
				t.Fatalf("%v takes %g to %g", f, u, q)
			}
			quantiles = append(quantiles, q)
		}
		slices.Sort(quantiles)
		for step, q := range quantiles {
			if math.Abs(q*steps-0.5-float64(step)) > 1e-6 {
				t.Fatalf("%v: quantile %d is %g", f, step, q)
			}
		}
	}
}
