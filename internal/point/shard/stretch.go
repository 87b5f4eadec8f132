package shard

// SecondsUpTo adds up [Spec.Seconds] from this shard to the one before the index end.
func (s Spec) SecondsUpTo(end int) float64 {
	series := NewSeries(s.Scenario, s.Method)
	from, _ := series.span(s.Index)
	to, _ := series.span(max(end, s.Index))
	return float64(to-from) * ReplicationSeconds(s.Scenario, s.Method)
}
