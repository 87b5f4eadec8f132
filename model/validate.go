package model

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
)

// The ranges within which every scenario gives finite results.
const (
	maxUsers                         = 10000
	maxBlocks                        = 500
	minRate, maxRate                 = 0.01, 8
	minBLER, maxBLER                 = 1e-12, 0.5
	minFadeDrop, maxFadeDrop         = 1e-15, 0.5
	minSymbols, maxSymbols           = 10, 100000
	minDistance, maxDistance         = 0.1, 1e5
	maxPathlossExponent              = 6
	minNoiseDBm, maxNoiseDBm         = -250, 50
	minPathloss1mDB, maxPathloss1mDB = -50, 200
	minPowerDBm, maxPowerDBm         = -250, 100
	maxPathlossDB                    = 300
	maxShadowingDB                   = 12
	maxLayout                        = 1e9
	maxAntennas                      = 16
	maxGrantLoss                     = 0.5
	minBurstStart, maxBurstLength    = 1e-20, 1e12
	maxPeriod                        = 1e12
	maxRetransmissionsChase          = 7
	maxRetransmissionsOtherwise      = 2
)

// ParameterError is one fault of a scenario.
type ParameterError struct {
	Parameter string // as users type it, such as "target_bler"
	Problem   string // completes a sentence that starts with the parameter
	Class     string // the name of the class that has the fault, if only some do
}

func (e *ParameterError) Error() string {
	if e.Class != "" {
		return fmt.Sprintf("in class %q, %s %s", e.Class, e.Parameter, e.Problem)
	}
	return e.Parameter + " " + e.Problem
}

// Validate reports every fault of the scenario, as [ParameterError] values
// joined by [errors.Join].
func (s Scenario) Validate() error {
	var f faults
	if len(s.Classes) > 0 {
		s.validateClasses(&f)
	} else {
		s.validateCell(&f, false)
	}
	var all []error
	for _, fault := range f {
		all = append(all, fault)
	}
	return errors.Join(all...)
}

// validateCell takes a scenario without classes, which may be that of a class.
func (s Scenario) validateCell(f *faults, ofClass bool) {
	oneOf(f, "harq", s.HARQ, CC, IR, FiniteIR)
	oneOf(f, "access", s.Access, OMA, PCNOMA, RCNOMA, GrantFree)
	s.validateTraffic(f)
	f.within("rate", s.Rate, minRate, maxRate)
	f.within("blocks", float64(s.Blocks), 1, maxBlocks)
	most := maxRetransmissionsChase
	if s.HARQ == FiniteIR || s.HARQ == IR && s.Policy.needsPaper(s.Access) {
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
	s.validatePlacement(f, ofClass)
	f.within("pathloss_exponent", s.PathlossExponent, 0, maxPathlossExponent)
	f.within("noise_dbm", s.NoiseDBm, minNoiseDBm, maxNoiseDBm)
	f.within("pathloss_1m_db", s.Pathloss1mDB, minPathloss1mDB, maxPathloss1mDB)
	if s.MaxPowerDBm != nil {
		f.within("max_power_dbm", *s.MaxPowerDBm, minPowerDBm, maxPowerDBm)
	}
	f.within("antennas", float64(cmp.Or(s.Antennas, 1)), 1, maxAntennas)
	f.within("sic_residual", s.SICResidual, 0, 1)
	f.within("grant_loss", s.GrantLoss, 0, maxGrantLoss)
	s.validateMemory(f)
	s.validateGrantFree(f)
	s.Policy.validate(s, f)
	s.validateCode(f)
	for _, e := range extensions {
		if e.uses(s) {
			e.validate(s, f)
		}
	}
}

func (s Scenario) validateTraffic(f *faults) {
	oneOf(f, "traffic", cmp.Or(s.Traffic, Bernoulli), Bernoulli, Poisson, Periodic)
	if !f.within("users", float64(s.Users), 1, maxUsers) {
		return
	}
	loadOK := func(parameter string, load float64) bool {
		if s.Traffic == Poisson {
			return f.within(parameter, load, 0, maxUsers)
		}
		ok := load >= 0 && load <= float64(s.Users)
		if !ok {
			f.add(parameter, "must be from 0 to users (%d), not %g: a user gets at most one packet a phase", s.Users, load)
		}
		return ok
	}
	if loadOK("load", s.Load) && s.Traffic == Periodic && s.Load > 0 {
		if period := float64(s.Users) / s.Load; period > maxPeriod || math.Abs(period-math.Round(period)) > 1e-9*period {
			f.add("load", "must go a whole number of times into users (%d) with traffic = \"periodic\", and %g gives a period of %.6g phases", s.Users, s.Load, period)
		}
	}
	switch {
	case s.BurstLoad == 0 && s.BurstStart == 0 && s.BurstLength == 0:
	case s.Traffic == Periodic:
		f.add("burst_load", "cannot be combined with traffic = \"periodic\"")
	case s.BurstStart == 0:
		f.add("burst_start", "must be above 0: alarms need burst_load, burst_start and burst_length together")
	case s.BurstLength == 0 || s.BurstLoad == 0:
		f.add(map[bool]string{true: "burst_load", false: "burst_length"}[s.BurstLoad == 0], "must be above 0: alarms need burst_load, burst_start and burst_length together")
	default:
		loadOK("burst_load", s.BurstLoad)
		f.within("burst_start", s.BurstStart, minBurstStart, 1)
		f.within("burst_length", s.BurstLength, 1, maxBurstLength)
	}
}

func (s Scenario) validateRange(f *faults) {
	nearOK := f.within("min_distance", s.MinDistance, minDistance, maxDistance)
	if f.within("max_distance", s.MaxDistance, minDistance, maxDistance) && nearOK && s.MinDistance > s.MaxDistance {
		f.add("min_distance", "(%g) must not exceed max_distance (%g)", s.MinDistance, s.MaxDistance)
	}
}

const nothingToDraw = "has nothing to draw: the distances are fixed and there is no shadowing"

func (s Scenario) validatePlacement(f *faults, ofClass bool) {
	s.validateRange(f)
	oneOf(f, "placement", s.Placement, Random, Even, Disc, Explicit)
	f.within("shadowing_db", s.ShadowingDB, 0, maxShadowingDB)
	if s.Layout != 0 && f.within("layout", float64(s.Layout), 1, maxLayout) && !ofClass && s.ShadowingDB == 0 && (s.Placement == Even || s.Placement == Explicit) {
		f.add("layout", nothingToDraw)
	}
	switch {
	case s.measured() && len(s.Distances) > 0:
		f.add("pathlosses_db", "cannot be combined with distances; give one of the two")
	case s.measured() && s.Placement != Explicit:
		f.add("pathlosses_db", "cannot be combined with placement = %q; leave placement out", s.Placement)
	case s.measured() && len(s.PathlossesDB) != s.Users:
		f.add("pathlosses_db", "must list one path loss for each of the %d users, not %d", s.Users, len(s.PathlossesDB))
	case s.measured():
		if at := slices.IndexFunc(s.PathlossesDB, func(dB float64) bool { return !(dB >= 0 && dB <= maxPathlossDB) }); at >= 0 {
			f.add("pathlosses_db", "must be from 0 to %d, not %g; a loss is positive, so change the sign of a path gain", maxPathlossDB, s.PathlossesDB[at])
		}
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

type faults []*ParameterError

func (f *faults) add(parameter, format string, args ...any) {
	*f = append(*f, &ParameterError{Parameter: parameter, Problem: fmt.Sprintf(format, args...)})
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
