//go:build validate

package schedule

import (
	"context"
	"math"
	"math/rand/v2"
	"reflect"
	"time"

	"github.com/fivenines/fivenines/internal/estimate"
	"github.com/fivenines/fivenines/internal/point/parameter"
	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/model"
)

// pool has the first shards of a point and method, which were really computed and timed. It makes up
// later ones with the same mean and covariance, since a campaign of months cannot be run.
type pool struct {
	shards  []timed
	rows    []shard.Row
	total   shard.Row
	seconds float64
	random  *rand.Rand
}

type timed struct {
	rows    []shard.Row
	seconds float64
}

// laboratory gives shards, and computes that many seconds of each pool.
type laboratory struct {
	allowance float64
	pools     map[key]*pool
}

func (l *laboratory) shard(ctx context.Context, spec shard.Spec) timed {
	const leastRows = 24
	k := key{parameter.ID(spec.Scenario), spec.Method, 0}
	if l.pools[k] == nil {
		l.pools[k] = &pool{random: rand.New(rand.NewPCG(1, uint64(len(l.pools))))}
	}
	p := l.pools[k]
	if spec.Index == len(p.shards) && (p.seconds < l.allowance || len(p.rows) < leastRows) {
		began := time.Now()
		rows, err := shard.Compute(ctx, spec)
		if err != nil {
			return timed{}
		}
		p.shards, p.rows = append(p.shards, timed{rows, time.Since(began).Seconds()}), append(p.rows, rows...)
		p.seconds += p.shards[spec.Index].seconds
		for _, r := range rows {
			p.total.Add(r)
		}
	}
	if spec.Index < len(p.shards) {
		return p.shards[spec.Index]
	}
	_, measured := spec.Method.Phases(spec.Scenario)
	replications := float64(spec.Phases()) / float64(measured)
	rows := make([]shard.Row, min(spec.Rows(), 4))
	for i := range rows {
		rows[i] = p.madeUp(replications / float64(len(rows)))
	}
	return timed{rows, p.seconds * replications / float64(p.total.Replications)}
}

// madeUp is the wild bootstrap: the mean, plus a few of the pool's deviations with random signs.
func (p *pool) madeUp(replications float64) (made shard.Row) {
	const deviations = 4
	all := float64(p.total.Replications)
	parts, weights := []*shard.Row{&p.total}, []float64{replications / all}
	for range deviations {
		r := &p.rows[p.random.IntN(len(p.rows))]
		weight := p.random.NormFloat64() * math.Sqrt(replications*float64(len(p.rows))/all/deviations)
		parts, weights = append(parts, r), append(weights, weight)
		weights[0] -= weight * float64(r.Replications) / all
	}
	made.Details = model.Details{}
	for name, list := range p.total.Details {
		sums := make([]float64, len(list))
		for k, part := range parts {
			for i, x := range part.Details[name] {
				sums[i] += weights[k] * x
			}
		}
		made.Details[name] = sums
	}
	fields := reflect.ValueOf(&made.Sums).Elem()
	for i := range fields.NumField() {
		sum := 0.0
		for k, part := range parts {
			if field := reflect.ValueOf(&part.Sums).Elem().Field(i); field.CanInt() {
				sum += weights[k] * float64(field.Int())
			} else {
				sum += weights[k] * field.Float()
			}
		}
		if fields.Field(i).CanInt() {
			fields.Field(i).SetInt(int64(math.Round(sum)))
		} else {
			fields.Field(i).SetFloat(sum)
		}
	}
	return made
}

// course is what the real tracker of one point says after each shard. It is worked out once, as far as it is needed.
type course struct {
	real    *estimate.Tracker
	spec    shard.Spec
	lab     *laboratory
	steps   []step
	summary estimate.Summary
}

type step struct {
	method                shard.Method
	index, horizon, limit int
	done                  bool
}

func (c *course) step(n int) step {
	for len(c.steps) <= n {
		if len(c.steps) > 0 {
			c.spec.Plan = c.real.Plan()
			c.spec.Method, c.spec.Index = c.real.Next()
			c.real.Add(c.lab.shard(context.Background(), c.spec).rows)
		}
		s := step{done: c.real.Done()}
		if s.done {
			c.summary = c.real.Summary()
		} else {
			s.method, s.index = c.real.Next()
			s.horizon, s.limit = c.real.Horizon(), c.real.Limit()
		}
		c.steps = append(c.steps, s)
	}
	return c.steps[n]
}

// replayed is a tracker that follows a course.
type replayed struct {
	scripted
	course *course
	taken  int
}

func (r *replayed) Next() (shard.Method, int) { return r.now().method, r.now().index }
func (r *replayed) now() step                 { return r.course.step(r.taken) }
func (r *replayed) Horizon() int              { return r.now().horizon }
func (r *replayed) Limit() int                { return r.now().limit }
func (r *replayed) Done() bool                { return r.now().done }
func (r *replayed) Add([]shard.Row)           { r.taken++ }
func (r *replayed) Summary() estimate.Summary { return r.course.summary }
