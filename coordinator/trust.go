package coordinator

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"

	"github.com/fivenines/fivenines/internal/campaign/spotcheck"
	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/internal/point/survey"
	"github.com/fivenines/fivenines/internal/present/results"
	"github.com/fivenines/fivenines/internal/store/columns"
	"github.com/fivenines/fivenines/internal/transport/queue"
)

// errFaultyWorker makes a run start over from the folder, without that worker and its shards.
var errFaultyWorker = errors.New("a worker returned wrong sums")

// trust is what a run knows of whether its workers compute rightly.
type trust struct {
	checks    spotcheck.Checks
	barred    []string
	concluded bool // the workers' last shards have been chosen for checks
	unchecked bool // some checks are yet to be made or given up
}

// purge removes the shards of the workers that were found faulty, in this run or an earlier one.
func (r *run) purge() error {
	standing, err := r.store.Purge()
	if standing.Discarded > 0 {
		r.manifest.Partial = true
		r.say("Redoing %s that came from a faulty worker, or followed its plan.", results.Count(standing.Discarded, "shard"))
	}
	r.trust = trust{barred: standing.Faulty}
	for worker, name := range standing.Latest {
		if spec, err := name.Spec(); err == nil && spec.Computable() == nil {
			spec.Plan = r.storedPlan(spec)
			r.trust.checks.Inherit(worker, spec)
			r.trust.unchecked = true
		}
	}
	return storageError(err)
}

// storedPlan is what a shard was computed with. A new pilot would blame its worker for the fault of the old one's.
func (r *run) storedPlan(spec shard.Spec) []float64 {
	if spec.Task != "" {
		return nil
	}
	spec.Method, spec.Index = spec.Preparation(shard.Pilot), 0
	if pilot := r.store.LoadExactly(spec); pilot != nil {
		return pilot[0].Details[survey.Plan]
	}
	return nil
}

func (r *run) askForChecks(tasks *queue.Campaign) {
	if r.scheduler.Done() && !r.trust.concluded {
		r.trust.checks.Conclude()
		r.trust.concluded = true
	}
	if r.trust.checks.Open()+r.trust.checks.Due() == 0 {
		return
	}
	ask, withdraw := r.trust.checks.Next(tasks.Checkers())
	for _, check := range withdraw {
		tasks.WithdrawCheck(check.Spec, check.Worker)
	}
	for _, check := range ask {
		tasks.Check(check.Spec, check.Worker)
	}
}

// opinion is one worker's sums for a shard.
type opinion struct {
	worker string
	rows   []shard.Row
}

func sameBits(a, b []shard.Row) bool {
	return reflect.DeepEqual(columns.FromRows(a), columns.FromRows(b))
}

// receiveCheck compares a second opinion with the stored shard. One that failed says nothing.
func (r *run) receiveCheck(ctx context.Context, reply queue.Reply) error {
	defer reply.Ack()
	r.manifest.Cost.CheckSeconds += reply.CPUSeconds
	rows, err := decode(reply)
	stored := r.store.LoadExactly(reply.Spec)
	agreed := err == nil && stored != nil && sameBits(rows, stored)
	if r.trust.checks.Answered(reply.Spec, reply.Worker, reply.CPUSeconds, agreed); agreed || err != nil || stored == nil {
		return nil
	}
	return r.arbitrate(ctx, reply.Spec, "another worker got other sums", opinion{reply.Checks, stored}, opinion{reply.Worker, rows})
}

// arbitrate computes a disputed shard here, so that no two faulty workers can outvote a sound one.
func (r *run) arbitrate(ctx context.Context, spec shard.Spec, why string, opinions ...opinion) (verdict error) {
	truth, err := shard.ComputeGuarded(ctx, spec)
	if ctx.Err() != nil {
		return context.Cause(ctx)
	} else if err != nil {
		return fmt.Errorf("%s is in doubt, since %s, and cannot be computed here: %w", spec.Name().Describe(), why, err)
	}
	for _, o := range opinions {
		if sameBits(o.rows, truth) {
			continue
		}
		who := "the worker " + o.worker
		if o.worker == queue.Unsigned {
			who = "a worker of an older release, which cannot be told from the others of those releases,"
		}
		r.say("WARNING: %s returned wrong sums for %s: %s. It gets no more work. Check that machine's memory.", who, spec.Name().Describe(), why)
		if err := r.store.Convict(o.worker); err != nil {
			return storageError(err)
		}
		verdict = errFaultyWorker
	}
	return verdict
}

// checkOwnWorker ends a run whose own machine is the faulty one, since it can judge no other.
func (r *run) checkOwnWorker(workers []queue.Worker) error {
	if slices.ContainsFunc(workers, func(w queue.Worker) bool {
		return w.Name == r.localName && slices.Contains(r.trust.barred, w.Signature)
	}) {
		return errors.New("this machine gave two answers for one shard; check its memory, and that no policy in Go keeps state or has random numbers of its own")
	}
	return nil
}
