package queue

import (
	"strings"
	"testing"

	"github.com/fivenines/fivenines/model"
)

func TestACheckIsLeftToANewWorkerIfOneIsWaiting(t *testing.T) {
	t.Parallel()
	url := startBroker(t)
	c := open(t, Options{URL: url}, "x")
	join := func(name string) {
		serveAs(t, Options{URL: url}, Worker{Name: name, Slots: 1, ModelVersion: model.Version}, echo)
	}
	checker := func(n int) string {
		c.Check(spec(n), "another")
		r := receive(t, c.Replies())
		r.Ack()
		return r.Worker
	}
	join("old")
	checker(0)
	checker(1) // with nobody new, it still gets done
	join("new")
	eventually(t, "both wait for a task", func() bool {
		lane, err := c.js.Consumer(t.Context(), c.stream.Load().name, laneName(spec(2).LatestNeeds()))
		return err == nil && lane.CachedInfo().NumWaiting == 2
	})
	if by := checker(2); !strings.HasPrefix(by, "new@") {
		t.Errorf("the check went to %s", by)
	}
}
