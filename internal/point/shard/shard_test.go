package shard

import (
	"testing"

	"github.com/fivenines/fivenines/model"
)

func TestShardsTileTheReplicationsAndGrowToFullSize(t *testing.T) {
	large := model.Default()
	large.Access, large.Users, large.Blocks, large.Load = model.RCNOMA, 10000, 500, 900
	for _, s := range []model.Scenario{model.Default(), large} {
		series, next := NewSeries(s, Method{Estimator: model.Plain}), int64(0)
		for index := range 300 {
			first, count := series.span(index)
			if first != next || count < 1 {
				t.Fatalf("shard %d spans %d from %d, want from %d", index, count, first, next)
			}
			next += count
			if just, more := series.ShardsFor(next*series.measured), series.ShardsFor(next*series.measured+1); just != index+1 || more != index+2 {
				t.Fatalf("after shard %d: %d shards for its phases, %d for one more", index, just, more)
			}
		}
	}
	if seconds := (Spec{Scenario: model.Default(), Index: 150}).Seconds(); seconds < 0.99*FullSeconds || seconds > FullSeconds {
		t.Errorf("a late shard takes %g s", seconds)
	}
}

func TestRowsAddUpToTheShardsReplications(t *testing.T) {
	s := model.Default()
	simulator, err := model.New(s)
	if err != nil {
		t.Fatal(err)
	}
	var got model.Sums
	for index := range 5 {
		spec := Spec{Scenario: s, Method: Method{Estimator: model.Plain}, Seed: 7, Index: index}
		rows, err := Compute(t.Context(), spec)
		if err != nil || len(rows) != spec.Rows() {
			t.Fatalf("%d rows, want %d: %v", len(rows), spec.Rows(), err)
		}
		before := got.Phases
		for _, row := range rows {
			got.Add(row.Sums)
		}
		if got.Phases-before != spec.Phases() {
			t.Errorf("shard %d has %d phases, want %d", index, got.Phases-before, spec.Phases())
		}
	}
	want, err := simulator.Run(t.Context(), model.Batch{Seed: 7, Replications: int(got.Replications)})
	if err != nil || got.Arrived != want.Arrived || got.Delay != want.Delay {
		t.Errorf("shards give %+v, one batch %+v (%v)", got, want, err)
	}
}
