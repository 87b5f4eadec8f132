package stats

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
)

func sampleOf(batches int, draw func() float64) Sample {
	ones := slices.Repeat([]float64{1}, batches)
	s := Sample{Bottom: ones, Size: ones}
	for range batches {
		s.Top = append(s.Top, draw())
	}
	return s
}

func TestIntervalsHoldAsOftenAsTheySayAndNoMore(t *testing.T) {
	const trials = 4000
	rng := rand.New(rand.NewPCG(1, 1))
	for name, c := range map[string]struct {
		draw             func() float64
		mean, step, most float64
	}{
		"normal":      {func() float64 { return 10 + rng.NormFloat64() }, 10, 0, 0.965},
		"exponential": {rng.ExpFloat64, 1, 0, 0.985},
		"few events":  {distuv.Poisson{Lambda: 0.05, Src: rng}.Rand, 0.05, 1.0 / 64, 1},
	} {
		held := 0.0
		for range trials {
			if v := sampleOf(64, c.draw).Fit().Interval(NormalQuantile(0.95), 0, c.step); v.Lower <= c.mean && c.mean <= v.Upper {
				held += 1.0 / trials
			}
		}
		if held < 0.94 || held > c.most+1e-9 {
			t.Errorf("%s: %.3f held", name, held)
		}
	}
}

func TestNoEventsGiveTheExactPoissonBound(t *testing.T) {
	if got := sampleOf(50, func() float64 { return 0 }).Fit().Interval(NormalQuantile(0.95), 0, 1).Upper; math.Abs(got/-math.Log(0.025)-1) > 0.01 {
		t.Errorf("the bound is %g events", got)
	}
}

func TestAControlRemovesWhatItExplainsWithoutBias(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	s := sampleOf(100, rng.NormFloat64)
	s.Controls = [][]float64{slices.Clone(s.Top), sampleOf(100, rng.NormFloat64).Top}
	for i, control := range s.Top {
		s.Top[i] = 50 + 3*control + 0.1*rng.NormFloat64()
	}
	if f := s.Fit(); math.Abs(f.StdError()/0.01-1) > 0.25 || math.Abs(f.Value-50) > 3*f.StdError() {
		t.Errorf("%g ± %g, want 50 ± 0.01", f.Value, f.StdError())
	}
}

func TestAQuotientAddsRelativeErrorsInQuadrature(t *testing.T) {
	top, bottom := Interval{6, 6 / math.Exp(0.03), 6 * math.Exp(0.03), 0.09}, Interval{2, 2 / math.Exp(0.04), 2 * math.Exp(0.04), 0.04}
	for correlation, arm := range map[float64]float64{0: 0.05, 1: 0.01} {
		if v := Quotient(top, bottom, 2, correlation); v.Value != 3 || math.Abs(math.Log(v.Upper/3)-arm) > 1e-9 || math.Abs(math.Log(3/v.Lower)-arm) > 1e-9 {
			t.Errorf("at a correlation of %g: %+v", correlation, v)
		}
	}
}
