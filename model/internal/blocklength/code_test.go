package blocklength

import (
	"math"
	"testing"
)

func q(t float64) float64 { return math.Erfc(t/math.Sqrt2) / 2 }

func TestTheTailIsTheComplementaryErrorFunctions(t *testing.T) {
	for x := -10.0; x < 30; x += 0.0137 {
		if got := UpperTail(x); math.Abs(got/q(x)-1) > 1e-9 {
			t.Fatalf("Q(%g) = %g, want %g", x, got, q(x))
		}
	}
}

func TestAttemptsFollowTheNormalApproximation(t *testing.T) {
	const rate, symbols = 1.5, 80
	code, state, before := NewCode(rate, symbols), State{}, 1.0
	var mean, variance float64
	for _, sinr := range []float64{0.9, 0.5, 0.7} {
		mean, variance = mean+math.Log1p(sinr), variance+2*sinr/(symbols*(1+sinr))
		want := q((mean - rate*math.Ln2) / math.Sqrt(variance))
		next, failure := code.After(&state, sinr)
		if math.Abs(next.Undecoded/want-1) > 1e-8 || math.Abs(failure*before/want-1) > 1e-8 {
			t.Errorf("after %g: undecoded %g and failure %g, want %g and %g", sinr, next.Undecoded, failure, want, want/before)
		}
		for _, target := range []float64{0.6, 1e-3, 1e-12} {
			if _, reached := code.After(&state, code.SINRFor(&state, target)); math.Abs(reached/target-1) > 1e-7 {
				t.Errorf("the SINR for %g fails with %g", target, reached)
			}
		}
		state, before = next, want
	}
	if next, failure := code.After(&state, 0); next != state || failure != 1 {
		t.Errorf("a silent attempt gave %+v and %g", next, failure)
	}
}
