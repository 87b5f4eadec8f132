package coordinator_test

import (
	"bytes"
	"context"
	"errors"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/fivenines/fivenines/internal/point/parameter"
	"github.com/fivenines/fivenines/internal/point/shard"
)

func TestAnEditRunsOnlyNewShardsAndEqualsAFreshRun(t *testing.T) {
	const small, large = "budget { phases = 2e4 }", "budget { phases = 6e4 }"
	var computed sync.Map
	workers := newCluster(t)
	workers.addWorker(2, func(ctx context.Context, spec shard.Spec) ([]byte, error) {
		computed.Store([4]any{parameter.ID(spec.Scenario), spec.Estimator, spec.Seed, spec.Index}, spec)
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
		{"a precision", sweepBlock("b", "grid { load = [4] }", "precision { decode_loss = 0.2 }"), false},
		{"a tighter precision", sweepBlock("b", "grid { load = [4] }", "precision { decode_loss = 0.03 }"), true},
		{"another seed", "seed = 9\n" + sweepBlock("b", "grid { load = [4] }", small), true},
	} {
		before := c.partials()
		computed.Clear()
		c.edit(edit.source)
		got := c.finish()
		if !bytes.Equal(got, newCampaign(t, edit.source).finish()) {
			t.Errorf("%s: the results differ from a fresh run's", edit.name)
		}
		after := c.partials()
		for path, file := range before {
			if after[path] == nil || !os.SameFile(file, after[path]) || !file.ModTime().Equal(after[path].ModTime()) {
				t.Errorf("%s: %s was replaced or deleted", edit.name, path)
			}
		}
		for _, value := range computed.Range {
			if path := c.pathOf(value.(shard.Spec)); before[path] != nil {
				t.Errorf("%s: %s was computed again", edit.name, path)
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
	paths := slices.Sorted(maps.Keys(c.partials()))
	flipped, swapped, deleted := paths[0], paths[1], paths[len(paths)-1]
	original := must(os.ReadFile(flipped))
	damaged := slices.Clone(original)
	damaged[len(damaged)/3] ^= 4
	if err := errors.Join(os.WriteFile(flipped, damaged, 0o666), os.WriteFile(swapped, original, 0o666), os.Remove(deleted)); err != nil {
		t.Fatal(err)
	}

	// While they cannot be recomputed, the complete results stay.
	c.Connect, c.MaxTime = newCluster(t).connect, 300*time.Millisecond
	if _, err := c.run(t.Context()); err != nil || !bytes.Equal(must(os.ReadFile(filepath.Join(c.Dir, "results.parquet"))), want) {
		t.Errorf("complete results were replaced: %v", err)
	}
	c.wantLog(flipped + " is damaged")

	c.Connect, c.MaxTime = nil, 0
	if !bytes.Equal(c.finish(), want) || !bytes.Equal(must(os.ReadFile(flipped)), original) {
		t.Error("the results or the partial differ")
	}
	c.wantLog(deleted + " is missing")
	if aside := must(os.ReadDir(filepath.Join(c.Dir, "damaged"))); len(aside) != 2 {
		t.Errorf("moved aside: %v", aside)
	}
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
			os.Remove(obstacles[0])
		})
		return simulate(ctx, spec)
	})
	c.Connect = workers.connect
	c.finish()
	c.wantLog("status.json", "the run goes on")
}
