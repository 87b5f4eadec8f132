package schedule

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/fivenines/fivenines/internal/campaign/findings"
	"github.com/fivenines/fivenines/internal/estimate"
	"github.com/fivenines/fivenines/internal/present/results"
)

func fixed(name, loads string, shards int) string {
	return fmt.Sprintf("sweep %q {\n grid { load = %s }\n budget { phases = %d }\n}\n", name, loads, shards)
}

func adaptive(loads string) string {
	return fmt.Sprintf("sweep \"adaptive\" {\n grid { load = %s }\n precision { power_mw = 0.1 }\n budget { phases = 400 }\n}\n", loads)
}

const searching = `sweep "search" {
  require { drop_rate = 1e-3 }
  budget { phases = 400 }
  find {
    largest   = "load"
    between   = [2, 20]
    tolerance = 0.1
  }
}
`

func TestResultsDoNotDependOnArrivalFailuresOrRestarts(t *testing.T) {
	source := fixed("fixed", "[2, 3, 9]", 6) + adaptive("[3, 4, 9, 12]") + searching
	calm := newWorld(t, source, map[key]bool{})
	calm.runInOrder(0)
	for seed := range uint64(40) {
		random, disk := rand.New(rand.NewPCG(seed, 0)), map[key]bool{}
		w := newWorld(t, source, disk)
		for !w.Done() {
			w = newWorld(t, source, disk)
			w.runRoughly(random, 1+random.IntN(150))
		}
		if got, want := w.Results(), calm.Results(); !reflect.DeepEqual(got, want) {
			t.Fatalf("seed %d: got\n%+v\nwant\n%+v", seed, got, want)
		}
		if w.fill(1); len(w.running)+len(w.requests)+len(w.ready) > 0 {
			t.Fatalf("seed %d: work is left over: %v", seed, w.running)
		}
		if !newWorld(t, source, disk).Done() {
			t.Fatalf("seed %d: a finished campaign wants more", seed)
		}
	}
}

// Within one call of Next, a stored shard can end a search's race, and another
// sweep can then want a shard of the probe that lost.
func TestAShardThatIsWantedAgainIsNotWithdrawn(t *testing.T) {
	w := newWorld(t, fixed("a", "[4]", 1)+fixed("b", "[4]", 1), map[key]bool{})
	first, _ := w.Next(1)
	w.end(w.groups[0].jobs[0])
	again, _ := w.Next(1)
	if withdrawn := w.TakeWithdrawn(); keyOf(again) != keyOf(first) || len(withdrawn) > 0 {
		t.Errorf("asked for %v and %v, and withdrew %d", keyOf(first), keyOf(again), len(withdrawn))
	}
}

func TestAShardOfTwoSweepsRunsOnce(t *testing.T) {
	w := newWorld(t, fixed("short", "[2, 4]", 5)+fixed("long", "[4, 6]", 9), map[key]bool{})
	w.runInOrder(3)
	total := 0
	for _, times := range w.asked {
		total += times
	}
	if total != 5+9+9 {
		t.Errorf("%d shards were run", total)
	}
}

func TestTheWindowAndTheLookaheadAreBounded(t *testing.T) {
	const slots = 4
	w := newWorld(t, fixed("one", "[4]", 100_000), map[key]bool{})
	for w.fill(slots); len(w.running) > 1; w.fill(slots) {
		if len(w.running) > 2*slots+2 {
			t.Fatalf("%d shards are out", len(w.running))
		}
		w.deliver(w.take(1)) // the first is stuck
	}
	if len(w.disk) < 100 || len(w.disk) > 1000 || w.Progress(0).Shards != 0 {
		t.Errorf("%d shards ran ahead, and %d were counted", len(w.disk), w.Progress(0).Shards)
	}
}

func TestWorkRunsAheadOnlyAsFarAsItIsLikelyToCount(t *testing.T) {
	for needed, most := range map[int]int{4: 2, 40: 3} { // two are foreseen at a time, and late shards add a sixteenth
		w, out := newWorld(t, adaptive(fmt.Sprint([]int{needed})), map[key]bool{}), 0
		for w.fill(32); !w.Done(); w.fill(32) {
			out = max(out, len(w.running))
			w.deliver(w.take(0))
		}
		if out != most || len(w.running) > 0 {
			t.Errorf("of %d shards, %d were out at once, and %d were not withdrawn", needed, out, len(w.running))
		}
	}
	w := newWorld(t, fixed("deep", "[4]", 5000), map[key]bool{})
	if w.fill(1000); len(w.running) < 1000 {
		t.Errorf("one long point has %d shards out for 1,000 slots", len(w.running))
	}
}

func TestEffortIsSpreadEvenlyAlsoAfterAnEdit(t *testing.T) {
	disk := map[key]bool{}
	newWorld(t, fixed("many", "[1]", 200), disk).runInOrder(2)
	w := newWorld(t, fixed("many", "[1, 2, 5, 30]", 200), disk)
	if counted := w.Progress(0).Shards; counted != 200 {
		t.Errorf("%d stored shards were counted at once", counted)
	}
	for range 150 {
		w.fill(2)
		w.deliver(w.take(0))
	}
	least, most := math.Inf(1), 0.0
	for _, g := range w.groups[1:] {
		least, most = min(least, g.jobs[0].seconds), max(most, g.jobs[0].seconds)
	}
	if most > 1.15*least {
		t.Errorf("points had from %v to %v seconds", least, most)
	}
}

func TestOnlyANeededShardThatKeepsFailingEndsItsPoint(t *testing.T) {
	w := newWorld(t, adaptive("[4, 6, 8]"), map[key]bool{})
	for w.fill(30); !w.Done(); w.fill(30) {
		spec := w.take(len(w.running) - 1)
		if spec.Index != 5 || spec.Scenario.Load == 8 {
			w.deliver(spec)
		} else if w.Fail(spec, "on fire") {
			w.running = append(w.running, spec)
		}
	}
	var stops []estimate.StopReason
	for _, p := range w.Results().Points {
		stops = append(stops, p.Stop)
	}
	if !reflect.DeepEqual(stops, []estimate.StopReason{estimate.StopPrecision, estimate.StopFailed, estimate.StopPrecision}) {
		t.Errorf("stops: %v", stops)
	}
	if f := w.Failures(); len(f) != 1 || f[0].Scenario.Load != 6 || !strings.Contains(f[0].Cause, "shard 5 failed 5 times: on fire") {
		t.Errorf("failures: %+v", f)
	}
}

func TestASearchSpendsNoBudgetOnTheBoundary(t *testing.T) {
	w := newWorld(t, searching, map[key]bool{})
	w.runInOrder(2)
	set := w.Results()
	b := set.Boundaries[0]
	if b.Outcome != findings.Found || *b.Lower >= boundary || *b.Upper <= boundary || b.Confidence != 0.95 || b.Probes != len(set.Points) {
		t.Fatalf("%+v: %s", b, results.Bracket(b))
	}
	errorRate := 0.0
	for _, p := range set.Points {
		errorRate += 1 - p.Confidence
		if p.Stop == estimate.StopBudget || p.Scenario.Load == boundary && p.Stop != findings.StopSuperseded {
			t.Errorf("load %v stopped by %s", p.Scenario.Load, p.Stop)
		}
	}
	if errorRate > 0.05 {
		t.Errorf("the probes' error rates add up to %v", errorRate)
	}
}
