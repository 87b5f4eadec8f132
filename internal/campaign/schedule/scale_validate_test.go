//go:build validate

package schedule

import (
	"container/heap"
	"flag"
	"fmt"
	"math"
	"os"
	"testing"

	"github.com/fivenines/fivenines/internal/estimate"
	"github.com/fivenines/fivenines/internal/point/parameter"
	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/model"
	"github.com/fivenines/fivenines/sweep"
)

var oneIn = flag.Int("scale-one-in", 17, "measure one point in this many of overnight.hcl, and let it stand for the others")

// As BenchmarkReach measures them, and a slow network.
const coordinatorSeconds, roundTripSeconds = 0.0003, 0.002

// study runs the real scheduler against simulated time.
type study struct {
	campaign *sweep.Campaign
	lab      laboratory
	courses  map[string]*course
}

func newStudy(campaign *sweep.Campaign, allowance float64) *study {
	return &study{campaign, laboratory{allowance, map[key]*pool{}}, map[string]*course{}}
}

// original takes a copy of a point back to the point. Copies differ in their noise, on which no statistic depends.
func original(s model.Scenario) model.Scenario {
	s.NoiseDBm = model.Default().NoiseDBm
	return s
}

func thinned(campaign *sweep.Campaign, oneIn int) *sweep.Campaign {
	for _, sw := range campaign.Sweeps {
		for i := range sw.Points {
			p := &sw.Points[i]
			p.Scenario = original(sw.Points[i-i%oneIn].Scenario)
			p.Scenario.NoiseDBm += float64(i % oneIn)
			p.ID = parameter.ID(p.Scenario)
		}
	}
	return campaign
}

func (s *study) tracker(scenario model.Scenario, rule sweep.Rule) tracker {
	scenario = original(scenario)
	name := fmt.Sprint(parameter.ID(scenario), rule)
	if s.courses[name] == nil {
		s.courses[name] = &course{real: estimate.NewTracker(scenario, rule), spec: shard.Spec{Scenario: scenario, Seed: s.campaign.Seed}, lab: &s.lab}
	}
	return &replayed{course: s.courses[name]}
}

// seconds is what a shard takes. The first of a method is computed if no course has come that far.
func (s *study) seconds(t *testing.T, spec shard.Spec) (seconds float64, fails bool) {
	spec.Scenario = original(spec.Scenario)
	k := key{parameter.ID(spec.Scenario), spec.Method, 0}
	if s.lab.pools[k] == nil {
		first := spec
		first.Index = 0
		s.lab.shard(t.Context(), first)
	}
	p := s.lab.pools[k]
	if len(p.shards) == 0 {
		return 0, true
	} else if spec.Index < len(p.shards) {
		return p.shards[spec.Index].seconds, false
	}
	return p.seconds * float64(spec.Phases()) / float64(p.total.Phases), false
}

type simulatedTask struct {
	spec             shard.Spec
	starts, ends     float64
	fails, withdrawn bool
	place            int // among the running, or -1
}

type byEnd []*simulatedTask

func (h byEnd) Len() int           { return len(h) }
func (h byEnd) Less(a, b int) bool { return h[a].ends < h[b].ends }
func (h byEnd) Swap(a, b int)      { h[a], h[b], h[a].place, h[b].place = h[b], h[a], b, a }
func (h *byEnd) Push(x any) {
	x.(*simulatedTask).place = len(*h)
	*h = append(*h, x.(*simulatedTask))
}

func (h *byEnd) Pop() any {
	last := (*h)[len(*h)-1]
	*h, last.place = (*h)[:len(*h)-1], -1
	return last
}

type bill struct{ wall, spent, counted float64 }

