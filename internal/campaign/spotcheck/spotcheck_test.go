package spotcheck

import (
	"testing"

	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/model"
)

func TestLastShardsAreCheckedWithWhatTheFirstOnesReallyLeft(t *testing.T) {
	for seconds, want := range map[float64]int{0.1: 1, 2: 0} {
		var c Checks
		spec := shard.Spec{Scenario: model.Default(), Method: shard.Method{Estimator: model.Plain}}
		last := spec
		last.Index = 1
		if !c.Computed("a", spec) || c.Computed("a", last) {
			t.Fatal("the first shard alone is to be checked at once")
		}
		c.Next(func(shard.Spec, string) bool { return true })
		c.Answered(spec, "b", seconds, true)
		if c.Conclude(); c.Due() != want {
			t.Errorf("after a check of %v s, %d are due, want %d", seconds, c.Due(), want)
		}
	}
}
