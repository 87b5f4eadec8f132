package coordinator

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/fivenines/fivenines/internal/base/pulse"
	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/internal/store/folder"
	"github.com/fivenines/fivenines/internal/store/partial"
	"github.com/fivenines/fivenines/internal/transport/queue"
	"github.com/fivenines/fivenines/model"
)

// tick is how often workers are counted and progress is shown. At the start,
// eagerTick applies until a worker is seen, or a small campaign would mostly wait.
const (
	tick      = 500 * time.Millisecond
	eagerTick = 10 * time.Millisecond
)

// dispatch keeps the workers supplied and stores what they return, until every
// point has ended.
func (r *run) dispatch(ctx context.Context, tasks *queue.Campaign) error {
	timer := time.NewTimer(0)
	defer timer.Stop()
	slots, started := 0, time.Now()
	justStarted := func() bool { return slots == 0 && time.Since(started) < time.Second }
	for r.trust.unchecked = true; ; {
		if err := r.supply(tasks, slots); err != nil {
			return err
		}
		if r.scheduler.Done() {
			if r.askForChecks(tasks); r.trust.checks.Open() == 0 && !justStarted() {
				r.trust.unchecked = false
				return storageError(r.store.Settle())
			}
		}
		select {
		case <-ctx.Done():
			return context.Cause(ctx)
		case <-r.folder.Lost():
			return folder.ErrLost
		case reply, open := <-tasks.Replies():
			if !open {
				return tasks.Err()
			}
			if err := r.receive(ctx, tasks, reply); err != nil {
				return err
			}
		case <-timer.C:
			workers := tasks.Workers()
			r.observe(workers)
			r.askForChecks(tasks)
			if err := cmp.Or(r.checkOwnWorker(workers), r.settleForOlderWorkers(ctx, tasks)); err != nil {
				return err
			}
			r.setAsideStranded(tasks.Stranded())
			timer.Reset(pulse.Next(tick))
			if slots = queue.UsableSlots(workers); justStarted() {
				timer.Reset(eagerTick)
			}
		}
	}
}

// settleForOlderWorkers measures the warm-ups that no connected worker knows how to, since
// workers of an earlier release can then do the plain shards.
func (r *run) settleForOlderWorkers(ctx context.Context, tasks *queue.Campaign) error {
	for needs := range tasks.Stranded() {
		for _, spec := range tasks.Open(needs) {
			if spec.Task != shard.Settling || spec.Estimator != model.Plain {
				continue
			}
			if rows, err := shard.ComputeGuarded(ctx, spec); err == nil { // else it waits for a worker to say how it fails
				if _, err := r.store.Put(spec, rows, func() {}); err != nil {
					return storageError(err)
				}
				tasks.Withdraw(spec)
				r.scheduler.Deliver(spec, rows)
			}
		}
	}
	return nil
}

func (r *run) supply(tasks *queue.Campaign, slots int) error {
	for {
		for _, spec := range r.scheduler.TakeWithdrawn() {
			tasks.Withdraw(spec)
		}
		spec, wanted := r.scheduler.Next(slots)
		if !wanted {
			return r.storeErr
		}
		tasks.Ask(spec)
	}
}

// receive checks and stores a reply. The broker keeps it until it is durable.
func (r *run) receive(ctx context.Context, tasks *queue.Campaign, reply queue.Reply) error {
	r.manifest.Cost.CPUSeconds += reply.CPUSeconds
	if reply.Checks != "" {
		return r.receiveCheck(ctx, reply)
	}
	r.scheduler.Charge(reply.Spec, reply.CPUSeconds)
	rows, err := decode(reply)
	if err != nil {
		reply.Ack()
		if r.scheduler.Fail(reply.Spec, err.Error()) {
			r.warnOnce("retries", err.Error(), "retrying %s: %v", reply.Spec.Name().Describe(), err)
			tasks.Ask(reply.Spec)
		}
		return nil
	}
	if doubt := reply.Spec.Plausible(rows); doubt != nil {
		if err := r.arbitrate(ctx, reply.Spec, doubt.Error(), opinion{reply.Worker, rows}); err != nil {
			return err
		}
	}
	bytes, err := r.store.PutFrom(reply.Worker, reply.Spec, rows, reply.Ack)
	if err != nil {
		return storageError(err)
	}
	if cost := &r.manifest.Cost; bytes > 0 {
		if r.trust.checks.Computed(reply.Worker, reply.Spec) { // at once, so that it may fall to a worker that is yet to be checked itself
			r.askForChecks(tasks)
		}
		cost.Shards++
		cost.Bytes += int64(bytes)
		for i := range rows {
			cost.Phases += rows[i].Phases
			cost.Packets += rows[i].Arrived
		}
	}
	r.scheduler.Deliver(reply.Spec, rows)
	return nil
}

func decode(reply queue.Reply) ([]shard.Row, error) {
	if reply.Failure != "" {
		return nil, errors.New(reply.Failure)
	}
	return partial.Decode(reply.Spec, reply.Partial)
}
