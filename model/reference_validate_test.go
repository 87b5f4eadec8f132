//go:build validate

package model_test

import (
	"testing"

	"github.com/fivenines/fivenines/internal/testkit/pointtest"
	"github.com/fivenines/fivenines/model"
	"github.com/fivenines/fivenines/sweep"
)

func TestValidateEveryReferenceRow(t *testing.T) {
	for _, row := range referenceRows(t) {
		t.Run(row.String(), func(t *testing.T) {
			t.Parallel()
			// At least as long as the reference run, up to some seconds of CPU.
			rule := sweep.Rule{Phases: min(max(row.phases, 1e5), 2e7)}
			if row.phases > 1e8 { // it needed that many to see its outages
				rule = sweep.Rule{Phases: 3e6, Estimator: model.Splitting}
			}
			row.compare(t, pointtest.Run(t, row.scenario, rule, 1))
		})
	}
}

func TestValidateMarkovChain(t *testing.T) {
	for load, phases := range map[float64]int64{6: 1e8, 8: 2e7, 10: 5e6} {
		compareWithChain(t, load, sweep.Rule{Phases: phases})
	}
	for _, load := range []float64{2, 3, 4, 5, 6, 8, 10} {
		compareWithChain(t, load, sweep.Rule{Phases: 2e6, Estimator: model.Splitting})
	}
}

func TestValidateRealCellAgainstItsReference(t *testing.T) {
	compareCellRows(t, 5)
	compareCellPoints(t, 0.03, 1)
}
