package estimate_test

import (
	"fmt"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fivenines/fivenines/internal/testkit/exact"
	"github.com/fivenines/fivenines/internal/testkit/pointtest"
	"github.com/fivenines/fivenines/model"
)

const behindACommonClass = `policy "last" {
  priority = class == "rare" ? round : 9
  target   = 1e-15
}
sweep "s" {
  scenario {
    policy    = "last"
    blocks    = 2
    placement = "even"
    %s
  }
  class "common" {
    users           = 10
    load            = %v
    retransmissions = 0
  }
  class "rare" {
    users           = 1
    retransmissions = 1
    %s
  }
}`

// The rare packet waits a phase, and is lost only if the other class fills both blocks in the next one too.
// Ordinary episodes have hardly any of its arrivals to divide by.
func TestARareClassMeetsItsRivalsInEachRound(t *testing.T) {
	for name, c := range map[string]struct {
		rare     string
		load     float64
		episodes int64
	}{
		"at random":    {"load = 1e-5", 0.01, 1.1e6},
		"by the clock": {"load = 1e-6\ntraffic = \"periodic\"", 1, 5e5},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			sw := pointtest.Load(t, fmt.Sprintf(behindACommonClass, "", c.load, c.rare))
			full := distuv.Binomial{N: 10, P: c.load / 10}.Survival(1)
			rule := pointtest.Precision(0.2, "rare.drop_rate")
			rule.Estimator, rule.Phases = model.Subset, c.episodes
			got := pointtest.Run(t, sw.Points[0].Scenario, rule, 1)
			if e := got.Of("rare.drop_rate"); !got.Covers("rare.drop_rate", full*full) || *e.Lower < full*full/10 {
				t.Errorf("got %g [%g, %g], want %g; %s", *e.Value, *e.Lower, *e.Upper, full*full, e.Warning)
			}
		})
	}
}

// Nine in ten of these alarms began before the phases that a measured packet can wait in.
func TestABriefAlarmIsFoundHoweverEarlyItBegan(t *testing.T) {
	t.Parallel()
	const load, burstLoad, odds = 0.02, 8, 1e-7 * 20
	sw := pointtest.Load(t, fmt.Sprintf(behindACommonClass, "burst_load = 8\nburst_start = 1e-7\nburst_length = 20", load, "load = 0.1\nburst_load = 0.1"))
	drops := func(load float64) float64 { return load * exact.Dropped(2, []int{10}, []float64{load})[0] }
	want := (drops(load) + odds*drops(burstLoad)) / (load + odds*burstLoad)
	rule := pointtest.Precision(0.2, "common.drop_rate")
	rule.Estimator, rule.Phases = model.Subset, 2e5
	got := pointtest.Run(t, sw.Points[0].Scenario, rule, 1)
	if e := got.Of("common.drop_rate"); !got.Covers("common.drop_rate", want) || *e.Lower < want/3 {
		t.Errorf("got %g [%g, %g], want %g; %s", *e.Value, *e.Lower, *e.Upper, want, e.Warning)
	}
}
