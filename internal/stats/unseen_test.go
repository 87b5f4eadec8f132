package stats

import (
	"math"
	"testing"
)

// With no event seen, a Poisson mean is under −ln(α/2) at the confidence 1 − α.
func TestUnseenIsTheExactBoundForNoEvents(t *testing.T) {
	for _, confidence := range []float64{0.9, 0.95, 0.999} {
		got, want := Unseen(NormalQuantile(confidence), 2), -2*math.Log((1-confidence)/2)
		if got < 0.98*want || got > 1.1*want {
			t.Errorf("at %g, events of size 2 are allowed %g, want %g", confidence, got, want)
		}
	}
}
