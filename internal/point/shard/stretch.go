package shard

import (
	"slices"

	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/model"
)

// SecondsUpTo adds up [Spec.Seconds] from this shard to the one before the index end.
func (s Spec) SecondsUpTo(end int) float64 {
	series := NewSeries(s.Scenario, s.Method)
	from, _ := series.span(s.Index)
	to, _ := series.span(max(end, s.Index))
	return float64(to-from) * ReplicationSeconds(s.Scenario, s.Method)
}

// BytesUpTo is about what the same shards take on disk.
func (s Spec) BytesUpTo(end int) float64 {
	const ofTheSums, forEachUser = 280, 5 * 8 // in a row
	const ofASearch, ofThePowers = 1200, 500
	row := float64(ofTheSums)
	if s.Estimator != model.Plain {
		row += ofASearch
	}
	if details := list(s.Details); slices.Contains(details, "users") {
		row += float64(forEachUser * s.Scenario.Whole().Users)
	} else if slices.Contains(details, "powers") {
		row += ofThePowers
	}
	row += float64(8 * len(metric.ClassSums) * len(s.Scenario.Classes))
	last := s
	last.Index = max(end-1, 0)
	return row * float64(last.Rows()) * float64(max(end-s.Index, 0))
}
