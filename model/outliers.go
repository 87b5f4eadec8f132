package model

import (
	"slices"

	"github.com/fivenines/fivenines/internal/base/portable"
	"github.com/fivenines/fivenines/internal/point/formula"
)

// layoutMatters reports whether the policy may fail to make up for where a user is.
func (s Scenario) layoutMatters(a *analysis) bool {
	const ofThePlace = 1<<formula.Distance | 1<<formula.PathlossDB
	if s.ShadowingDB > 0 || s.anyClass(Scenario.limited) || s.Policy.Version > 0 || s.extended() {
		return true
	}
	p := a.program
	holdsByPlace := p[formula.Send].Reads()&ofThePlace != 0 && p[formula.Send].Over(a.cases).Low < 1
	return p[formula.PowerDBm] != nil || p[formula.Target].Reads()&ofThePlace != 0 || holdsByPlace
}

// outlying lists the classes in which a short run may miss a user who matters in every replication. Where the
// policy makes up for every place, that is only one who costs far more than the others.
func (s Scenario) outlying(layoutMatters bool) (classes []int) {
	const seldom, farMore = 1.0 / 64, 10 // a search follows about one packet a phase
	for class, c := range s.ByClass() {
		if load := c.MeanLoad(); load == 0 || c.Users == 1 || min(load, 1) >= seldom*float64(c.Users) {
			continue
		}
		dearest := c.dearestListed()
		unequal := s.FixedLayout() && (c.ShadowingDB > 0 || dearest == 0 && c.MinDistance < c.MaxDistance)
		if dearest > farMore || layoutMatters && (dearest > 1 || unequal) {
			classes = append(classes, class)
		}
	}
	return classes
}

// dearestListed is the greatest path loss of a class over the mean, or 0 if its places are not listed.
func (s Scenario) dearestListed() float64 {
	decibels := slices.Clone(s.PathlossesDB)
	for _, distance := range s.Distances {
		decibels = append(decibels, float64(s.PathlossExponent*portable.DBPerNeper*portable.Log(distance)))
	}
	if len(decibels) == 0 {
		return 0
	}
	most, total := slices.Max(decibels), 0.0
	for _, dB := range decibels {
		total += portable.FromDecibels(dB - most)
	}
	return float64(len(decibels)) / total
}
