package channel

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/mathext"
)

func TestAgreesWithTheIncompleteGammaFunction(t *testing.T) {
	for _, m := range []int{1, 2, 3, 4, 9, 16} {
		law := NewLaw(m)
		for u := 0.5; u > 1e-40; u *= 0.61 {
			low := law.Threshold(u)
			if got := mathext.GammaIncReg(float64(m), low); math.Abs(got/u-1) > 1e-7 || math.Abs(law.Below(low)/got-1) > 1e-11 {
				t.Fatalf("M = %d: the quantile %g of %g has the tail %g, and Below says %g", m, low, u, got, law.Below(low))
			}
			if tail := 1 - (1 - u); tail > 0 {
				if got := mathext.GammaIncRegComp(float64(m), law.Quantile(1-u)); math.Abs(got/tail-1) > 1e-6 {
					t.Fatalf("M = %d: the upper tail %g came out as %g", m, tail, got)
				}
			}
		}
	}
}
