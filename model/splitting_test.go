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

func TestSplittingStaysUnbiasedAndBoundedUnderPoorImportance(t *testing.T) {
	sim := newSimulator(smallBusyCell(scenarioOf(CC, OMA, 0)))
	poor := &importance{lastRound: 2}
	for gauge := range poor.byGauge {
		poor.byGauge[gauge] = []float64{1, 1, 1, 1, 1, 30, 3000}
	}
	sim.splitter, sim.measured = newSplitter(sim, poor), 50
	sums := run(t, sim, Batch{Seed: 1, Replications: 20, Estimator: Splitting})
	if perPhase := sums.BranchPhases / sums.Phases; perPhase < branchPhasesPerHalving || perPhase > 30*branchPhasesPerHalving {
		t.Errorf("%d branch phases for each phase, want some halvings of %d", perPhase, branchPhasesPerHalving)
	}
	assertSameMeans(t, sim, 4000, 200)
}

func TestTiltedFadingIsUndoneByItsLikelihood(t *testing.T) {
	const draws, bad = 200000, 0.02
	var f fading
	f.Restart(1, 0, 0)
	for law, odds := range badLuckOdds {
		var mass, mean float64
		for range draws {
			f.compareFromHere(odds)
			u := f.uniform(bad)
			mass, mean = mass+1/f.likelihoods[law]/draws, mean+u/f.likelihoods[law]/draws
		}
		if math.Abs(mass-1) > 0.01 || math.Abs(mean-0.5) > 0.01 {
			t.Errorf("odds %g: weighted mass %g and mean %g, want 1 and 0.5", odds, mass, mean)
		}
	}
}
