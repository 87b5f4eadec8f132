package model

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat"
)

// assertSameMeans compares splitting with counting where counting can see.
func assertSameMeans(t *testing.T, sim *Simulator, plain int, search Batch) {
	t.Helper()
	names := []string{"outages", "drops", "power", "decode loss"}
	statistics := []func(Sums) float64{
		func(s Sums) float64 { return s.Outages }, func(s Sums) float64 { return s.Dropped }, func(s Sums) float64 { return s.Power },
		func(s Sums) float64 { return s.UndecodedExpected },
	}
	for i, sum := range statistics {
		statistics[i] = func(s Sums) float64 { return sum(s) / float64(s.Phases) }
	}
	want, wantError := sampleMeans(t, sim, Batch{Seed: 1, Replications: plain}, statistics...)
	got, gotError := sampleMeans(t, sim, search, statistics...)
	for i, name := range names {
		if want[i] == 0 || math.Abs(got[i]-want[i]) > 4*math.Hypot(gotError[i], wantError[i]) {
			t.Errorf("%s: %s %g ± %g, counting %g ± %g", name, search.Estimator, got[i], gotError[i], want[i], wantError[i])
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
		assertSameMeans(t, mustNew(t, smallBusyCell(s)), 200, Batch{Seed: 1, Replications: 60, Estimator: Splitting, WarmUp: 40})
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
		assertSameMeans(t, mustNew(t, impaired(s)), 150, Batch{Seed: 1, Replications: 60, Estimator: Splitting, WarmUp: 40})
	})
}

// sampleStudy returns the means of some statistics of single replications under
// splitting, and their standard errors.
func sampleStudy(t *testing.T, s Scenario, replications int, aims []string, statistics func(Sums, Details) []float64) (means, stdErrors []float64) {
	t.Helper()
	sim := mustNew(t, s)
	var columns [][]float64
	for number := range int64(replications) {
		sums, details, err := sim.RunStudy(t.Context(), Batch{Seed: 1, First: number, Replications: 1, Estimator: Splitting, WarmUp: 25}, Study{Aims: aims})
		if err != nil {
			t.Fatal(err)
		}
		for i, x := range statistics(sums, details) {
			if i == len(columns) {
				columns = append(columns, nil)
			}
			columns[i] = append(columns[i], x)
		}
	}
	for _, column := range columns {
		mean, deviation := stat.MeanStdDev(column, nil)
		means, stdErrors = append(means, mean), append(stdErrors, deviation/math.Sqrt(float64(replications)))
	}
	return means, stdErrors
}

func TestControlsHaveAMeanOfZero(t *testing.T) {
	t.Parallel()
	for _, s := range []Scenario{scenarioOf(CC, RCNOMA, 0), scenarioOf(IR, OMA, 0), scenarioOf(FiniteIR, OMA, 0), scenarioOf(FiniteIR, PCNOMA, 0)} {
		scattered := smallBusyCell(s)
		scattered.Placement = Disc
		for _, s := range []Scenario{scattered, impaired(s)} {
			means, stdErrors := sampleStudy(t, s, 60, []string{"availability_outage", "power_far_mw"}, func(_ Sums, d Details) []float64 { return d["controls"] })
			for i := range 7 {
				if !(math.Abs(means[i]) < 4*stdErrors[i]) {
					t.Errorf("%s %s: control %d is %g ± %g with %d antennas", s.HARQ, s.Access, i, means[i], stdErrors[i], s.Antennas)
				}
			}
		}
	}
}

func TestForesightKeepsTheLossAndSteadiesIt(t *testing.T) {
	loss := func(s Sums, _ Details) []float64 { return []float64{s.UndecodedExpected / float64(s.Phases)} }
	calm, paired := smallBusyCell(scenarioOf(FiniteIR, OMA, 0)), smallBusyCell(scenarioOf(FiniteIR, RCNOMA, 0))
	calm.Load /= 2
	for name, s := range map[string]Scenario{"calm": calm, "paired": paired, "impaired": impaired(calm)} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			want, wantError := sampleStudy(t, s, 100, []string{"decode_loss"}, loss)
			got, gotError := sampleStudy(t, s, 100, []string{"decode_loss", "foresight"}, loss)
			if math.Abs(got[0]-want[0]) > 4*math.Hypot(gotError[0], wantError[0]) || name == "calm" && gotError[0] > wantError[0]/2 {
				t.Errorf("%g ± %g with foresight, %g ± %g without", got[0], gotError[0], want[0], wantError[0])
			}
		})
	}
}

func TestACrowdedFarZoneKeepsItsPower(t *testing.T) {
	for _, placement := range []Placement{Random, Disc} {
		s := smallBusyCell(scenarioOf(CC, RCNOMA, 0))
		s.Placement = placement
		want, wantError := sampleMeans(t, mustNew(t, s), Batch{Seed: 1, Replications: 500}, func(s Sums) float64 { return s.PowerFar / float64(s.Phases) })
		got, gotError := sampleStudy(t, s, 400, []string{"power_far_mw"}, func(s Sums, _ Details) []float64 { return []float64{s.PowerFar / float64(s.Phases)} })
		if math.Abs(got[0]-want[0]) > 4*math.Hypot(gotError[0], wantError[0]) || gotError[0] > 0.05*got[0] {
			t.Errorf("%s: splitting %g ± %g, counting %g ± %g", placement, got[0], gotError[0], want[0], wantError[0])
		}
	}
}

func TestSubsetSimulationAgreesWithCountingInARealCell(t *testing.T) {
	for _, s := range []Scenario{scenarioOf(CC, OMA, 0), scenarioOf(FiniteIR, PCNOMA, 0)} {
		t.Run(string(s.HARQ), func(t *testing.T) {
			t.Parallel()
			assertSameMeans(t, mustNew(t, impaired(s)), 100, Batch{Seed: 1, Replications: 20, Estimator: Subset, WarmUp: 12, Episodes: 512})
		})
	}
}
