package search

import (
	"slices"

	"github.com/fivenines/fivenines/internal/campaign/findings"
	"github.com/fivenines/fivenines/internal/estimate"
	"github.com/fivenines/fivenines/sweep"
)

const goldenSection = 382 // thousandths

// bracket narrows the range of a find.
//
// The cost of a verdict grows without limit as a probe nears the boundary, so plain bisection
// can stall on one unlucky midpoint. Two probes therefore race at the golden sections of the
// bracket. One of them is always well clear of the boundary, and whichever is decided first narrows it.
type bracket struct {
	lattice      lattice
	below, above estimate.Verdict // expected on each side of the boundary
	verdicts     map[int64]estimate.Verdict
	lower, upper int64 // the innermost probes with the expected verdicts, or else the ends
	open         []int64
	started      int
}

// newBracket starts a search at both ends of the range.
func newBracket(f sweep.Find) *bracket {
	l := newLattice(f)
	s := &bracket{
		lattice: l, below: estimate.Fail, above: estimate.Pass,
		verdicts: map[int64]estimate.Verdict{}, lower: l.first, upper: l.last,
	}
	if f.Largest {
		s.below, s.above = s.above, s.below
	}
	s.start(l.first)
	s.start(l.last)
	return s
}

// MostProbes is the most probes that the search will start.
func (s *bracket) MostProbes() int {
	return 6 + s.stepsToNarrow(s.lattice.last-s.lattice.first, 1.4)
}

// LikelyProbes is about how many probes are yet to be started.
func (s *bracket) LikelyProbes() int {
	if len(s.open) == 0 {
		return 0
	}
	return s.stepsToNarrow(s.upper-s.lower, 1.618)
}

func (s *bracket) stepsToNarrow(width int64, factor float64) int {
	steps := 0
	for w := float64(width); w > float64(s.lattice.span); w /= factor {
		steps++
	}
	return steps
}

// ProbeConfidence returns the confidence that each probe needs for the bracket
// to have the given one: the error rate is shared among the most probes there can
// be, and rounded down to one digit. docs/statistics.md says how far that holds.
func (s *bracket) ProbeConfidence(wanted float64) float64 {
	digit, exponent := leadingDigit((1 - wanted) / float64(s.MostProbes()))
	return 1 - decimal(int64(digit), exponent)
}

// Open returns the values whose verdicts are awaited, oldest first. A value may
// leave the list without a verdict, once another has made it needless. The search
// has ended when none is left.
func (s *bracket) Open() []float64 {
	values := make([]float64, len(s.open))
	for i, k := range s.open {
		values[i] = s.lattice.value(k)
	}
	return values
}

// Record takes the final verdict of an open value.
func (s *bracket) Record(value float64, verdict estimate.Verdict) {
	at := s.open[slices.Index(s.Open(), value)]
	s.verdicts[at] = verdict
	s.open = slices.DeleteFunc(s.open, func(k int64) bool { return k == at })
	if at == s.lattice.first || at == s.lattice.last {
		if len(s.open) == 0 && s.mayHoldBoundary() {
			s.narrow()
		}
		return
	}
	switch verdict {
	case s.below:
		s.lower = at
	case s.above:
		s.upper = at
	}
	s.open = slices.DeleteFunc(s.open, func(k int64) bool { return k < s.lower || k > s.upper })
	s.narrow()
}

func (s *bracket) mayHoldBoundary() bool {
	low, high := s.verdicts[s.lower], s.verdicts[s.upper]
	return low != s.above && high != s.below && low != high
}

// narrow starts the probes that the bracket needs next.
func (s *bracket) narrow() {
	if s.upper-s.lower <= s.lattice.span {
		s.open = nil
		return
	}
	if from, to, found := s.undecidedBand(); found {
		// Probes near an undecided one are dear: start few, and stop once the
		// gaps are no wider than the band.
		if wide := max(1, s.lattice.span/2, to-from); len(s.open) == 0 {
			s.startInGap(s.lower, from, wide)
			s.startInGap(to, s.upper, wide)
		}
		return
	}
	if len(s.open) == 0 {
		s.start(s.lattice.between(s.lower, s.upper, goldenSection))
	}
	if len(s.open) == 1 {
		rival, far := s.open[0], s.upper
		if rival-s.lower > s.upper-rival {
			far = s.lower
		}
		if abs(far-rival) > 1 {
			s.start(s.lattice.between(rival, far, goldenSection))
		}
	}
}

// undecidedBand returns the outermost undecided probes within the bracket.
func (s *bracket) undecidedBand() (from, to int64, found bool) {
	from, to = s.upper, s.lower
	for k, verdict := range s.verdicts {
		if verdict == estimate.Undecided && s.lower <= k && k <= s.upper {
			from, to, found = min(from, k), max(to, k), true
		}
	}
	return from, to, found
}

func (s *bracket) startInGap(a, b, wide int64) {
	if b-a > wide {
		s.start(s.lattice.between(a, b, 500))
	}
}

func (s *bracket) start(k int64) {
	if s.started < s.MostProbes() {
		s.started++
		s.open = append(s.open, k)
	}
}

// Bracket returns the outcome, and the decided probes between which the
// boundary lies. An end that no decided probe supports is nil.
func (s *bracket) Bracket() (outcome string, lower, upper *float64) {
	low, high := s.verdicts[s.lower], s.verdicts[s.upper]
	from, to := new(s.lattice.value(s.lower)), new(s.lattice.value(s.upper))
	beyond := findings.AllFail
	if low == estimate.Pass {
		beyond = findings.AllPass
	}
	switch {
	case low == s.below && high == s.below:
		return beyond, to, nil
	case low == s.above && high == s.above:
		return beyond, nil, from
	case low == s.above && high == s.below:
		return findings.Reversed, nil, nil
	}
	if low == s.below {
		lower = from
	}
	if high == s.above {
		upper = to
	}
	switch {
	case len(s.open) > 0:
		return findings.Partial, lower, upper
	case lower != nil && upper != nil && s.upper-s.lower <= s.lattice.span:
		return findings.Found, lower, upper
	}
	return findings.Undecided, lower, upper
}
