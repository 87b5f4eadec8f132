package model

import (
	"cmp"
	"slices"

	"github.com/fivenines/fivenines/model/internal/sample"
)

// MostClasses bounds the classes of a scenario.
const MostClasses = sample.MostClasses

// Class is some of a cell's users. Start from [Scenario.NewClass]. Its fields mean what those of a
// [Scenario] do. A BurstLoad of 0 leaves the load as it is in an alarm.
type Class struct {
	Name                     string // of lower-case letters, digits and underscores
	Users                    int
	Load, BurstLoad          float64
	Traffic                  Traffic
	Rate                     float64
	Code                     *Code
	Retransmissions          int
	TargetBLER, FadeDrop     float64
	MaxPowerDBm              *float64
	SurvivalPackets          *int
	MinDistance, MaxDistance float64
	Placement                Placement
	Distances, PathlossesDB  []float64
	Repetitions              int
	ReceivedSNRDB            *float64
}

// NewClass returns a class that takes everything from the scenario.
func (s Scenario) NewClass(name string) Class {
	return Class{
		name, s.Users, s.Load, s.BurstLoad, s.Traffic, s.Rate, s.Code, s.Retransmissions, s.TargetBLER, s.FadeDrop, s.MaxPowerDBm, s.SurvivalPackets,
		s.MinDistance, s.MaxDistance, s.Placement, s.Distances, s.PathlossesDB, s.Repetitions, s.ReceivedSNRDB,
	}
}

// With returns the scenario of a cell that has only that class's users.
func (s Scenario) With(c Class) Scenario {
	s.Users, s.Load, s.BurstLoad, s.Traffic, s.Rate, s.Code = c.Users, c.Load, c.BurstLoad, c.Traffic, c.Rate, c.Code
	s.Retransmissions, s.TargetBLER, s.MaxPowerDBm, s.SurvivalPackets = c.Retransmissions, c.TargetBLER, c.MaxPowerDBm, c.SurvivalPackets
	s.MinDistance, s.MaxDistance, s.Placement, s.Distances, s.PathlossesDB = c.MinDistance, c.MaxDistance, c.Placement, c.Distances, c.PathlossesDB
	s.FadeDrop, s.Repetitions, s.ReceivedSNRDB, s.Classes = c.FadeDrop, c.Repetitions, c.ReceivedSNRDB, nil
	return s
}

// ByClass has the scenario of each class, or without classes the scenario itself. A class that
// ignores alarms has none.
func (s Scenario) ByClass() []Scenario {
	if len(s.Classes) == 0 {
		return []Scenario{s}
	}
	classes := make([]Scenario, len(s.Classes))
	for i, c := range s.Classes {
		if classes[i] = s.With(c); c.Traffic == Periodic || c.BurstLoad == 0 {
			classes[i].BurstLoad, classes[i].BurstStart, classes[i].BurstLength = 0, 0, 0
		}
	}
	return classes
}

func (s Scenario) anyClass(is func(Scenario) bool) bool { return slices.ContainsFunc(s.ByClass(), is) }

// Whole returns the same cell, with the fields that its classes stand for set to what holds for
// all of them together: the totals of users and loads, the most retransmissions, the loosest
// target and power limit, and the least regular traffic.
func (s Scenario) Whole() Scenario {
	if len(s.Classes) == 0 {
		return s
	}
	classes := s.ByClass()
	w := classes[0]
	w.Classes, w.MinDistance, w.MaxDistance, w.BurstLoad = s.Classes, s.MinDistance, s.MaxDistance, cmp.Or(w.BurstLoad, w.Load)
	for _, c := range classes[1:] {
		w.Users, w.Load, w.BurstLoad = w.Users+c.Users, w.Load+c.Load, w.BurstLoad+cmp.Or(c.BurstLoad, c.Load)
		w.BurstStart, w.BurstLength = max(w.BurstStart, c.BurstStart), max(w.BurstLength, c.BurstLength)
		w.Retransmissions, w.TargetBLER = max(w.Retransmissions, c.Retransmissions), max(w.TargetBLER, c.TargetBLER)
		if w.FadeDrop = max(w.FadeDrop, c.FadeDrop); c.MaxPowerDBm == nil || w.MaxPowerDBm != nil && *c.MaxPowerDBm > *w.MaxPowerDBm {
			w.MaxPowerDBm = c.MaxPowerDBm
		}
		if c.Traffic == Poisson || w.Traffic == Periodic {
			w.Traffic = c.Traffic
		}
	}
	if w.BurstStart == 0 {
		w.BurstLoad = 0
	}
	return w
}

// validateClasses blames a fault on a class unless all have it, since it is then the point's.
func (s Scenario) validateClasses(f *faults) {
	if len(s.Classes) > MostClasses {
		f.add("class", "can be given at most %d times, not %d", MostClasses, len(s.Classes))
		return
	}
	found := make([]faults, len(s.Classes))
	for i, c := range s.ByClass() {
		name := s.Classes[i].Name
		if !policyName().MatchString(name) || slices.ContainsFunc(s.Classes[:i], func(c Class) bool { return c.Name == name }) {
			f.add("class", "%q needs a name of its own, of lower-case letters, digits and underscores", name)
		}
		c.validateCell(&found[i], true)
	}
	for i, own := range found {
		for _, fault := range own {
			shared := !slices.ContainsFunc(found, func(other faults) bool {
				return !slices.ContainsFunc(other, func(e *ParameterError) bool { return e.Parameter == fault.Parameter && e.Problem == fault.Problem })
			})
			if !shared || len(found) == 1 {
				*f = append(*f, &ParameterError{Parameter: fault.Parameter, Problem: fault.Problem, Class: s.Classes[i].Name})
			} else if i == 0 {
				*f = append(*f, fault)
			}
		}
	}
	if w := s.Whole(); len(*f) == 0 && (w.Users > maxUsers || max(w.Load, w.BurstLoad) > maxUsers) {
		f.add("users", "and their loads must each be at most %d in all classes together", maxUsers)
	}
	if w := s.Whole(); w.BurstStart == 0 && (s.BurstStart != 0 || s.BurstLength != 0) {
		f.add("burst_start", "has no effect: no class has both a burst_load and traffic that is not periodic")
	}
	if len(*f) == 0 {
		s.validateRange(f)
		if s.Layout != 0 && s.ShadowingDB == 0 && !s.anyClass(func(c Scenario) bool { return c.Placement == Random || c.Placement == Disc }) {
			f.add("layout", nothingToDraw)
		}
	}
}
