package shard_test

import (
	"crypto/sha256"
	"fmt"
	"testing"

	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/internal/store/partial"
	"github.com/fivenines/fivenines/internal/testkit/pointtest"
	"github.com/fivenines/fivenines/model"
)

// golden has the fingerprint of each model version. Never change an entry: raise
// model.Version and add one, or old and new shards would mix in users' folders.
var golden = map[int]string{
	1: "5a8edc31ece8d20345fca3c8ef855deaf3b65fb9d544bee66847d4946a197c87",
}

func goldenSpecs() (specs []shard.Spec) {
	for _, s := range pointtest.Schemes(0) {
		s.Load = 0.85 * float64(s.Capacity())
		specs = append(specs, shard.Spec{Scenario: s, Method: shard.Method{Estimator: model.Plain}, Seed: 1})

		s.Users, s.Blocks, s.Load, s.Rate, s.TargetBLER = 9, 2, 1.5, 0.7, 1e-3
		s.Placement, s.PathlossExponent, s.Retransmissions = model.Even, 3.5, 1
		if s.HARQ == model.CC {
			s.Retransmissions = 4
		}
		specs = append(specs, shard.Spec{Scenario: s, Method: shard.Method{Estimator: model.Splitting}, Seed: 2, Index: 1})
	}
	return specs
}

func TestShardBytesBelongToTheModelVersion(t *testing.T) {
	hash := sha256.New()
	for _, spec := range goldenSpecs() {
		rows, err := shard.Compute(t.Context(), spec)
		if err != nil {
			t.Fatal(err)
		}
		data, err := partial.Encode(spec, rows)
		if err != nil {
			t.Fatal(err)
		}
		hash.Write(data)
		for spec.Index = range 200 { // the later shards are too long to run, but their sizes count
			fmt.Fprintln(hash, spec.Phases())
		}
	}
	if got := fmt.Sprintf("%x", hash.Sum(nil)); got != golden[model.Version] {
		t.Errorf("shards have the fingerprint %s, which is not that of model version %d", got, model.Version)
	}
}
