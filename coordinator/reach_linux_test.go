package coordinator_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"syscall"
	"testing"

	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/internal/store/folder"
	"github.com/fivenines/fivenines/internal/store/pack"
	"github.com/fivenines/fivenines/internal/store/partial"
	"github.com/fivenines/fivenines/internal/testkit/brokertest"
	"github.com/fivenines/fivenines/internal/testkit/foldertest"
	"github.com/fivenines/fivenines/internal/transport/queue"
	"github.com/fivenines/fivenines/model"
	"github.com/fivenines/fivenines/sweep"
)

// These benchmarks run the real binary as coordinator and broker, so that each has
// its own CPU time and memory. Run them with -benchtime 1x.

func builtBinary(b *testing.B) string {
	path := filepath.Join(b.TempDir(), "fivenines")
	if output, err := exec.Command("go", "build", "-o", path, "../cmd/fivenines").CombinedOutput(); err != nil {
		b.Fatalf("%v\n%s", err, output)
	}
	return path
}

// trivialCampaign's points differ only in noise, so their shards are of one size.
func trivialCampaign(b *testing.B, points, shardsEach int) (c *campaign, canned []shard.Row) {
	spec := shard.Spec{Scenario: model.Default(), Method: shard.Method{Estimator: model.Plain}}
	canned = must(shard.Compute(b.Context(), spec))
	var phases int64
	for ; spec.Index < shardsEach; spec.Index++ {
		phases += spec.Phases()
	}
	return newCampaign(b, fmt.Sprintf("sweep \"trivial\" {\n grid { noise_dbm = linspace(-130, -100, %d) }\n budget { phases = %d }\n%s}", points, phases, onePlot)), canned
}

func (c *campaign) runBinary(b *testing.B, binary string, flags ...string) (wall, cpu float64) {
	run := exec.Command(binary, append([]string{"run", c.File, "--out", c.Dir}, flags...)...)
	wall, _ = measure(func() {
		if output, err := run.CombinedOutput(); err != nil {
			b.Fatalf("%v\n%s", err, output)
		}
	})
	usage, _ := run.ProcessState.SysUsage().(*syscall.Rusage)
	b.ReportMetric(float64(usage.Maxrss)/1000, "peak-MB")
	b.ReportMetric(float64(len(foldertest.Packs(c.Dir))), "packs")
	return wall, (run.ProcessState.UserTime() + run.ProcessState.SystemTime()).Seconds()
}

// BenchmarkReach feeds one coordinator over loopback from 1,000 connections, whose
// workers simulate nothing.
func BenchmarkReach(b *testing.B) {
	const connections = 1000
	binary, address := builtBinary(b), brokertest.FreeAddress(b)
	server := exec.CommandContext(b.Context(), binary, "broker", "--listen", address, "--store", b.TempDir())
	must(0, server.Start())
	c, canned := trivialCampaign(b, 100, 1000)
	var serving sync.WaitGroup
	ctx, stop := context.WithCancel(b.Context())
	for range connections {
		conn := must(queue.Connect(ctx, queue.Options{URL: address}))
		serving.Go(func() {
			defer conn.Close()
			must(0, conn.Serve(ctx, queue.Worker{Slots: 1, ModelVersion: model.Version}, func(_ context.Context, spec shard.Spec) ([]byte, error) {
				return partial.Encode(spec, canned[:spec.Rows()])
			}))
		})
	}
	var wall, coordinating float64
	_, working := measure(func() { wall, coordinating = c.runBinary(b, binary, "--nats", address, "--max-time", "40s") })
	stop()
	serving.Wait()
	must(0, errors.Join(server.Process.Signal(os.Interrupt), server.Wait()))
	shards := float64(c.manifest().Cost.Shards)
	b.ReportMetric(shards/wall, "shards/s")
	b.ReportMetric(1e6*coordinating/shards, "coordinator-µs/shard")
	b.ReportMetric(1e6*(server.ProcessState.UserTime()+server.ProcessState.SystemTime()).Seconds()/shards, "broker-µs/shard")
	b.ReportMetric(1e6*working/shards, "workers-µs/shard")
}

// BenchmarkResume times a run whose shards are all stored.
func BenchmarkResume(b *testing.B) {
	binary := builtBinary(b)
	for _, size := range [][2]int{{100, 1000}, {1000, 1000}, {20_000, 1}} {
		b.Run(fmt.Sprintf("points=%d/shards=%d", size[0], size[0]*size[1]), func(b *testing.B) {
			c, canned := trivialCampaign(b, size[0], size[1])
			must(0, must(folder.Open(c.Dir)).Close())
			store := must(pack.Open(b.Context(), filepath.Join(c.Dir, "partials"), pack.Options{Unpacked: func(err error) { b.Fatal(err) }}))
			points := must(sweep.Load(c.File, must(sweep.Read(c.File)), sweep.Options{})).Sweeps[0].Points
			for index := range size[1] { // in the order of a run, which serves all points alike
				for _, p := range points {
					spec := shard.Spec{Scenario: p.Scenario, Method: shard.Method{Estimator: model.Plain}, Seed: 1, Index: index}
					store.Load(spec.Name(), spec.Rows())
					must(store.Put(pack.Shard{Name: spec.Name(), Rows: canned[:spec.Rows()]}, func() {}))
				}
			}
			must(0, store.Close())
			wall, _ := c.runBinary(b, binary)
			if b.ReportMetric(wall, "s"); c.manifest().Cost.Shards > 0 {
				b.Fatal("shards were computed")
			}
		})
	}
}
