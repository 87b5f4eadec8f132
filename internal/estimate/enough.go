package estimate

import "github.com/fivenines/fivenines/internal/point/shard"

// usualReplications is how many it takes before their spread is trusted to stop a
// point. Those of splitting are short, and uneven.
func (t *Tracker) usualReplications(s *series) int64 {
	const usual, usersToSee = 32, 2000
	switch {
	case s.splits() && t.facts.HasOutliers:
		return 8 * usual
	case s.splits():
		return 2 * usual
	case t.facts.HasOutliers:
		return max(usual, int64(usersToSee/t.facts.Users))
	}
	return usual
}

// leastReplications is as few as a quarter of that where each takes long, because it
// has many packets. Their variance is then raised: see [view.fit].
func (t *Tracker) leastReplications(s *series) int64 {
	const affordable = 0.1 // nominal seconds
	usual := t.usualReplications(s)
	if t.facts.HasOutliers || t.facts.AlarmRate > 0 {
		return usual
	}
	return min(max(int64(affordable/shard.ReplicationSeconds(t.scenario, s.method)), usual/4), usual)
}

// leastSurveyed is how many replications a survey takes. It needs only the orders of
// magnitude of the rare events, which each replication explores by itself.
func (t *Tracker) leastSurveyed() int64 { return max(t.leastReplications(t.split)*3/8, 8) }

func (t *Tracker) surveyIsOver() bool { return t.split.has(t.leastSurveyed(), 1) }

// enough reports whether a series has the replications to stop on.
func (t *Tracker) enough(s *series, growth float64) bool {
	return s.has(t.leastReplications(s), growth)
}

// has also asks for enough groups of them to show their spread.
func (s *series) has(replications int64, growth float64) bool {
	const leastGroups = 16
	return float64(s.total().Replications)*growth >= float64(replications) && float64(len(s.units.groups))*growth >= float64(min(replications, leastGroups))
}
