// Package schedule decides which shards a campaign needs next. It does no I/O
// and reads no clock, and its results do not depend on the order, or the number
// of times, that shards arrive.
package schedule

import (
	"container/heap"
	"context"
	"slices"

	"github.com/fivenines/fivenines/internal/point/parameter"
	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/model"
	"github.com/fivenines/fivenines/sweep"
)

// mostAttempts is how often a shard may fail before its point is given up.
const mostAttempts = 5

// Lookup returns the rows of a shard that is already stored, or nil.
type Lookup func(shard.Spec) []shard.Row

// Scheduler is the state of one campaign.
type Scheduler struct {
	seed       uint64
	stored     Lookup
	newTracker func(model.Scenario, sweep.Rule) tracker
	groups     []*group // in the order of the results
	open       int      // groups that have not ended
	ready      jobHeap  // the jobs that could use another shard
	requests   map[key]*request
	withdrawn  []shard.Spec
	lookahead  int
	stranded   int
	failures   []Failure
	uncounted  map[key]float64 // the CPU time of the shards that have come, until they are counted
}

// key identifies a shard within a campaign.
type key struct {
	point  string
	method shard.Method
	index  int
}

func keyOf(spec shard.Spec) key { return key{parameter.ID(spec.Scenario), spec.Method, spec.Index} }

// request is a shard that was handed out and has not come back.
type request struct {
	waiting  []*job // more than one when sweeps share the point
	attempts int
}

// Failure is a point, or a search, that was given up.
type Failure struct {
	Sweep    *sweep.Sweep
	Scenario model.Scenario
	Cause    string
}

// New returns a scheduler that has already counted all that it can of the
// stored shards, unless ctx ends first.
func New(ctx context.Context, campaign *sweep.Campaign, stored Lookup) (*Scheduler, error) {
	return newScheduler(ctx, campaign, stored, newEstimateTracker), ctx.Err()
}

func newScheduler(ctx context.Context, campaign *sweep.Campaign, stored Lookup, newTracker func(model.Scenario, sweep.Rule) tracker) *Scheduler {
	s := &Scheduler{
		seed: campaign.Seed, stored: stored, newTracker: newTracker,
		requests: map[key]*request{}, lookahead: 256, uncounted: map[key]float64{},
	}
	for i := range campaign.Sweeps {
		s.addSweep(ctx, &campaign.Sweeps[i])
	}
	return s
}

// Done reports whether every point has ended.
func (s *Scheduler) Done() bool { return s.open == 0 }

// Next hands out a shard to compute, if workers with that many slots need
// another. Shards that are probably needed are queued two to a slot. A few more are
// handed out only to a slot that would be idle.
func (s *Scheduler) Next(slots int) (shard.Spec, bool) {
	window := 2*slots + 2
	s.lookahead = max(s.lookahead, 4*window)
	for len(s.ready) > 0 && len(s.requests)-s.stranded < window {
		j := s.ready[0]
		if j.speculative() && len(s.requests)-s.stranded >= slots {
			break
		}
		spec, k := s.spec(j, j.issued), j.key(j.issued)
		j.issued++
		j.effort += spec.Seconds()
		s.requeue(j)
		if r := s.requests[k]; r != nil {
			r.waiting = append(r.waiting, j)
		} else if rows := s.stored(spec); rows != nil {
			j.hold(k.index, arrival{rows: rows})
			s.advance(j.group)
		} else {
			s.requests[k] = &request{waiting: []*job{j}}
			return spec, true
		}
	}
	return shard.Spec{}, false
}

// SetStranded says how many handed-out shards no worker can take at present. Up to a
// limit, they do not keep others from being handed out.
func (s *Scheduler) SetStranded(shards int) { s.stranded = min(shards, 50_000) }

// Deliver takes the rows of a shard, which Lookup must find from now on. A shard
// that nothing waits for is ignored.
func (s *Scheduler) Deliver(spec shard.Spec, rows []shard.Row) {
	s.settle(keyOf(spec), arrival{rows: rows})
}

// Fail takes a failed attempt at a shard, and reports whether to try it again.
func (s *Scheduler) Fail(spec shard.Spec, cause string) (retry bool) {
	k := keyOf(spec)
	r := s.requests[k]
	if r == nil {
		return false
	}
	if r.attempts++; r.attempts < mostAttempts {
		return true
	}
	s.settle(k, arrival{failure: cause})
	return false
}

func (s *Scheduler) settle(k key, a arrival) {
	r := s.requests[k]
	if r == nil {
		return
	}
	delete(s.requests, k)
	for _, j := range r.waiting {
		j.hold(k.index, a)
	}
	for _, j := range r.waiting {
		s.advance(j.group)
	}
}

// TakeWithdrawn returns the handed-out shards that became needless since the
// last call, unless Next has handed them out again.
func (s *Scheduler) TakeWithdrawn() []shard.Spec {
	withdrawn := slices.DeleteFunc(s.withdrawn, func(spec shard.Spec) bool { return s.requests[keyOf(spec)] != nil })
	s.withdrawn = nil
	return withdrawn
}

// Failures returns what has been given up so far.
func (s *Scheduler) Failures() []Failure { return s.failures }

func (s *Scheduler) spec(j *job, index int) shard.Spec {
	return shard.Spec{Scenario: j.point.Scenario, Method: j.method, Seed: s.seed, Index: index, Plan: j.plan}
}

// release drops the shards that j ran ahead.
func (s *Scheduler) release(j *job) {
	for index := j.index; index < j.issued; index++ {
		r := s.requests[j.key(index)]
		if r == nil {
			continue
		}
		if r.waiting = slices.DeleteFunc(r.waiting, func(other *job) bool { return other == j }); len(r.waiting) == 0 {
			delete(s.requests, j.key(index))
			s.withdrawn = append(s.withdrawn, s.spec(j, index))
		}
	}
	j.issued, j.effort, j.held = j.index, j.seconds, nil
}

// requeue puts j where it now belongs among the ready jobs, or takes it out.
func (s *Scheduler) requeue(j *job) {
	ready := j.tracker != nil && j.issued < min(j.limit, j.index+s.lookahead) && (!j.speculative() || s.worthAGuess(j))
	switch {
	case ready && j.position < 0:
		heap.Push(&s.ready, j)
	case ready:
		heap.Fix(&s.ready, j.position)
	case j.position >= 0:
		heap.Remove(&s.ready, j.position)
	}
}

// worthAGuess reports whether the shards beyond the forecast, with the next, would waste little if none counted.
func (s *Scheduler) worthAGuess(j *job) bool {
	const mostWaste = 0.08 // of what the point has had
	return s.spec(j, j.horizon).SecondsUpTo(j.issued+1) <= mostWaste*j.seconds
}
