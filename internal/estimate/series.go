package estimate

import (
	"math"

	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/internal/point/survey"
	"github.com/fivenines/fivenines/internal/stats"
	"github.com/fivenines/fivenines/model"
)

// series is a point's shards under one estimator. No estimate takes from two.
type series struct {
	method shard.Method
	// task is the preparation that it awaits, if any. Until then the method is not final.
	task     string
	settling model.Settling
	plan     []float64      // its pilot's
	survey   *survey.Survey // likewise, under subset simulation

	batches batches
	blocks  *blocks // nil unless the point is compared
	shards  int
	limit   int                  // the budget in shards
	helpers []shard.Column       // sums of mean 0 that may explain some of the spread
	fits    map[string]stats.Fit // of the batches as they stand
	outlook *outlook             // nil when stale
}

func (t *Tracker) newSeries(estimator model.Estimator) *series {
	s := &series{method: t.methodFor(estimator), task: shard.Settling, settling: model.Settling{Settled: true}, fits: map[string]stats.Fit{}}
	if t.compared {
		s.blocks = &blocks{}
	}
	s.helpers = t.helpersFor(s)
	if t.rough && estimator != model.Plain {
		s.method.WarmUp = usualSplittingWarmUp
	}
	if t.rough {
		s.task = ""
	} else if !shard.NeedsSettling(t.scenario) {
		t.settle(s, s.settling)
	}
	s.limit = t.shardsFor(s, Budget(t.scenario, t.rule))
	return s
}

func (s *series) next() (shard.Method, int) {
	if s.task != "" {
		return s.method.Preparation(s.task), 0
	}
	return s.method, s.shards
}

func (t *Tracker) addTo(s *series, rows []shard.Row) {
	s.outlook = nil
	switch s.task {
	case shard.Settling:
		t.settle(s, rows[0].Settling())
	case shard.Pilot:
		if s.task, s.plan = "", rows[0].Details[survey.Plan]; s.is(model.Subset) {
			s.survey = survey.Read(rows[0].Details, t.aims)
			s.method.Episodes = t.episodesFor(s)
		}
	default:
		for _, r := range rows {
			if s.batches.add(r); s.blocks != nil {
				s.blocks.add(r)
			}
		}
		s.shards++
		clear(s.fits)
		return
	}
	s.limit = t.shardsFor(s, Budget(t.scenario, t.rule))
}

func (t *Tracker) settle(s *series, settling model.Settling) {
	if t.runWarmUp > 0 {
		settling.WarmUp, _ = shard.Method{WarmUp: settling.WarmUp}.Phases(t.scenario)
		settling.WarmUp, settling.Settled = settling.WarmUp+t.runWarmUp, settling.Settled && t.runWarmUp < model.LongestWarmUp
	}
	if s.settling, s.method.WarmUp, s.task = settling, settling.WarmUp, shard.Pilot; s.is(model.Plain) {
		s.task = ""
	}
}

// episodesFor is the power of two that the pilot asks for, as far as a replication stays short
// and the budget has room for enough of them.
func (t *Tracker) episodesFor(s *series) int {
	const fewest, most = 128, 1 << 16
	longest := 1.0              // in nominal seconds
	if t.facts.AlarmShare > 0 { // which has routes of its own to fill
		longest *= 2
	}
	one := s.method
	one.Episodes = 1
	// Rounding up may double it, and the budget must still hold the replications that a rule needs.
	size := min(s.survey.Size, longest/shard.ReplicationSeconds(t.scenario, one), float64(Budget(t.scenario, t.rule)/usualReplications/2))
	_, exponent := math.Frexp(min(max(size, fewest), most) - 1)
	return 1 << exponent
}

func (s *series) total() *shard.Row { return &s.batches.total }

func (s *series) is(estimator model.Estimator) bool { return s.method.Estimator == estimator }

func (s *series) fitOf(q quantity) stats.Fit {
	f, known := s.fits[q.key]
	if !known {
		f = s.sample(q, s.batches.rows).Fit()
		s.fits[q.key] = f
	}
	return f
}

// sample reads a quantity from the series' batches, or its blocks.
func (s *series) sample(q quantity, rows []shard.Row) stats.Sample {
	read := func(column shard.Column) []float64 {
		values := make([]float64, len(rows))
		for i := range rows {
			values[i] = column(&rows[i])
		}
		return values
	}
	top := s.method.Column(q.Top...)
	if q.factors != nil {
		top = func(r *shard.Row) (total float64) {
			for i, sum := range q.Top {
				total += float64(q.factors[i] * s.method.Column(sum)(r))
			}
			return total
		}
	}
	sample := stats.Sample{Top: read(top), Bottom: read(s.method.Column(q.Bottom)), Size: read(s.method.Column(phases))}
	if q.Control.Name != "" && !s.is(model.Subset) {
		sample.Controls, sample.Trusted = append(sample.Controls, read(s.method.Column(q.Control))), 1
	}
	for i := 0; i < len(s.helpers) && q.helped; i++ {
		sample.Controls = append(sample.Controls, read(s.helpers[i]))
	}
	return sample
}

func (s *series) sum(sums ...metric.Sum) float64 { return s.method.Column(sums...)(s.total()) }

func (t *Tracker) shardsFor(s *series, phases int64) int {
	return shard.NewSeries(t.scenario, s.method).ShardsFor(phases)
}

// helpersFor gives none to a counted estimate with only a budget, so that it stays the plain
// ratio of its sums. With alarms, the number of packets can have too heavy a tail to help.
func (t *Tracker) helpersFor(s *series) (helpers []shard.Column) {
	const controls = 7 // five of the traffic and the channel, and two of the layout
	switch load := t.facts.Load; {
	case s.is(model.Splitting):
		for i := range controls {
			helpers = append(helpers, s.method.Column(metric.Sum{Name: survey.Controls, Index: i}))
		}
	case s.is(model.Plain) && len(t.lines) > 0 && t.facts.AlarmShare == 0:
		helpers = append(helpers, func(r *shard.Row) float64 { return float64(r.Arrived) - float64(load*float64(r.Phases)) })
	}
	return helpers
}
