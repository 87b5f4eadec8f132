package schedule

import (
	"context"
	"math"
	"testing"

	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/model"
)

func TestAPlanOfBudgetsIsTheSumOfTheShards(t *testing.T) {
	campaign := load(t, fixed("a", "[4]", 1e10)+fixed("b", "[4]", 1e5))
	var want Cost
	spec := shard.Spec{Scenario: campaign.Sweeps[0].Points[0].Scenario, Method: shard.Method{Estimator: model.Plain}}
	for phases := int64(0); phases < 1e10; spec.Index++ {
		phases += spec.Phases()
		want.add(Cost{Shards: 1, Seconds: spec.Seconds()}, 1)
	}
	p := NewPlan(t.Context(), campaign)
	if p.Least != p.Most || p.Tried != 0 || p.Most.Shards != want.Shards || math.Abs(p.Most.Seconds/want.Seconds-1) > 1e-9 {
		t.Errorf("got %+v, want %v", p, want)
	}
}

const precisePower = `sweep "precise" {
  grid { load = [1, 2, 3] }
  precision { power_mw = 0.004 }
}`

func TestThePilotForeseesWhatARunCounts(t *testing.T) {
	campaign := load(t, precisePower)
	run := runAtOnce(t, campaign)
	p, actual := NewPlan(t.Context(), campaign), run.Progress(0).Seconds
	if p.Least.Seconds > actual/10 || p.Most.Seconds < 10*actual {
		t.Fatalf("the bounds of %+v alone would foresee %v s", p, actual)
	}
	if p.Tried != 3 || p.Likely.Seconds < actual/2 || p.Likely.Seconds > 2*actual {
		t.Errorf("got %+v for a run of %v s", p, actual)
	}
}

func TestAPlanWithNoTimeForAPilotStillHasBounds(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if p := NewPlan(ctx, load(t, precisePower)); p.Tried != 0 || p.Least.Seconds <= 0 || p.Most.Seconds <= p.Least.Seconds {
		t.Errorf("got %+v", p)
	}
}
