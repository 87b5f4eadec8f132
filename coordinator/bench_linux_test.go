package coordinator_test

import (
	"context"
	"os"
	"runtime"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/internal/present/report"
	"github.com/fivenines/fivenines/internal/store/folder"
	"github.com/fivenines/fivenines/internal/store/partial"
)

// Each benchmark is one whole campaign: run them with -benchtime 1x.

// BenchmarkTwoWorkers compares whole runs of one point that stops by its precision.
// It takes turns, since a shared machine's speed drifts. The busy cores tell what
// the pipeline loses from what the cores lose by running side by side.
func BenchmarkTwoWorkers(b *testing.B) {
	const turns = 6
	source := sweepBlock("one", "grid { load = [2] }", "precision { power_mw = 0.0004 }", "budget { phases = 1e10 }")
	for range b.N {
		var wall, cpu [3]float64
		for turn := range 2 * turns {
			c := newCampaign(b, source)
			c.Workers = 1 + turn%2
			wallSeconds, cpuSeconds := measure(func() { c.finish() })
			wall[c.Workers] += wallSeconds
			cpu[c.Workers] += cpuSeconds
		}
		b.ReportMetric(wall[1]/turns, "s-with-one")
		b.ReportMetric(wall[1]/wall[2], "speed-up")
		b.ReportMetric(cpu[2]/wall[2], "busy-cores")
	}
}

// BenchmarkOverhead gives the shares of a campaign's CPU time that are not
// simulation: the pipeline (broker, queue, Parquet, folder, merge) and the report.
// They fall as points run longer, since shards grow. They rise on a busy machine,
// since the Go runtime's monitor thread costs about 1% of the wall time.
func BenchmarkOverhead(b *testing.B) {
	b.Run("quickstart", func(b *testing.B) { overhead(b, string(must(os.ReadFile("../sweeps/quickstart.hcl")))) })
	b.Run("minute", func(b *testing.B) {
		overhead(b, sweepBlock("long", "grid { load = [4, 6, 8] }", "budget { phases = 1e8 }"))
	})
}

func overhead(b *testing.B, source string) {
	for range b.N {
		var simulating atomic.Int64
		workers := newCluster(b)
		workers.addWorker(runtime.GOMAXPROCS(0), func(ctx context.Context, spec shard.Spec) ([]byte, error) {
			runtime.LockOSThread()
			defer runtime.UnlockOSThread()
			before := cpuTime(syscall.RUSAGE_THREAD)
			rows, err := shard.Compute(ctx, spec)
			simulating.Add(int64(cpuTime(syscall.RUSAGE_THREAD) - before))
			if err != nil {
				return nil, err
			}
			return partial.Encode(spec, rows)
		})
		c := newCampaign(b, source)
		c.Connect = workers.connect
		_, all := measure(func() { c.finish() })
		drawn := must(report.Read(c.Dir))
		drawn.Sweeps = must(folder.LoadCampaign(c.Dir))
		_, drawing := measure(func() { must(0, report.Write(c.Dir, drawn)) })
		b.ReportMetric(all, "cpu-s")
		b.ReportMetric(100*(all-drawing-time.Duration(simulating.Load()).Seconds())/all, "pipeline-%")
		b.ReportMetric(100*drawing/all, "report-%")
	}
}

// BenchmarkTinyCampaign times two small points, from the sweep file to the report.
func BenchmarkTinyCampaign(b *testing.B) {
	for range b.N {
		newCampaign(b, "sweep \"tiny\" {\n grid { load = [2, 4] }\n budget { phases = 1e4 }\n}").finish()
	}
}

func measure(f func()) (wallSeconds, cpuSeconds float64) {
	started, before := time.Now(), cpuTime(syscall.RUSAGE_SELF)
	f()
	return time.Since(started).Seconds(), (cpuTime(syscall.RUSAGE_SELF) - before).Seconds()
}

func cpuTime(who int) time.Duration {
	var usage syscall.Rusage
	must(0, syscall.Getrusage(who, &usage))
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}
