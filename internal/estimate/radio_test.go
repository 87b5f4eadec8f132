package estimate_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/fivenines/fivenines/internal/estimate"
	"github.com/fivenines/fivenines/internal/testkit/pointtest"
	"github.com/fivenines/fivenines/model"
	"github.com/fivenines/fivenines/sweep"
)

// checkSimulated holds a row against a run of that share of its phases. The tolerance is 1%, or four
// standard errors of the difference.
func checkSimulated(t *testing.T, row pointtest.RadioRow, share float64) {
	row.Cell.Scenario["placement"] = "even"
	rule := sweep.Rule{Measure: row.Rule(1).Measure, Phases: int64(max(share*row.Phases, 8000)), Estimator: model.Plain}
	got := pointtest.Run(t, pointtest.Load(t, row.Cell.Source()).Points[0].Scenario, rule, 1)
	for name, want := range row.Values {
		value, stdError := got.Value(name)
		if deviations := (value - want[0]) / math.Hypot(stdError, want[1]); math.Abs(deviations) > 4 && math.Abs(value/want[0]-1) > 0.01 {
			t.Errorf("%s is %.5g, %.1f standard errors from %.5g, at %v", name, value, deviations, want[0], row.Cell)
		}
		if e := got.Of(name); strings.HasPrefix(e.Warning, estimate.Disagreement) {
			t.Errorf("%s: %s", name, e.Warning)
		}
	}
}

func TestAFactorysRadioAgreesWithAnotherSimulator(t *testing.T) { checkAllSimulated(t, 0.05) }

func checkAllSimulated(t *testing.T, share float64) {
	for i, row := range pointtest.RadioRows(t, "radio_simulated.json") {
		t.Run(fmt.Sprint(i), func(t *testing.T) {
			t.Parallel()
			checkSimulated(t, row, share)
		})
	}
}
