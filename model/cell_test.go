package model

import (
	"context"
	"errors"
	"fmt"
	"math"
	"reflect"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/fivenines/fivenines/model/internal/cell"
	"github.com/fivenines/fivenines/model/internal/measure"
)

func forEachScheme(t *testing.T, test func(*testing.T, Scenario)) {
	for _, harq := range []HARQ{CC, IR, FiniteIR} {
		for _, access := range []Access{OMA, PCNOMA, RCNOMA} {
			t.Run(fmt.Sprintf("%s/%s", harq, access), func(t *testing.T) { test(t, scenarioOf(harq, access, 8)) })
		}
	}
}

func run(t *testing.T, sim *Simulator, b Batch) Sums {
	t.Helper()
	sums, err := sim.Run(t.Context(), b)
	if err != nil {
		t.Fatal(err)
	}
	return sums
}

// sampleMeans returns a statistic's mean over replications, and its standard error.
func sampleMeans(t *testing.T, sim *Simulator, b Batch, statistics ...func(Sums) float64) (means, stdErrors []float64) {
	t.Helper()
	values := make([][]float64, len(statistics))
	for r := range int64(b.Replications) {
		sums := run(t, sim, Batch{Seed: b.Seed, First: r, Replications: 1, Estimator: b.Estimator, WarmUp: b.WarmUp, Episodes: b.Episodes})
		for i, statistic := range statistics {
			values[i] = append(values[i], statistic(sums))
		}
	}
	for _, v := range values {
		mean, deviation := stat.MeanStdDev(v, nil)
		means, stdErrors = append(means, mean), append(stdErrors, deviation/math.Sqrt(float64(len(v))))
	}
	return means, stdErrors
}

func TestEveryPacketIsAccountedForAndNoBlockOverbooked(t *testing.T) {
	forEachScheme(t, func(t *testing.T, s Scenario) {
		s.TargetBLER, s.FadeDrop = 0.05, 0.02
		for _, size := range []struct {
			users, blocks int
			load          float64
		}{{40, 10, 8}, {40, 10, 25}, {2, 1, 1.8}} {
			s.Users, s.Blocks, s.Load = size.users, size.blocks, size.load
			sim := mustNew(t, s)
			sim.place(1, 0)
			sim.cell.Sampler.Restart(1, 0, forMeasuring)
			tally := measure.New(measure.Config{Users: sim.users})
			sim.cell.Run(t.Context(), 500, func(r *cell.Report) { tally.Add(r, 1) })
			sums, waiting := countsOf(tally), int64(len(sim.cell.Waiting()))
			sums.setAmounts(tally, 500)
			if sums.BlocksUsed > sums.Phases*int64(s.Blocks) {
				t.Fatalf("%+v: used %d blocks", size, sums.BlocksUsed)
			}
			lost := sums.Undecoded + sums.FadeDropped + int64(sums.Dropped)
			if lost == 0 || sums.Arrived != sums.Decoded+lost+waiting {
				t.Errorf("%+v: %d arrived, %d decoded, %d lost, %d wait", size, sums.Arrived, sums.Decoded, lost, waiting)
			}
		}
	})
}

func TestCountedLossesAgreeWithTheirProbabilities(t *testing.T) {
	forEachScheme(t, func(t *testing.T, s Scenario) {
		s.TargetBLER, s.FadeDrop, s.Load = 1e-2, 1e-2, 9
		sums := run(t, mustNew(t, s), Batch{Seed: 1, Replications: 16})
		for name, pair := range map[string][2]float64{
			"decode":    {float64(sums.Undecoded), sums.UndecodedExpected},
			"fade drop": {float64(sums.FadeDropped), sums.FadeDroppedExpected},
		} {
			if counted, expected := pair[0], pair[1]; math.Abs(counted-expected) > 4*math.Sqrt(expected) {
				t.Errorf("%s: counted %g, expected %g", name, counted, expected)
			}
		}
		if loss := sums.UndecodedExpected / float64(sums.Arrived); loss < 0.6e-2 || loss > 1.1e-2 {
			t.Errorf("decode loss %g is not at or a little under the target", loss)
		}
	})
}

// The measured traffic is the same whatever the warm-up, so the two runs differ
// only by how their queues start. Short measurements show that most clearly.
func warmUpShift(t *testing.T, s Scenario, factor float64, replications int) (deviations float64) {
	usual := mustNew(t, s).newPlainRun(Batch{Seed: 1}, Study{})
	usual.measured = 10
	changed := *usual
	changed.warmUp = int(factor * float64(usual.warmUp))
	differences := make([]float64, replications)
	for r := range differences {
		before, _ := usual.replicate(t.Context(), uint64(r), nil)
		after, _ := changed.replicate(t.Context(), uint64(r), nil)
		differences[r] = float64(after.Delay - before.Delay)
	}
	mean, deviation := stat.MeanStdDev(differences, nil)
	return math.Abs(mean) / deviation * math.Sqrt(float64(replications))
}

