package shard_test

import (
	"math"
	"testing"

	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/internal/testkit/pointtest"
	"github.com/fivenines/fivenines/model"
)

func TestSoundSumsArePlausibleAndSpoiledOnesAreNot(t *testing.T) {
	for _, p := range []pointtest.Parameters{
		{}, {"load": 40}, {"load": 0.01}, {"harq": "finite_ir", "grant_loss": 0.2}, {"traffic": "periodic"}, {"access": "grant_free", "repetitions": 3, "feedback_delay": 2},
		{"traffic": "poisson", "burst_load": 40, "burst_start": 0.01, "burst_length": 5},
	} {
		spec := shard.Spec{Scenario: p.Scenario(t), Seed: 1}
		spec.Estimator, spec.Revision = model.Plain, shard.CurrentRevision(spec.Scenario, model.Plain)
		rows, err := shard.Compute(t.Context(), spec)
		if err != nil || spec.Plausible(rows) != nil {
			t.Fatalf("%v: %v, %v", p, err, spec.Plausible(rows))
		}
		for name, spoil := range map[string]func(*shard.Row){
			"zero":     func(r *shard.Row) { *r = shard.Row{} },
			"negative": func(r *shard.Row) { r.Outages = -1 },
			"NaN":      func(r *shard.Row) { r.Power = math.NaN() },
			"halved":   func(r *shard.Row) { r.Arrived, r.Decoded = r.Arrived/2, r.Decoded/2 },
			"longer":   func(r *shard.Row) { r.Phases++ },
		} {
			spoiled := append([]shard.Row(nil), rows...)
			if spoil(&spoiled[0]); spec.Plausible(spoiled) == nil {
				t.Errorf("%v: %s sums pass", p, name)
			}
		}
	}
}
