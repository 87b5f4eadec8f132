package search

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/fivenines/fivenines/internal/campaign/findings"
	"github.com/fivenines/fivenines/internal/estimate"
	"github.com/fivenines/fivenines/internal/present/results"
	"github.com/fivenines/fivenines/sweep"
)

// drive answers a search until it ends, and returns every value that it opened.
func drive(s *bracket, pick func(open []float64) float64, verdict func(float64) estimate.Verdict) (probed []float64) {
	for open := s.Open(); len(open) > 0; open = s.Open() {
		for _, x := range open {
			if !slices.Contains(probed, x) {
				probed = append(probed, x)
			}
		}
		x := pick(open)
		s.Record(x, verdict(x))
	}
	return probed
}

func oldest(open []float64) float64 { return open[0] }

// truth leaves the values within blur of the boundary undecided.
func truth(f sweep.Find, boundary, blur float64) func(float64) estimate.Verdict {
	return func(x float64) estimate.Verdict {
		switch {
		case math.Abs(x-boundary) < blur:
			return estimate.Undecided
		case (x <= boundary) == f.Largest:
			return estimate.Pass
		}
		return estimate.Fail
	}
}

var ranges = []sweep.Find{
	{Largest: true, Low: 2, High: 20, Tolerance: 0.1},
	{Largest: true, Low: 0.123, High: 7.77, Tolerance: 0.25},
	{Low: -140, High: -90.5, Tolerance: 0.03},
	{Low: -3, High: 3, Tolerance: 100},
	{Largest: true, Low: 1e-12, High: 0.5, Tolerance: 1e-9},
	{Integer: true, Low: 1, High: 100, Tolerance: 1},
	{Integer: true, Low: 3, High: 4, Tolerance: 1},
	{Integer: true, Largest: true, Low: 11, High: 9999, Tolerance: 7},
}

func TestBracketsTheBoundaryInAnyOrderOfVerdicts(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, f := range ranges {
		for range 300 {
			boundary := f.Low + random.Float64()*(f.High-f.Low)
			s := newBracket(f)
			probed := drive(s, func(open []float64) float64 { return open[random.IntN(len(open))] }, truth(f, boundary, 0))
			outcome, lower, upper := s.Bracket()
			if outcome != findings.Found || *lower > boundary || *upper <= boundary || *upper-*lower > f.Tolerance*(1+1e-6) {
				t.Fatalf("%+v, boundary %v: %s after %v", f, boundary, outcome, probed)
			}
			for _, x := range probed {
				if x < f.Low || x > f.High || f.Integer && x != math.Trunc(x) || len(strconv.FormatFloat(x, 'g', -1, 64)) > 13 {
					t.Fatalf("%+v: probed %v", f, x)
				}
			}
		}
	}
}

func TestAWideRangeIsResolvedAtItsLowEndToo(t *testing.T) {
	f := sweep.Find{Largest: true, Low: 1e-12, High: 0.1, Tolerance: 1e-3}
	for boundary := 1.1e-12; boundary < 0.1; boundary *= 1.37 {
		s := newBracket(f)
		drive(s, oldest, truth(f, boundary, 0))
		outcome, lower, upper := s.Bracket()
		if outcome != findings.Found || *lower > boundary || *upper <= boundary || *upper > 1.7**lower || *upper-*lower > 1.000001e-3 {
			t.Fatalf("boundary %v: %s, [%v, %v]", boundary, outcome, *lower, *upper)
		}
	}
}

func TestNeverWaitsForAProbeOnTheBoundary(t *testing.T) {
	f := ranges[0]
	for boundary := 2.5; boundary < 19.5; boundary += 0.025 {
		distance := func(x float64) float64 { return math.Abs(x - boundary) }
		clearest := func(open []float64) float64 {
			x := open[0]
			if last := open[len(open)-1]; distance(last) > distance(x) {
				x = last
			}
			if distance(x) < f.Tolerance/4*(1-1e-6) {
				t.Fatalf("boundary %v: only %v are open", boundary, open)
			}
			return x
		}
		s := newBracket(f)
		drive(s, clearest, truth(f, boundary, 0))
		if outcome, _, _ := s.Bracket(); outcome != findings.Found {
			t.Fatalf("boundary %v: %s", boundary, outcome)
		}
	}
}

func TestUndecidedProbesAreNeverBracketEnds(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for _, f := range ranges {
		for range 200 {
			boundary, blur := f.Low+random.Float64()*(f.High-f.Low), 8*random.Float64()*f.Tolerance
			s, verdict := newBracket(f), truth(f, boundary, blur)
			probed := drive(s, oldest, verdict)
			outcome, lower, upper := s.Bracket()
			if lower != nil && *lower > boundary-blur || upper != nil && *upper < boundary+blur {
				t.Fatalf("%+v: an end lies within %v of %v", f, blur, boundary)
			}
			if outcome != findings.Found && outcome != findings.Undecided || len(probed) > s.MostProbes() {
				t.Fatalf("%+v: %s after %v", f, outcome, probed)
			}
			if lower != nil && upper != nil && (outcome == findings.Found) != (*upper-*lower <= f.Tolerance*(1+1e-6)) {
				t.Fatalf("%+v: %s with [%v, %v]", f, outcome, *lower, *upper)
			}
		}
	}
}

func TestRangesWithoutABoundary(t *testing.T) {
	largest, smallest := ranges[0], ranges[0]
	smallest.Largest = false
	for _, c := range []struct {
		find             sweep.Find
		verdict          func(float64) estimate.Verdict
		outcome, bracket string
	}{
		{largest, truth(largest, 30, 0), findings.AllPass, "> 20"},
		{largest, truth(largest, 1, 0), findings.AllFail, "< 2"},
		{smallest, truth(smallest, 1, 0), findings.AllPass, "< 2"},
		{smallest, truth(smallest, 30, 0), findings.AllFail, "> 20"},
		{largest, truth(smallest, 10, 0), findings.Reversed, results.Bracket(findings.Boundary{})},
		{largest, truth(largest, 10, 100), findings.Undecided, results.Bracket(findings.Boundary{})},
	} {
		s := newBracket(c.find)
		probed := drive(s, oldest, c.verdict)
		outcome, lower, upper := s.Bracket()
		if bracket := results.Bracket(findings.Boundary{Lower: lower, Upper: upper}); outcome != c.outcome || bracket != c.bracket || len(probed) != 2 {
			t.Errorf("want %s, %s: got %s, %s after %v", c.outcome, c.bracket, outcome, bracket, probed)
		}
	}
}

func TestProbesShareTheErrorRate(t *testing.T) {
	for _, f := range ranges {
		s := newBracket(f)
		if total := (1 - s.ProbeConfidence(0.95)) * float64(s.MostProbes()); total > 0.05+1e-12 || total < 0.025 {
			t.Errorf("%+v: the probes' error rates add up to %v", f, total)
		}
	}
}
