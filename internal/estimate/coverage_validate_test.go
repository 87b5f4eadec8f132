//go:build validate

package estimate_test

import (
	"math"
	"testing"

	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/internal/testkit/pointtest"
	"github.com/fivenines/fivenines/model"
	"github.com/fivenines/fivenines/sweep"
)

func finite(load float64) model.Scenario { return pointtest.Scenario(model.FiniteIR, model.OMA, load) }

func TestValidateCoverageOfKnownValues(t *testing.T) {
	const seeds, least = 400, 0.93
	even := func(s model.Scenario) model.Scenario { s.Placement = model.Even; return s }
	for _, s := range append(exactStudies(t),
		study{"finite_ir decode loss at load 2", finite(2), metric.DecodeLoss, 0.1, 1e-5},
		// These two values are the reference's.
		study{"finite_ir power at load 2", even(finite(2)), metric.PowerMW, 0.02, 4.8414e-09},
		study{"cc power at load 7", even(oma(7)), metric.PowerMW, 0.05, 5.5082e-08},
	) {
		t.Run(s.name, func(t *testing.T) {
			t.Parallel()
			if covered := s.coverage(t, seeds); covered < least*seeds {
				t.Errorf("only %d of %d", covered, seeds)
			}
		})
	}
}

// These are the heaviest tails known. They cost more, so they get fewer seeds, and
// must come within three standard deviations of 95%.
func TestValidateCoverageOfHardCases(t *testing.T) {
	smallCell := pointtest.Scenario(model.CC, model.RCNOMA, 2)
	smallCell.Users, smallCell.Blocks = 10, 2
	strict, strictFinite, latePairs := oma(0.2), finite(2), pointtest.Scenario(model.IR, model.RCNOMA, 1)
	strict.TargetBLER, strictFinite.TargetBLER, latePairs.Rate = 1e-9, 1e-9, 4
	checkStudies(t, map[*study]int{
		{"cc power at load 5", oma(5), metric.PowerMW, 0.02, fromLongRun}:                          200,
		{"cc power at target 1e-9", strict, metric.PowerMW, 0.05, idlePower(t, strict)}:            200,
		{"finite_ir decode loss at target 1e-9", strictFinite, metric.DecodeLoss, 0.2, 1e-9}:       100,
		{"finite_ir drops at load 6", finite(6), metric.DropRate, 0.2, fromLongRun}:                100,
		{"rc_noma outage in a small cell", smallCell, metric.AvailabilityOutage, 0.2, fromLongRun}: 100,
		{"ir rc_noma power at rate 4", latePairs, metric.PowerMW, 0.1, fromLongRun}:                30,
	})
}

// Under NOMA a replication is dear, so these stop on few, and lean on their controls.
func TestValidateCoverageOfEarlyStops(t *testing.T) {
	noma := pointtest.Scenario
	checkStudies(t, map[*study]int{
		{"cc power at load 14", noma(model.CC, model.PCNOMA, 14), metric.PowerMW, 0.05, fromLongRun}:                         200,
		{"ir power at load 17", noma(model.IR, model.RCNOMA, 17), metric.PowerMW, 0.2, fromLongRun}:                          100,
		{"ir power at load 8", noma(model.IR, model.RCNOMA, 8), metric.PowerMW, 0.05, fromLongRun}:                           200,
		{"cc outage at load 17.5", noma(model.CC, model.PCNOMA, 17.5), metric.AvailabilityOutage, 0.3, fromLongRun}:          100,
		{"cc outage at load 20", noma(model.CC, model.PCNOMA, 20), metric.AvailabilityOutage, 0.2, fromLongRun}:              100,
		{"cc utilization at load 12", noma(model.CC, model.PCNOMA, 12), metric.SlotUtilization, 0.003, fromLongRun}:          200,
		{"finite_ir loss at load 6", noma(model.FiniteIR, model.RCNOMA, 6), metric.PacketLoss, 0.1, fromLongRun}:             100,
		{"finite_ir outage at load 18", noma(model.FiniteIR, model.PCNOMA, 18), metric.AvailabilityOutage, 0.4, fromLongRun}: 50,
	})
}

// fromLongRun stands for a truth that is from another seed, asked to be ten times as sharp.
const fromLongRun = 0

func checkStudies(t *testing.T, studies map[*study]int) {
	for s, seeds := range studies {
		t.Run(s.name, func(t *testing.T) {
			t.Parallel()
			if s.truth == fromLongRun {
				rule := pointtest.Precision(s.relative/10, s.metric)
				rule.Phases = 5e7
				s.truth, _ = pointtest.Run(t, s.scenario, rule, 1).Value(s.metric)
			}
			n := float64(seeds)
			if covered := s.coverage(t, seeds); float64(covered) < 0.95*n-3*math.Sqrt(0.95*0.05*n) {
				t.Errorf("only %d of %d", covered, seeds)
			}
		})
	}
}

func TestValidateSplittingAgainstCounting(t *testing.T) {
	for _, c := range []struct {
		scenario       model.Scenario
		counted, split int64
	}{
		{oma(7), 4e8, 2e6},
		{pointtest.Scenario(model.FiniteIR, model.OMA, 7), 2e7, 1e6},
		{pointtest.Scenario(model.CC, model.PCNOMA, 18), 5e6, 2e5},
		{pointtest.Scenario(model.IR, model.RCNOMA, 18), 2e6, 2e5},
		{pointtest.Scenario(model.FiniteIR, model.PCNOMA, 18), 5e5, 1e5},
	} {
		t.Run(string(c.scenario.HARQ)+"/"+string(c.scenario.Access), func(t *testing.T) {
			t.Parallel()
			counted := pointtest.Run(t, c.scenario, sweep.Rule{Phases: c.counted}, 1)
			split := pointtest.Run(t, c.scenario, sweep.Rule{Phases: c.split, Estimator: model.Splitting}, 1)
			for _, name := range []string{metric.AvailabilityOutage, metric.DropRate, metric.PowerMW} {
				want, wantError := counted.Value(name)
				got, gotError := split.Value(name)
				t.Logf("load %g, %s: splitting %.4g ± %.2g, counting %.4g ± %.2g", c.scenario.Load, name, got, gotError, want, wantError)
				if math.Abs(got-want) > 4*math.Hypot(gotError, wantError) {
					t.Errorf("%s differs", name)
				}
			}
		})
	}
}

func TestValidateExtremeScenarios(t *testing.T) { checkRandomScenarios(t, 2, 1500) }
