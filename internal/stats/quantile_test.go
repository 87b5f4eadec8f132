package stats

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
)

func TestStudentQuantileFollowsTheLibrary(t *testing.T) {
	for _, confidence := range []float64{0.5, 0.95, 0.9999} {
		for _, freedom := range []float64{1, 3, 4, 8, 15.5, 127} {
			want := distuv.StudentsT{Sigma: 1, Nu: freedom}.Quantile((1 + confidence) / 2)
			if got := studentQuantile(NormalQuantile(confidence), freedom); math.Abs(got/want-1) > 0.015 {
				t.Errorf("%g with %g degrees: got %g, want %g", confidence, freedom, got, want)
			}
		}
	}
}

func TestEqualJumpsGiveThePoissonLimit(t *testing.T) {
	for _, events := range []float64{0, 1, 5, 100} {
		want := distuv.Gamma{Alpha: events + 1, Beta: 1}.Quantile(0.975)
		if got := events + skewedArm(events, 1, NormalQuantile(0.95)); math.Abs(got/want-1) > 0.01 {
			t.Errorf("%g events: upper limit %g, want %g", events, got, want)
		}
	}
}
