package model

import (
	"errors"
	"fmt"
	"slices"
)

// The ranges within which every scenario gives finite results.
const (
	maxUsers                    = 10000
	maxBlocks                   = 500
	minRate, maxRate            = 0.01, 8
	minBLER, maxBLER            = 1e-12, 0.5
	minFadeDrop, maxFadeDrop    = 1e-15, 0.5
	minSymbols, maxSymbols      = 10, 100000
	minDistance, maxDistance    = 0.1, 1e5
	maxPathlossExponent         = 6
	minNoiseDBm, maxNoiseDBm    = -250, 50
	maxRetransmissionsChase     = 7
	maxRetransmissionsOtherwise = 2
)

// ParameterError is one fault of a scenario.
type ParameterError struct {
	Parameter string // as users type it, such as "target_bler"
	Problem   string // completes a sentence that starts with the parameter
}

func (e *ParameterError) Error() string { return e.Parameter + " " + e.Problem }

// Validate reports every fault of the scenario, as [ParameterError] values
// joined by [errors.Join].
func (s Scenario) Validate() error {
	var f faults
	oneOf(&f, "harq", s.HARQ, CC, IR, FiniteIR)
	oneOf(&f, "access", s.Access, OMA, PCNOMA, RCNOMA)
	if f.within("users", float64(s.Users), 1, maxUsers) && !(s.Load >= 0 && s.Load <= float64(s.Users)) {
		f.add("load", "must be from 0 to users (%d), not %g: a user gets at most one packet a phase", s.Users, s.Load)
	}
	f.within("rate", s.Rate, minRate, maxRate)
	f.within("blocks", float64(s.Blocks), 1, maxBlocks)
	most := maxRetransmissionsChase
	if s.HARQ == IR || s.HARQ == FiniteIR {
		most = maxRetransmissionsOtherwise
	}
	if s.Retransmissions < 0 || s.Retransmissions > most {
		f.add("retransmissions", "must be from 0 to %d with harq = %q, not %d", most, s.HARQ, s.Retransmissions)
	}
	f.within("target_bler", s.TargetBLER, minBLER, maxBLER)
	if s.HARQ == FiniteIR {
		f.within("fade_drop", s.FadeDrop, minFadeDrop, maxFadeDrop)
		f.within("symbols", float64(s.Symbols), minSymbols, maxSymbols)
	}
	s.validatePlacement(&f)
	f.within("pathloss_exponent", s.PathlossExponent, 0, maxPathlossExponent)
	f.within("noise_dbm", s.NoiseDBm, minNoiseDBm, maxNoiseDBm)
	return errors.Join(f...)
}

func (s Scenario) validatePlacement(f *faults) {
	nearOK := f.within("min_distance", s.MinDistance, minDistance, maxDistance)
	if f.within("max_distance", s.MaxDistance, minDistance, maxDistance) && nearOK && s.MinDistance > s.MaxDistance {
		f.add("min_distance", "(%g) must not exceed max_distance (%g)", s.MinDistance, s.MaxDistance)
	}
	oneOf(f, "placement", s.Placement, Random, Even, Explicit)
	switch {
	case s.Placement != Explicit && len(s.Distances) > 0:
		f.add("distances", "cannot be combined with placement = %q", s.Placement)
	case s.Placement == Explicit && len(s.Distances) != s.Users:
		f.add("distances", "must list one distance for each of the %d users, not %d", s.Users, len(s.Distances))
	}
	for _, d := range s.Distances {
		if !f.within("distances", d, minDistance, maxDistance) {
			break
		}
	}
}

type faults []error

func (f *faults) add(parameter, format string, args ...any) {
	*f = append(*f, &ParameterError{parameter, fmt.Sprintf(format, args...)})
}

func (f *faults) within(parameter string, value, low, high float64) bool {
	ok := value >= low && value <= high
	if !ok {
		f.add(parameter, "must be from %g to %g, not %g", low, high, value)
	}
	return ok
}

func oneOf[T ~string](f *faults, parameter string, value T, choices ...T) {
	if !slices.Contains(choices, value) {
		f.add(parameter, "must be one of %q, not %q", choices, value)
	}
}
