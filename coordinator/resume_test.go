package coordinator_test

import (
	"bytes"
	"context"
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/internal/testkit/foldertest"
)

func TestAnEditRunsOnlyNewShardsAndEqualsAFreshRun(t *testing.T) {
	const small, large = "budget { phases = 2e4 }", "budget { phases = 6e4 }"
	var computed sync.Map
	workers := newCluster(t)
	workers.addWorker(2, func(ctx context.Context, spec shard.Spec) ([]byte, error) {
		computed.Store(spec.Name(), true)
		return simulate(ctx, spec)
	})
	c := newCampaign(t, sweepBlock("a", "grid { load = [2, 4] }", small))
	c.Connect = workers.connect
	earlier := c.finish()
	for _, edit := range []struct {
		name, source string
		addsWork     bool
	}{
		{"more points", sweepBlock("a", "grid { load = [2, 3, 4] }", small), true},
		{"a larger budget", sweepBlock("a", "grid { load = [2, 3, 4] }", large), true},
		{"reordered and renamed", sweepBlock("b", "grid { load = [4, 2.0, 3] }", large), false},
		{"a smaller budget", sweepBlock("b", "grid { load = [4] }", small), false},
		{"another metric", sweepBlock("b", "grid { load = [5] }", `measure = ["delay_tail"]`, small), true},
		{"without it", sweepBlock("b", "grid { load = [5] }", small), false},
		{"a precision", sweepBlock("b", "grid { load = [4] }", "precision { decode_loss = 0.2 }"), false},
		{"a tighter precision", sweepBlock("b", "grid { load = [4] }", "precision { decode_loss = 0.03 }"), true},
		{"another seed", "seed = 9\n" + sweepBlock("b", "grid { load = [4] }", small), true},
	} {
		before := c.shards()
		computed.Clear()
		c.edit(edit.source)
		got := c.finish()
		if !bytes.Equal(got, newCampaign(t, edit.source).finish()) {
			t.Errorf("%s: the results differ from a fresh run's", edit.name)
		}
		after := c.shards()
		for name, rows := range before {
			if _, again := computed.Load(name); again || !reflect.DeepEqual(after[name], rows) {
				t.Errorf("%s: %s was computed again, or lost", edit.name, name)
			}
		}
		if added := len(after) - len(before); (added > 0) != edit.addsWork || c.manifest().Cost.Shards != int64(added) {
			t.Errorf("%s: %d shards were added, at a cost of %+v", edit.name, added, c.manifest().Cost)
		}
		kept := must(filepath.Glob(filepath.Join(c.Dir, "history/*/results.parquet")))
		if !bytes.Equal(must(os.ReadFile(slices.Max(kept))), earlier) {
			t.Errorf("%s: the earlier results were not kept", edit.name)
		}
		earlier = got
	}
}

func TestLostPartialsAreNamedAndRecomputed(t *testing.T) {
	c := newCampaign(t, sweepBlock("a", "grid { load = [2] }", "budget { phases = 1e5 }"))
	want := c.finish()
	flipped := foldertest.Packs(c.Dir)[0]
	foldertest.FlipBit(t, flipped, 0.001) // in the head of the first frame

	// While they cannot be recomputed, the complete results stay.
	c.Connect, c.MaxTime = newCluster(t).connect, 300*time.Millisecond
	if _, err := c.run(t.Context()); err != nil || !bytes.Equal(must(os.ReadFile(filepath.Join(c.Dir, "results.parquet"))), want) {
		t.Errorf("complete results were replaced: %v", err)
	}
	c.wantLog(flipped + " is damaged")

	c.Connect, c.MaxTime = nil, 0
	if !bytes.Equal(c.finish(), want) || len(must(os.ReadDir(filepath.Join(c.Dir, "damaged")))) != 1 {
		t.Error("the results differ, or the damaged pack was not kept")
	}
	deleted := foldertest.Packs(c.Dir)[0]
	if os.Remove(deleted) != nil || !bytes.Equal(c.finish(), want) {
		t.Error("without a pack, the results differ")
	}
	c.wantLog(deleted + " is missing")
}

func TestCancellingWhileStoredShardsAreReadKeepsTheResults(t *testing.T) {
	c := newCampaign(t, sweepBlock("a", "grid { load = [2] }", "budget { phases = 1e12 }"))
	workers := newCluster(t)
	ctx, cancel := context.WithCancel(t.Context())
	workers.addWorker(1, func(ctx context.Context, spec shard.Spec) ([]byte, error) {
		if spec.Index >= 6 { // it is asked for only once others are stored
			cancel()
		}
		return simulate(ctx, spec)
	})
	c.Connect = workers.connect
	var shards [2]int
	for i := range shards {
		if complete, err := c.run(ctx); complete || !errors.Is(err, context.Canceled) {
			t.Fatalf("complete: %v, error: %v", complete, err)
		}
		shards[i] = c.results().Points[0].Shards
	}
	if shards[0] == 0 || shards[1] != shards[0] {
		t.Errorf("the results had %v shards", shards)
	}
}

func TestARunOutlastsFilesThatCannotBeReplaced(t *testing.T) {
	c := newCampaign(t, sweepBlock("a", "grid { load = [2] }", "budget { phases = 1e4 }"))
	obstacles := []string{filepath.Join(c.Dir, "results.csv"), filepath.Join(c.Dir, "status.json")}
	workers := newCluster(t)
	var once sync.Once
	workers.addWorker(1, func(ctx context.Context, spec shard.Spec) ([]byte, error) {
		once.Do(func() {
			for _, path := range obstacles {
				for os.Mkdir(path, 0o777) != nil {
					os.Remove(path)
				}
			}
			c.awaitLog("results.csv")
		})
		return simulate(ctx, spec)
	})
	c.Connect = workers.connect
	c.finish()
	if c.wantLog("status.json", "the run goes on", "Results and report"); c.manifest().Cost.Shards == 0 || strings.Contains(c.log.String(), "space") {
		t.Errorf("the cost is %+v:\n%s", c.manifest().Cost, c.log.String())
	}
}
