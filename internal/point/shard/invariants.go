package shard

import (
	"errors"
	"math"
	"slices"

	"github.com/fivenines/fivenines/internal/point/survey"
	"github.com/fivenines/fivenines/model"
)

// Plausible says why rows are most unlikely to be this shard's, or returns nil. It is no proof either way.
func (s Spec) Plausible(rows []Row) error {
	var total Row
	for _, r := range rows {
		for _, columns := range []map[string]Column{counts, amounts} {
			for name, read := range columns {
				if x := read(&r); math.IsNaN(x) || math.IsInf(x, 0) || x < 0 && !s.mayBeNegative(name) {
					return errors.New("its sum " + name + " is negative or no number")
				}
			}
		}
		total.Sums.Add(r.Sums)
	}
	switch first := rows[0].Details; {
	case s.Task == Settling && len(first[Settling]) != 3, s.Task == Pilot && !slices.ContainsFunc(first[survey.Plan], func(x float64) bool { return x != 0 }):
		return errors.New("it lacks what the task is for")
	case s.Task != "":
		return nil
	case total.Replications != s.replications() || total.Phases <= 0 || total.Phases != s.Phases() && s.Estimator != model.Subset:
		return errors.New("it has other replications or phases than were asked for")
	case s.Estimator == model.Subset: // whose counts are weighted
		return nil
	}
	return s.plausibleCounts(total.Sums)
}

// mayBeNegative holds for control variates, and for the sums that have one in them.
func (s Spec) mayBeNegative(name string) bool {
	signed := []string{"pathloss_excess", "pathloss_excess_near", "pathloss_excess_mid", "pathloss_excess_far"}
	offset := []string{"power", "power_near", "power_mid", "power_far", "undecoded_expected"}
	return slices.Contains(signed, name) || s.Scenario.HARQ == model.FiniteIR && slices.Contains(offset, name)
}

func (s Spec) plausibleCounts(sums model.Sums) error {
	const deviations = 8
	cell := s.Scenario.Whole()
	rounds, expected := int64(s.Scenario.Rounds()), float64(cell.Load*float64(sums.Phases))
	// Some packets wait as a replication begins, and others as it ends.
	busiest := max(cell.Load, cell.BurstLoad)
	waiting := float64(float64(sums.Replications*rounds) * (busiest + float64(deviations*math.Sqrt(busiest)) + deviations))
	ended := float64(sums.Decoded+sums.Undecoded+sums.FadeDropped) + sums.Dropped
	switch {
	case sums.Arrived != sums.ArrivedNear+sums.ArrivedMid+sums.ArrivedFar:
		return errors.New("its zones' packets do not add up")
	case sums.Delay < sums.Decoded || sums.Delay > rounds*sums.Decoded || sums.BlocksUsed > int64(cell.Blocks)*sums.Phases:
		return errors.New("its delays or blocks are more than the cell allows")
	case cell.BurstStart == 0 && math.Abs(float64(sums.Arrived)-expected) > float64(deviations*math.Sqrt(expected))+waiting:
		return errors.New("its packets are not those of the load")
	case s.Estimator == model.Plain && (math.Abs(ended-float64(sums.Arrived)) > waiting || sums.Outages > float64(sums.Phases)):
		return errors.New("its packets are not all accounted for")
	case s.Estimator == model.Plain && sums.Decoded > 0 && sums.Power == 0:
		return errors.New("its packets were decoded without power")
	}
	return nil
}
