package estimate

import (
	"slices"

	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/sweep"
)

// Influence returns a function that gives the share by which some of the counted
// replications move a metric's estimate. Over all of them it adds up to 0, and
// the squares of disjoint groups add up to the relative variance. It is nil for a
// metric that has no value, or is not a ratio of sums.
func (t *Tracker) Influence(name string) func(*shard.Row) float64 {
	if base, derived := derivedFrom[name]; derived && name != metric.PacketLoss {
		name = base
	}
	r, known := ratios[name]
	if name == metric.PacketLoss {
		r, known = ratio{top: func(s *sums) float64 { return s.UndecodedExpected + s.FadeDroppedExpected + s.Dropped }, bottom: arrived}, true
	}
	if !known || t.undefined(name) != "" || r.top(&t.units.total) <= 0 {
		return nil
	}
	f, total := r.fit(&t.units), t.units.total
	return func(row *shard.Row) float64 {
		share := r.bottom(&row.Sums) / f.bottom
		residual := r.top(&row.Sums) - float64(share*r.top(&total))
		if f.controlled {
			residual -= float64(f.slope * (r.control(&row.Sums) - float64(share*r.control(&total))))
		}
		return residual / (f.value * f.bottom)
	}
}

// Sharpen asks for a relative precision of a metric on top of the rule, and lets
// a point that has stopped go on if it falls short and has budget left.
func (t *Tracker) Sharpen(name string, relative float64) {
	t.rule.Precision = append(slices.Clone(t.rule.Precision), sweep.Precision{Metric: name, Relative: relative})
	t.horizon = 0
	if t.Done() && t.shards < t.limit && !t.ruleMet(1) {
		t.stop = ""
	}
}
