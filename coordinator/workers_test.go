package coordinator_test

import (
	"bytes"
	"context"
	"errors"
	"maps"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/fivenines/fivenines/internal/estimate"
	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/internal/store/folder"
	"github.com/fivenines/fivenines/internal/store/partial"
	"github.com/fivenines/fivenines/internal/transport/queue"
	"github.com/fivenines/fivenines/model"
)

func TestAnAdaptiveCampaignIsTheSameWithAnyWorkers(t *testing.T) {
	source := sweepBlock("precise", "grid { load = [2, 6] }", "precision { decode_loss = 0.05 }") +
		sweepBlock("rare", "scenario { retransmissions = 0 }", "grid { load = [5] }",
			"precision { availability_outage = 0.5 }", "budget { phases = 1e5 }") +
		sweepBlock("rarer", "grid { load = [6] }", "precision { availability_outage = 0.5 }", "budget { phases = 1e5 }") +
		sweepBlock("search", "require { drop_rate = 1e-2 }", "budget { phases = 1e5 }",
			"find {\n largest = \"load\"\n between = [6, 14]\n tolerance = 1\n}")
	var want []byte
	for _, count := range []int{1, 2, 7} {
		workers := newCluster(t)
		for i := range count {
			workers.addWorker(1, func(ctx context.Context, spec shard.Spec) ([]byte, error) {
				if i == 1 {
					time.Sleep(150 * time.Millisecond)
				}
				return simulate(ctx, spec)
			})
		}
		c := newCampaign(t, source)
		c.Connect = workers.connect
		if got := c.finish(); want == nil {
			want = got
		} else if !bytes.Equal(got, want) {
			t.Errorf("%d workers gave other results than one", count)
		}
		if !slices.ContainsFunc(slices.Collect(maps.Keys(c.shards())), func(n shard.Name) bool { return n.Method.Estimator == model.Splitting }) {
			t.Error("no point changed its estimator")
		}
	}
}

func TestAShardThatKeepsFailingIsReportedAndTheRestFinish(t *testing.T) {
	var spoiled atomic.Bool
	workers := newCluster(t)
	workers.addWorker(2, func(ctx context.Context, spec shard.Spec) ([]byte, error) {
		if spec.Scenario.Load == 3 {
			return nil, errors.New("on \x1b[31mfire")
		}
		data, err := simulate(ctx, spec)
		if !spoiled.Swap(true) {
			data[100] ^= 1
		}
		return data, err
	})
	source := sweepBlock("a", "grid { load = [2, 3, 4] }", "budget { phases = 1e4 }")
	c := newCampaign(t, source)
	c.Connect = workers.connect
	if complete, err := c.run(t.Context()); complete || err == nil || !strings.Contains(err.Error(), "gave up on 1 point") {
		t.Fatalf("complete: %v, error: %v", complete, err)
	}
	c.wantLog(`gave up on sweep "a" at load=3`, "mfire")
	if strings.Contains(c.log.String(), "\x1b") {
		t.Error("a worker's escape code reached the log")
	}
	for _, p := range c.results().Points {
		if (p.Stop == estimate.StopFailed) != (p.Scenario.Load == 3) || p.Stop == estimate.StopPartial {
			t.Errorf("load %v stopped by %s", p.Scenario.Load, p.Stop)
		}
	}
	if c.Connect = nil; !bytes.Equal(c.finish(), newCampaign(t, source).finish()) {
		t.Error("with sound workers, the results differ from a fresh run's")
	}
}

func TestTheTimeLimitDoesNotExcuseAFailedPoint(t *testing.T) {
	t.Parallel()
	workers := newCluster(t)
	workers.addWorker(8, func(ctx context.Context, spec shard.Spec) ([]byte, error) {
		if spec.Scenario.Load == 2 {
			<-ctx.Done()
		}
		return nil, errors.New("on fire")
	})
	c := newCampaign(t, sweepBlock("a", "grid { load = [2, 3] }", "budget { phases = 1e3 }"))
	c.Connect, c.MaxTime = workers.connect, 3*time.Second
	if _, err := c.run(t.Context()); err == nil || !strings.Contains(err.Error(), "gave up on 1 point") {
		t.Errorf("got %v", err)
	}
	c.wantLog("Stopped at the time limit")
}

func TestWithoutUsableWorkersItSaysSoAndKeepsItsCampaign(t *testing.T) {
	t.Parallel()
	workers := newCluster(t)
	workers.add(queue.Worker{Name: "newer", Slots: 4, ModelVersion: model.Version + 1}, simulate)
	source := sweepBlock("a", "grid { load = [2] }", "budget { phases = 1e4 }")
	c := newCampaign(t, source)
	c.Connect = workers.connect
	var running sync.WaitGroup
	defer running.Wait()
	running.Go(func() {
		if complete, err := c.run(t.Context()); !complete || err != nil {
			t.Errorf("complete: %v, error: %v", complete, err)
		}
	})
	c.awaitLog("no usable workers")
	c.wantLog("worker newer takes no work: it has model version")

	rival := newCampaign(t, source)
	rival.Connect = workers.connect
	if _, err := rival.run(t.Context()); !errors.Is(err, queue.ErrCampaignTaken) {
		t.Errorf("a second coordinator of the campaign: %v", err)
	}
	rival.Dir = c.Dir
	if _, err := rival.run(t.Context()); !errors.Is(err, folder.ErrLocked) {
		t.Errorf("a second coordinator in the folder: %v", err)
	}
	workers.addWorker(1, simulate)
}

func TestAFailedSelfCheckIsLoud(t *testing.T) {
	workers := newCluster(t)
	workers.addWorker(1, func(ctx context.Context, spec shard.Spec) ([]byte, error) {
		rows, err := shard.Compute(ctx, spec)
		if err != nil {
			return nil, err
		}
		for i := range rows {
			rows[i].Undecoded += 20
		}
		return partial.Encode(spec, rows)
	})
	c := newCampaign(t, sweepBlock("a", "grid { load = [2] }", "budget { phases = 1e5 }"))
	c.Connect = workers.connect
	c.finish()
	c.wantLog("WARNING: " + estimate.Disagreement)
}
