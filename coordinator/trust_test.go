package coordinator_test

import (
	"bytes"
	"context"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/internal/point/survey"
	"github.com/fivenines/fivenines/internal/store/partial"
	"github.com/fivenines/fivenines/internal/store/verify"
	"github.com/fivenines/fivenines/internal/transport/queue"
	"github.com/fivenines/fivenines/model"
)

var trustSweep = sweepBlock("a", "grid { load = [2, 3, 4, 5] }", "budget { phases = 1e5 }") +
	sweepBlock("b", "scenario { load = 6 }", `estimator = "splitting"`, "budget { phases = 1e4 }")

// spoiling is a worker that changes its sums, under a good hash, after that many sound shards.
func spoiling(sound int64, spoil func(*shard.Row)) (handle queue.Handler, done *atomic.Int64) {
	done = new(atomic.Int64)
	return func(ctx context.Context, spec shard.Spec) ([]byte, error) {
		rows, err := shard.Compute(ctx, spec)
		if err != nil {
			return nil, err
		}
		if done.Add(1) > sound {
			for i, row := range rows {
				rows[i] = shard.Row{}
				rows[i].Add(row) // a copy, since pilots are remembered
				spoil(&rows[i])
			}
		}
		return partial.Encode(spec, rows)
	}, done
}

// slightly is within every invariant.
func slightly(r *shard.Row) {
	r.Power *= 0.5
	for _, name := range []string{shard.Settling, survey.Plan} {
		if list := r.Details[name]; list != nil {
			list[len(list)-1] *= 0.5
		}
	}
}

func slowly(ctx context.Context, spec shard.Spec) ([]byte, error) {
	time.Sleep(15 * time.Millisecond) // so that the faulty worker has its share
	return simulate(ctx, spec)
}

func TestAFaultyWorkerIsNamedAndLeavesNoTrace(t *testing.T) {
	t.Parallel()
	want := newCampaign(t, trustSweep).finish()
	for name, c := range map[string]struct {
		sound int64
		spoil func(*shard.Row)
	}{
		"zero":             {0, func(r *shard.Row) { *r = shard.Row{} }},
		"always wrong":     {0, slightly},
		"wrong after some": {6, slightly},
	} {
		t.Run(name, func(t *testing.T) {
			workers := newCluster(t)
			handle, done := spoiling(c.sound, c.spoil)
			workers.add(queue.Worker{Name: "bad\x1b", Slots: 1, ModelVersion: model.Version}, handle)
			workers.addWorker(1, slowly)
			workers.addWorker(1, slowly)
			run := newCampaign(t, trustSweep)
			if run.Connect = workers.connect; !bytes.Equal(run.finish(), want) {
				t.Error("the results are not those of a clean run")
			}
			if run.wantLog("WARNING: the worker bad_@"); strings.Contains(run.log.String(), "the worker worker") {
				t.Errorf("a sound worker was blamed:\n%s", run.log.String())
			}
			before := done.Load()
			run.edit(trustSweep + sweepBlock("c", "grid { load = [1, 1.5] }", "budget { phases = 2e4 }"))
			if run.finish(); done.Load() != before {
				t.Error("the next run used the faulty worker")
			}
			if problems := problemsIn(t, run.Dir); problems != "" {
				t.Error(problems)
			}
		})
	}
}

func problemsIn(t *testing.T, dir string) (problems string) {
	must(verify.Folder(t.Context(), dir, verify.Options{
		Workers: 1, Progress: func(float64, float64) {}, Problem: func(_ string, problem error) { problems += problem.Error() + "\n" },
	}))
	return problems
}

func TestVerifyNamesAWorkerThatNoOtherCouldCheck(t *testing.T) {
	workers := newCluster(t)
	handle, _ := spoiling(0, func(r *shard.Row) { r.Power *= 0.5 })
	workers.add(queue.Worker{Name: "alone", Slots: 1, ModelVersion: model.Version}, handle)
	c := newCampaign(t, sweepBlock("a", "grid { load = [2] }", "budget { phases = 1e4 }"))
	c.Connect = workers.connect
	if c.finish(); !strings.Contains(problemsIn(t, c.Dir), "it came from the worker alone@") {
		t.Error(problemsIn(t, c.Dir))
	}
}

func TestAnInterruptionDoesNotLetWrongSumsThrough(t *testing.T) {
	source := sweepBlock("a", "grid { load = [2, 3] }", "budget { phases = 1e5 }")
	workers := newCluster(t)
	ctx, interrupt := context.WithCancel(t.Context())
	handle, done := spoiling(0, func(r *shard.Row) { r.Power *= 0.5 })
	workers.add(queue.Worker{Name: "gone", Slots: 1, ModelVersion: model.Version}, func(ctx context.Context, spec shard.Spec) ([]byte, error) {
		if done.Load() == 6 {
			time.AfterFunc(300*time.Millisecond, interrupt)
			<-ctx.Done()
		}
		return handle(ctx, spec)
	})
	c := newCampaign(t, source)
	c.Connect = workers.connect
	if complete, _ := c.run(ctx); complete {
		t.Fatal("it was not interrupted")
	}
	if c.Connect = nil; !bytes.Equal(c.finish(), newCampaign(t, source).finish()) {
		t.Error("the results are not those of a clean run")
	}
	c.wantLog("the worker gone@", "Redoing 6 shards")
}

func TestTheCostIncludesWhatWasRunAheadOrChecked(t *testing.T) {
	workers := newCluster(t)
	for range 4 {
		workers.addWorker(1, simulate)
	}
	c := newCampaign(t, sweepBlock("a", "require { drop_rate = 1e-2 }", "budget { phases = 2e5 }", findBlock("largest", "load", "[6, 14]", 0.5)))
	c.Connect = workers.connect
	c.finish()
	if cost := c.manifest().Cost; !(cost.UnusedSeconds > 0 && cost.CheckSeconds > 0 && cost.UnusedSeconds+cost.CheckSeconds < cost.CPUSeconds) {
		t.Errorf("%+v", cost)
	}
}
