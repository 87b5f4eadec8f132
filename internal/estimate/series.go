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
	helpers  []column       // sums of mean 0 that may explain some of the spread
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
		var helpers []column
		if _, alone := quantities[q.name]; alone { // a table has too many rows
			helpers = s.helpers
		}
		f = q.fit(&s.units, helpers)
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
	s.helpers = t.helpersFor(s)
	s.limit = t.shardsFor(s, Budget(t.scenario, t.rule))
	return s
}

func (t *Tracker) shardsFor(s *series, phases int64) int {
	return shard.NewSeries(t.scenario, s.method).ShardsFor(phases)
}

// helpersFor gives none to a counted estimate with only a budget, so that it stays the plain
// ratio of its sums. With rare alarms, the number of packets has too heavy a tail to help.
func (t *Tracker) helpersFor(s *series) (helpers []column) {
	const controls = 7 // see [model.Details]
	switch load := t.facts.Load; {
	case s.splits():
		for i := range controls {
			helpers = append(helpers, detail("controls", i))
		}
	case len(t.lines) > 0 && t.facts.AlarmRate == 0:
		helpers = append(helpers, func(r *row) float64 { return arrived(r) - float64(load*phases(r)) })
	}
	return helpers
}
