package model

import (
	"math"

	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/internal/point/survey"
	"github.com/fivenines/fivenines/model/internal/measure"
)

// counts are the sums that are whole numbers, by the names of their columns.
func (s *Sums) counts() [9]column[int64] {
	return [...]column[int64]{
		{"arrived", &s.Arrived}, {"arrived_near", &s.ArrivedNear}, {"arrived_mid", &s.ArrivedMid}, {"arrived_far", &s.ArrivedFar},
		{"decoded", &s.Decoded}, {"undecoded", &s.Undecoded}, {"fade_dropped", &s.FadeDropped}, {"blocks_used", &s.BlocksUsed}, {"delay", &s.Delay},
	}
}

// amounts are those that rare events can dominate.
func (s *Sums) amounts() [8]column[float64] {
	return [...]column[float64]{
		{"undecoded_expected", &s.UndecodedExpected}, {"fade_dropped_expected", &s.FadeDroppedExpected}, {"outages", &s.Outages}, {"dropped", &s.Dropped},
		{"power", &s.Power}, {"power_near", &s.PowerNear}, {"power_mid", &s.PowerMid}, {"power_far", &s.PowerFar},
	}
}

func (s *Sums) controls() [4]column[float64] {
	return [...]column[float64]{
		{"pathloss_excess", &s.PathlossExcess}, {"pathloss_excess_near", &s.PathlossExcessNear},
		{"pathloss_excess_mid", &s.PathlossExcessMid}, {"pathloss_excess_far", &s.PathlossExcessFar},
	}
}

type column[T int64 | float64] struct {
	name string
	sum  *T
}

var readers = func() map[string]measure.Reader {
	byName, s := map[string]measure.Reader{}, new(Sums)
	for _, c := range s.counts() {
		byName[c.name] = measure.Read(metric.Sum{Name: c.name})
	}
	amounts, controls := s.amounts(), s.controls()
	for _, c := range append(amounts[:], controls[:]...) {
		byName[c.name] = measure.Read(metric.Sum{Name: c.name})
	}
	return byName
}()

// countsOf returns those sums of one replication that come from its ordinary trajectory.
func countsOf(own *measure.Tally) Sums {
	s := Sums{Replications: 1}
	for _, c := range s.counts() {
		*c.sum = int64(math.Round(readers[c.name](own)))
	}
	for _, c := range s.controls() {
		*c.sum = readers[c.name](own)
	}
	return s
}

// setAmounts gives it the rest.
func (s *Sums) setAmounts(weighted *measure.Tally, phases int64) {
	s.Phases = phases
	for _, c := range s.amounts() {
		*c.sum = readers[c.name](weighted)
	}
}

// addWeightedCounts keeps the fractions that the columns of whole numbers lose.
func addWeightedCounts(d *Details, t *measure.Tally) {
	for _, c := range new(Sums).counts() {
		d.add(survey.Weighted+c.name, readers[c.name](t))
	}
}
