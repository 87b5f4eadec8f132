package model

import (
	"math"
	"testing"
)

// assertSameMeans compares splitting with counting where counting can see.
func assertSameMeans(t *testing.T, sim *Simulator, plain, splitting int) {
	t.Helper()
	names := []string{"outages", "drops", "power"}
	statistics := []func(Sums) float64{
		func(s Sums) float64 { return s.Outages }, func(s Sums) float64 { return s.Dropped }, func(s Sums) float64 { return s.Power },
	}
	want, wantError := sample(t, sim, Batch{Seed: 1, Replications: plain}, statistics...)
	got, gotError := sample(t, sim, Batch{Seed: 1, Replications: splitting, Estimator: Splitting}, statistics...)
	for i, name := range names {
		if want[i] == 0 || math.Abs(got[i]-want[i]) > 4*math.Hypot(gotError[i], wantError[i]) {
			t.Errorf("%s: splitting %g ± %g, counting %g ± %g", name, got[i], gotError[i], want[i], wantError[i])
		}
	}
}

func smallBusyCell(s Scenario) Scenario {
	s.Users, s.Blocks, s.Rate, s.TargetBLER, s.Placement = 12, 2, 1, 1e-2, Even
	s.Load = 0.6 * float64(s.Capacity())
	return s
}

func TestSplittingAgreesWithCounting(t *testing.T) {
	forEachScheme(t, func(t *testing.T, s Scenario) {
		t.Parallel()
		assertSameMeans(t, newSimulator(smallBusyCell(s)), 200, 40)
	})
}