func (s *study) run(t *testing.T, cores int) (b bill) {
	stored, asked := map[key]bool{}, map[key]*simulatedTask{}
	scheduler := newScheduler(t.Context(), s.campaign, func(spec shard.Spec) []shard.Row {
		if stored[keyOf(spec)] {
			return []shard.Row{{}}
		}
		return nil
	}, s.tracker)
	var waiting []*simulatedTask
	var running byEnd
	delivered := 0.0
	for {
		for wanted := true; wanted; {
			for _, spec := range scheduler.TakeWithdrawn() {
				if task := asked[keyOf(spec)]; task != nil && !task.withdrawn {
					if task.withdrawn = true; task.place >= 0 {
						heap.Remove(&running, task.place)
						b.spent += max(min(b.wall, task.ends)-task.starts, 0)
					}
				}
			}
			var spec shard.Spec
			if spec, wanted = scheduler.Next(cores); wanted {
				if task := asked[keyOf(spec)]; task == nil || task.withdrawn {
					asked[keyOf(spec)] = &simulatedTask{spec: spec, starts: b.wall + roundTripSeconds, place: -1}
					waiting = append(waiting, asked[keyOf(spec)])
				}
			}
		}
		if scheduler.Done() {
			b.counted = delivered - scheduler.Uncounted()
			return b
		}
		for ; len(waiting) > 0 && len(running) < cores; waiting = waiting[1:] {
			if task := waiting[0]; !task.withdrawn {
				seconds, fails := s.seconds(t, task.spec)
				task.starts = max(task.starts, b.wall)
				task.ends, task.fails = task.starts+seconds, fails
				heap.Push(&running, task)
			}
		}
		task := heap.Pop(&running).(*simulatedTask)
		seconds := task.ends - task.starts
		b.wall, b.spent, delivered = max(b.wall, task.ends)+coordinatorSeconds, b.spent+seconds, delivered+seconds
		delete(asked, keyOf(task.spec))
		if scheduler.Charge(task.spec, seconds); !task.fails {
			stored[keyOf(task.spec)] = true
			scheduler.Deliver(task.spec, []shard.Row{{}})
		}
		for retried := task.fails; retried; {
			retried = scheduler.Fail(task.spec, "its policy failed")
		}
	}
}

// report returns the share of each size of cluster's time that went into counted shards.
func (s *study) report(t *testing.T, sizes ...int) (useful map[int]float64) {
	useful = map[int]float64{}
	for _, cores := range sizes {
		b := s.run(t, cores)
		useful[cores] = b.counted / b.wall / float64(cores)
		t.Logf("%5d cores: %9.0f s, %4.1f%% of them useful, %4.1f%% of the CPU unused, %.3g s counted", cores, b.wall, 100*useful[cores], 100*(1-b.counted/b.spent), b.counted)
	}
	return useful
}

func sweepFile(t *testing.T, path string) *sweep.Campaign {
	source, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return load(t, string(source))
}

func TestValidateScale(t *testing.T) {
	const measured = 0.15 // seconds of each point and method
	t.Run("overnight", func(t *testing.T) {
		s := newStudy(thinned(sweepFile(t, "../../../sweeps/overnight.hcl"), *oneIn), measured)
		if useful := s.report(t, 1000, 10, 100, 10000); useful[1000] < 0.85 {
			t.Error("1,000 cores are not put to use")
		}
	})
	t.Run("one deep point", func(t *testing.T) {
		s := newStudy(load(t, "sweep \"s\" {\nprecision { power_mw = 3e-5 }\nbudget { phases = 1e15 }\n}"), measured)
		if useful := s.report(t, 1000); useful[1000] < 0.5 {
			t.Error("1,000 cores are not put to use")
		}
	})
	// These two are computed in full. make bench-cluster runs the second with real processes.
	t.Run("optimisation", func(t *testing.T) {
		newStudy(sweepFile(t, "../../../sweeps/tuning.hcl"), math.Inf(1)).report(t, 1, 10, 100, 1000, 10000)
	})
	t.Run("six outages", func(t *testing.T) {
		s := newStudy(sweepFile(t, "../../../bench/cluster/outages.hcl"), math.Inf(1))
		s.report(t, 1, 2, 24)
		if b := s.run(t, 24); b.spent > 1.5*b.counted {
			t.Error("24 cores waste a third of their work")
		}
	})
}

func TestValidateAHundredThousandPoints(t *testing.T) {
	w := newWorld(t, fixed("huge", "linspace(1, 9, 100000)", 1), map[key]bool{})
	w.runInOrder(8)
	if p := w.Progress(0); p.Ended != 100_000 || p.Shards != 100_000 || p.SecondsLeft != 0 {
		t.Errorf("%+v", p)
	}
}
