package estimate

import (
	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/model"
)

// series is a point's shards under one method. No estimate takes from two.
type series struct {
	method   shard.Method
	settling model.Settling
	units    units
	blocks   *blocks // nil unless the point is compared
	shards   int
	limit    int            // the budget in shards
	fits     map[string]fit // of the units as they stand
}

func (s *series) add(rows []shard.Row) {
	for _, r := range rows {
		if s.units.add(r); s.blocks != nil {
			s.blocks.add(r)
		}
	}
	s.shards++
	clear(s.fits)
}

func (s *series) total() *shard.Row { return &s.units.total }

func (s *series) splits() bool { return s.method.Estimator == model.Splitting }

func (s *series) fitOf(q quantity) fit {
	f, known := s.fits[q.name]
	if !known {
		if s.fits == nil {
			s.fits = map[string]fit{}
		}
		f = q.fit(&s.units)
		s.fits[q.name] = f
	}
	return f
}

func (t *Tracker) newSeries(estimator model.Estimator) *series {
	s := &series{method: t.method(estimator)}
	if t.compared {
		s.blocks = &blocks{}
	}
	t.settle(s)
	s.limit = t.shardsFor(s, Budget(t.scenario, t.rule))
	return s
}

func (t *Tracker) shardsFor(s *series, phases int64) int {
	return shard.NewSeries(t.scenario, s.method).ShardsFor(phases)
}

// leastReplications is how many it takes before their spread is trusted to stop a
// point. Those of splitting are short, and uneven.
func (t *Tracker) leastReplications(s *series) int64 {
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

// leastSurveyed is how many replications a survey takes. It needs only the orders of
// magnitude of the rare events, which each replication explores by itself.
func (t *Tracker) leastSurveyed() int64 { return t.leastReplications(t.split) * 3 / 8 }

func (t *Tracker) surveyIsOver() bool {
	return t.split.total().Replications >= t.leastSurveyed() && len(t.split.units.groups) >= leastGroups
}

const leastGroups = 16

// enough reports whether a series has the replications and the groups to stop on.
func (t *Tracker) enough(s *series, growth float64) bool {
	return float64(s.total().Replications)*growth >= float64(t.leastReplications(s)) && float64(len(s.units.groups))*growth >= leastGroups
}
