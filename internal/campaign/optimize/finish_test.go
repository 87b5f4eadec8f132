package optimize

import (
	"math"
	"testing"
)

// The candidates lie from 0.45 to 0.55, and fall by 2% from one end to the other.
func TestTheWinnerLeavesTheCandidatesOnlyForAGainThatIsSure(t *testing.T) {
	for stdError, want := range map[float64][2]float64{0.05: {0.45, 0.55}, 1e-4: {0.55, 0.95}} {
		var all []Candidate
		for i := range 21 {
			x := 0.45 + float64(i)/200
			all = append(all, Candidate{X: []float64{x}, Values: []Value{{-0.2 * x, stdError}}, Effort: 1})
		}
		track := &Track{
			Problem: &Problem{Dimensions: 1, Objectives: 1, Snap: func([]float64) {}, Exact: make([]func([]float64) float64, 1)},
			region:  region{[]float64{0.5}, []float64{0.3}}, blend: func(objectives [2]float64) float64 { return objectives[0] },
		}
		if x := track.Choose(all, 0)[0]; x < want[0] || x > want[1] || math.IsNaN(x) {
			t.Errorf("with errors of %g it lies at %g", stdError, x)
		}
	}
}
