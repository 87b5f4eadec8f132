package channel

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"
)

func TestNoncentralGainsAreAPoissonMixtureOfCentralOnes(t *testing.T) {
	for _, antennas := range []int{1, 3, 16} {
		for _, mean := range []float64{0, 1e-3, 2, 40, 300} {
			for _, gain := range []float64{1e-9, 0.3, 12, 199} {
				want := mathext.GammaIncReg(float64(antennas), gain) * math.Exp(-mean)
				for j := 1.0; j < 1000 && mean > 0; j++ {
					want += distuv.Poisson{Lambda: mean}.Prob(j) * mathext.GammaIncReg(float64(antennas)+j, gain)
				}
				if got := NoncentralBelow(antennas, mean, gain); !(math.Abs(got-want) <= 1e-9*want+1e-60) {
					t.Errorf("%d antennas, mean %g, gain %g: got %g, want %g", antennas, mean, gain, got, want)
				}
			}
		}
	}
}
