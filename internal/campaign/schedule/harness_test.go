package schedule

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fivenines/fivenines/internal/estimate"
	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/model"
	"github.com/fivenines/fivenines/sweep"
)

// scripted is a tracker whose every move follows from its point's load. Its
// summary has a checksum of the rows, in the order in which they came.
type scripted struct {
	method        shard.Method
	index         int
	switchAt      int
	needed, limit int
	verdict       estimate.Verdict
	summary       estimate.Summary
}

// boundary is the load up to which a scripted requirement passes.
const boundary = 7.5

func newScripted(s model.Scenario, rule sweep.Rule) tracker {
	t := &scripted{method: shard.Method{Estimator: model.Plain}, needed: int(rule.Phases), limit: int(rule.Phases)}
	t.summary = estimate.Summary{Stop: estimate.StopPartial, Confidence: rule.Confidence}
	if len(rule.Precision) > 0 {
		t.needed = int(s.Load)
	}
	if len(rule.Precision) > 0 && int(s.Load)%2 == 1 {
		t.switchAt = 2
	}
	if distance := s.Load - boundary; len(rule.Require) > 0 {
		t.needed, t.verdict = int(min(1+1/max(distance, -distance), 1e9)), estimate.Fail
		if distance < 0 {
			t.verdict = estimate.Pass
		}
	}
	return t
}

func (t *scripted) Next() (shard.Method, int) { return t.method, t.index }
func (t *scripted) Plan() []float64           { return nil }
func (t *scripted) Limit() int                { return t.limit }
func (t *scripted) Done() bool                { return t.summary.Stop != estimate.StopPartial }
func (t *scripted) Summary() estimate.Summary { return t.summary }

func (t *scripted) PrepareComparison()         {}
func (t *scripted) Profile() *estimate.Profile { return nil }

func (t *scripted) Horizon() int {
	if t.needed == t.limit {
		return t.limit
	}
	return min(t.index+2, t.limit)
}

func (t *scripted) Add(rows []shard.Row) {
	t.index++
	t.summary.Shards++
	t.summary.Packets = 31*t.summary.Packets + rows[0].Arrived
	switch {
	case t.index == t.switchAt:
		t.method, t.index, t.switchAt = shard.Method{Estimator: model.Splitting}, 0, 0
	case t.index >= t.needed:
		t.summary.Stop, t.summary.Verdict = estimate.StopPrecision, t.verdict
	case t.index >= t.limit:
		t.summary.Stop, t.summary.Verdict = estimate.StopBudget, estimate.Undecided
	}
}

func rowsOf(spec shard.Spec) []shard.Row {
	return []shard.Row{{Sums: model.Sums{Arrived: int64(1000*spec.Scenario.Load) + int64(7*spec.Index+len(spec.Estimator))}}}
}

// world is the folder and the workers of a scheduler.
type world struct {
	*Scheduler
	t       *testing.T
	disk    map[key]bool
	running []shard.Spec
	asked   map[key]int
}

func load(t *testing.T, source string) *sweep.Campaign {
	campaign, err := sweep.Load("test.hcl", []byte(source), sweep.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return campaign
}

// newWorld takes budgets in phases to mean shards.
func newWorld(t *testing.T, source string, disk map[key]bool) *world {
	w := &world{t: t, disk: disk, asked: map[key]int{}}
	w.Scheduler = newScheduler(t.Context(), load(t, source), func(spec shard.Spec) []shard.Row {
		if !disk[keyOf(spec)] {
			return nil
		}
		return rowsOf(spec)
	}, newScripted)
	return w
}

func (w *world) fill(slots int) {
	for {
		for _, spec := range w.TakeWithdrawn() {
			w.running = slices.DeleteFunc(w.running, sameAs(spec))
		}
		spec, wanted := w.Next(slots)
		if !wanted {
			break
		}
		if w.disk[keyOf(spec)] {
			w.t.Fatalf("asked for %v, which is stored", keyOf(spec))
		}
		w.asked[keyOf(spec)]++
		if !slices.ContainsFunc(w.running, sameAs(spec)) {
			w.running = append(w.running, spec)
		}
	}
	if len(w.running) < len(w.requests) {
		w.t.Fatalf("%d shards are awaited, but only %d run", len(w.requests), len(w.running))
	}
	if len(w.running) == 0 && !w.Done() {
		w.t.Fatal("nothing runs, and the campaign is not done")
	}
}

func sameAs(spec shard.Spec) func(shard.Spec) bool {
	return func(other shard.Spec) bool {
		return other.Index == spec.Index && other.Scenario.Load == spec.Scenario.Load && keyOf(other) == keyOf(spec)
	}
}

func (w *world) take(i int) shard.Spec {
	spec := w.running[i]
	w.running = slices.Delete(w.running, i, i+1)
	return spec
}

func (w *world) deliver(spec shard.Spec) {
	w.disk[keyOf(spec)] = true
	w.Deliver(spec, rowsOf(spec))
}

func (w *world) runInOrder(slots int) {
	for w.fill(slots); !w.Done(); w.fill(slots) {
		w.deliver(w.take(0))
	}
}

// runRoughly takes at most that many steps, with a changing number of slots,
// and shards that come in any order, twice, or after a failure.
func (w *world) runRoughly(random *rand.Rand, steps int) {
	failed := map[key]bool{}
	for w.fill(1); !w.Done() && steps > 0; steps-- {
		i := random.IntN(len(w.running))
		if spec := w.running[i]; random.IntN(5) == 0 && !failed[keyOf(spec)] {
			failed[keyOf(spec)] = true
			if !w.Fail(spec, "once") {
				w.t.Fatal("gave up after one failure")
			}
			continue
		}
		spec := w.take(i)
		for range 1 + random.IntN(2) {
			w.deliver(spec)
		}
		w.fill(random.IntN(12))
	}
}

// runAtOnce finishes a campaign by computing each shard as it is looked up.
func runAtOnce(t *testing.T, campaign *sweep.Campaign) *Scheduler {
	s, err := New(t.Context(), campaign, func(spec shard.Spec) []shard.Row {
		rows, err := shard.Compute(t.Context(), spec)
		if err != nil {
			t.Fatal(err)
		}
		return rows
	})
	if err != nil {
		t.Fatal(err)
	}
	return s
}
