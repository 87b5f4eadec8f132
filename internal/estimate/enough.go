package estimate

import (
	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/model"
)

// usualReplications is how many it takes before their spread is trusted to stop a point.
const usualReplications = 32

// usualReplications is twice that under splitting, whose replications are short and uneven.
func (s *series) usualReplications() int64 {
	if s.is(model.Splitting) {
		return 2 * usualReplications
	}
	return usualReplications
}

// leastReplications is as few as a quarter of that where each takes long, because it
// has many packets. Their variance is then raised: see [view.fit].
func (t *Tracker) leastReplications(s *series) int64 {
	const affordable = 0.1 // nominal seconds
	usual := s.usualReplications()
	if s.is(model.Subset) || t.facts.LayoutMatters || t.facts.AlarmShare > 0 {
		return usual
	}
	return min(max(int64(affordable/shard.ReplicationSeconds(t.scenario, s.method)), usual/4), usual)
}

// leastSurveyed is how many replications a survey takes. It needs only the orders of
// magnitude of the rare events, which each replication explores by itself.
func (t *Tracker) leastSurveyed(s *series) int64 { return max(t.leastReplications(s)*3/8, 8) }

func (t *Tracker) surveyIsOver(s *series) bool {
	return s.task == "" && (s.has(t.leastSurveyed(s), 1) || s.shards >= s.limit)
}

// enough reports whether a series has the replications to stop on.
func (t *Tracker) enough(s *series, growth float64) bool {
	return s.has(t.leastReplications(s), growth)
}

// has also asks for enough batches of them to show their spread.
func (s *series) has(replications int64, growth float64) bool {
	const leastBatches = 16
	return float64(s.total().Replications)*growth >= float64(replications) && float64(len(s.batches.rows))*growth >= float64(min(replications, leastBatches))
}
