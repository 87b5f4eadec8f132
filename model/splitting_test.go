package model

import (
	"math"
	"testing"
)

// assertSameMeans compares splitting with counting where counting can see.
func assertSameMeans(t *testing.T, sim *Simulator, plain, splitting int) {
	t.Helper()
	names := []string{"outages", "drops", "power", "decode loss"}
	statistics := []func(Sums) float64{
		func(s Sums) float64 { return s.Outages }, func(s Sums) float64 { return s.Dropped }, func(s Sums) float64 { return s.Power },
		func(s Sums) float64 { return s.UndecodedExpected },
	}
	for i, sum := range statistics {
		statistics[i] = func(s Sums) float64 { return sum(s) / float64(s.Phases) }
	}
	want, wantError := sample(t, sim, Batch{Seed: 1, Replications: plain}, statistics...)
	got, gotError := sample(t, sim, Batch{Seed: 1, Replications: splitting, Estimator: Splitting, WarmUp: 40}, statistics...)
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
		assertSameMeans(t, mustNew(t, smallBusyCell(s)), 200, 60)
	})
}

// impaired has every impairment at once.
func impaired(s Scenario) Scenario {
	s = smallBusyCell(s)
	s.Placement, s.ShadowingDB, s.MaxPowerDBm, s.Antennas = Disc, 4, new(-85.0), 2
	s.SICResidual, s.GrantLoss, s.Traffic = 0.05, 0.03, Poisson
	s.Load, s.BurstLoad, s.BurstStart, s.BurstLength = s.Load/2, 2*s.Load, 0.02, 3
	return s
}

func TestSplittingAgreesWithCountingInARealCell(t *testing.T) {
	forEachScheme(t, func(t *testing.T, s Scenario) {
		t.Parallel()
		assertSameMeans(t, mustNew(t, impaired(s)), 150, 60)
	})
}
