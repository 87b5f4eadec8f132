package estimate

// Forecast returns the index at which the point will probably stop, under the
// estimator that [Tracker.Next] names. Unlike [Tracker.Horizon] it looks as far as
// the budget. It is a mere guess until it is settled: until the estimator is final
// and there are enough replications to stop on.
func (t *Tracker) Forecast() (end int, settled bool) {
	const step = 1.2
	if t.Done() {
		return t.shards, true
	}
	settled = t.chosen && t.units.total.Replications >= leastReplications
	phases := float64(t.units.total.Phases)
	for growth := step; phases > 0 && growth*phases < float64(t.budget()); growth *= step {
		if t.ruleMet(growth) {
			return t.shardsFor(int64(growth * phases)), settled
		}
	}
	return t.limit, settled
}
