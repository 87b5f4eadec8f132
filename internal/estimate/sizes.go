package estimate

import (
	"fmt"
	"slices"

	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/internal/point/survey"
	"github.com/fivenines/fivenines/internal/stats"
)

// Splitting sorts the phases by how much they add to an aim. That shows which sizes counting has
// missed, and against the pilot of subset simulation, which sizes it has missed itself.

// surveysSizes reports whether splitting's survey has sorted the events of a quantity by size.
func (v view) surveysSizes(aim metric.Metric, q quantity) bool {
	return !metric.IsTable(aim.Name) && aim.Has(q.Causes...)
}

// missedByCounting is what a survey by splitting found that counting may not have met, and the
// variance that it should have from those that it did.
func (v view) missedByCounting(q quantity) (missed, variance float64) {
	const rarePhases, leastBurst = 0.01, 3
	aim, _ := v.covering(q)
	found, bottom := v.split.total(), v.sum(q.Bottom)*v.growth
	burst := max(v.burst(), leastBurst)
	for class := range slices.Chunk(found.Details[survey.Sizes+aim.Name], 2) {
		if len(class) < 2 || class[0] <= 0 {
			continue
		}
		rate, size := class[0]/float64(found.Phases), class[1]/class[0]/bottom
		expected := float64(rate * v.phases())
		missed += float64(size * min(surveyError*expected, stats.Unseen(v.z, burst)))
		if expected > 1 && rate < rarePhases {
			variance += float64(expected * size * size)
		}
	}
	return missed, variance
}

// missedBySplitting is what the pilot of subset simulation found in phases of a size that splitting has
// hardly met. Splitting follows one kind of bad luck at a time, and a policy can turn on two at once.
func (v view) missedBySplitting(q quantity) float64 {
	const fewest = 5
	aim, _ := v.covering(q)
	if v.subsetSurvey() == nil || v.split == nil || !v.surveysSizes(aim, q) {
		return 0
	}
	found, split := v.subsetSurvey().Aims[aim.Name], v.view(v.split, 1)
	if v.series == v.split {
		split = v
	}
	size := found.Mean
	for _, share := range found.Larger {
		if met := split.phasesFrom(aim, size/2); met.Events() < fewest {
			perPhase := max(float64(surveyError*share*found.Mean)-met.Value, 0)
			return perPhase * float64(v.total().Phases) / v.sum(q.Bottom)
		}
		size *= 4
	}
	return 0
}

// phasesFrom is what the phases of at least about that size add to an aim, in the mean of all phases.
func (v view) phasesFrom(aim metric.Metric, size float64) stats.Fit {
	list := survey.Sizes + aim.Name
	large, sizes := quantity{Ratio: metric.Ratio{Bottom: phases}}, v.total().Details[list]
	for at := 1; at < len(sizes); at += 2 {
		if sizes[at-1] > 0 && sizes[at] >= size*sizes[at-1] {
			large.Top = append(large.Top, metric.Sum{Name: list, Index: at})
		}
	}
	if large.Top == nil {
		return stats.Fit{}
	}
	large.key = fmt.Sprint(list, large.Top[0].Index)
	return v.fit(large)
}
