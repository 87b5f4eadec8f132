package queue

import (
	"testing"

	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/model"
)

func TestAWorkerLeavesWhatItCannotComputeAndSaysSo(t *testing.T) {
	t.Parallel()
	url := startBroker(t)
	c := open(t, Options{URL: url, AckWait: quick}, "x")
	foreign, superseded, later := spec(100), spec(101), spec(102)
	foreign.Scenario.Policy = model.PolicyChoice{Name: "theirs", Version: 3}
	superseded.Estimator = model.Splitting
	later.Revision = 99
	w := serve(t, url, 1, echo)
	for _, s := range []shard.Spec{foreign, superseded, later} {
		c.Ask(s)
	}
	ask(c, 0, 10)
	if done := collect(t, c, 10); done[100] || done[101] || done[102] {
		t.Errorf("it computed %v", done)
	}
	eventually(t, "both ends know what is left", func() bool {
		return len(c.Stranded()) == 3 && c.Stranded()[foreign.Needs()] == 1 && w.log.has("version 3 of the policy") && w.log.has("earlier release") && w.log.has("later release")
	})
	for _, s := range []shard.Spec{foreign, superseded, later} {
		lane, err := c.js.Consumer(t.Context(), c.stream.Load().name, laneName(s.Needs()))
		if err != nil || lane.CachedInfo().Delivered.Consumer > 0 {
			t.Errorf("%+v was delivered (%v)", s.Needs(), err)
		}
	}
}