func TestDoublingTheWarmUpMovesNothing(t *testing.T) {
	small := scenarioOf(IR, PCNOMA, 6)
	small.Blocks = 3
	for _, s := range []Scenario{scenarioOf(CC, OMA, 8), scenarioOf(CC, OMA, 10), scenarioOf(CC, OMA, 12), scenarioOf(FiniteIR, OMA, 10), small} {
		if shift := warmUpShift(t, s, 2, 1000); shift > 4 {
			t.Errorf("%s %s at load %g moved by %.1f standard errors", s.HARQ, s.Access, s.Load, shift)
		}
	}
	if shift := warmUpShift(t, scenarioOf(CC, OMA, 10), 0.05, 1000); shift < 4 {
		t.Errorf("a twentieth of the warm-up went unnoticed (%.1f standard errors)", shift)
	}
}

func TestAReplicationDoesNotDependOnWhatRanBefore(t *testing.T) {
	forEachScheme(t, func(t *testing.T, s Scenario) {
		s.Users, s.Blocks, s.Load = 12, 3, 3.5
		used := mustNew(t, s)
		for _, estimator := range []Estimator{Splitting, Plain} {
			run(t, used, Batch{Seed: 9, Replications: 1, Estimator: Splitting})
			b := Batch{Seed: 1, First: 5, Replications: 1, Estimator: estimator}
			if got, want := run(t, used, b), run(t, mustNew(t, s), b); got != want {
				t.Errorf("%s:\n got %+v\nwant %+v", estimator, got, want)
			}
		}
	})
}

func TestSchemesSeeTheSameUsersAndTraffic(t *testing.T) {
	b := Batch{Seed: 3, Replications: 1}
	want := run(t, mustNew(t, scenarioOf(CC, OMA, 8)), b)
	forEachScheme(t, func(t *testing.T, s Scenario) {
		if got := run(t, mustNew(t, s), b); got.ArrivedNear != want.ArrivedNear || got.PathlossExcess != want.PathlossExcess {
			t.Errorf("got %+v, want the arrivals of %+v", got, want)
		}
	})
}

func TestPhasesDoNotAllocate(t *testing.T) {
	forEachScheme(t, func(t *testing.T, s Scenario) {
		s.Load = 0.9 * float64(s.Capacity())
		sim := mustNew(t, s)
		// The count is of the whole process, and what a run sets up is no phase's.
		n := math.Inf(1)
		for try := 0; try < 5 && n > 20; try++ {
			n = testing.AllocsPerRun(1, func() { run(t, sim, Batch{Seed: 1, Replications: 1}) })
		}
		if n > 20 {
			t.Errorf("%g allocations in a run of a thousand phases", n)
		}
	})
}

func TestControlVariatesHaveMeanZero(t *testing.T) {
	for _, placement := range []Placement{Random, Even, Disc} {
		s := scenarioOf(CC, OMA, 2)
		s.Placement, s.PathlossExponent, s.Users = placement, 3.7, 7
		s.Load, s.Pathloss1mDB = 0.03, 30
		if placement != Random {
			s.ShadowingDB = 3
		}
		sim := mustNew(t, s)
		means, stdErrors := sampleMeans(t, sim, Batch{Seed: 1, Replications: 5000},
			func(s Sums) float64 { return s.PathlossExcess }, func(s Sums) float64 { return s.PathlossExcessNear },
			func(s Sums) float64 { return s.PathlossExcessMid }, func(s Sums) float64 { return s.PathlossExcessFar })
		for i := range means {
			if !(math.Abs(means[i]) < 4*stdErrors[i]) {
				t.Errorf("%s: control %d has mean %g ± %g", placement, i, means[i], stdErrors[i])
			}
		}
	}
}

func TestRunRefusesBadBatchesAndStopsWhenCancelled(t *testing.T) {
	sim := mustNew(t, scenarioOf(CC, OMA, 7.77))
	for _, b := range []Batch{{}, {First: -1, Replications: 1}, {Replications: 1, Estimator: "guess"}} {
		if _, err := sim.Run(t.Context(), b); err == nil {
			t.Errorf("%+v was accepted", b)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, estimator := range []Estimator{Plain, Splitting} {
		if _, err := sim.Run(ctx, Batch{Replications: 1 << 30, Estimator: estimator}); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v", estimator, err)
		}
	}
	if sums := run(t, sim, Batch{Replications: 1, Estimator: Splitting}); sums.BranchPhases == 0 {
		t.Error("a cancelled calibration was remembered")
	}
}

func TestAddCoversEveryField(t *testing.T) {
	var one, total Sums
	fields := reflect.ValueOf(&one).Elem()
	for i := range fields.NumField() {
		fields.Field(i).Set(reflect.ValueOf(i + 1).Convert(fields.Field(i).Type()))
	}
	if total.Add(one); total != one {
		t.Errorf("got %+v, want %+v", total, one)
	}
}
