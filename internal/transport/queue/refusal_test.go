package queue

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/internal/testkit/brokertest"
	"github.com/fivenines/fivenines/model"
)

func TestLanesTakeTurnsWhereConsumersAreFew(t *testing.T) {
	t.Parallel()
	url := configured(t, account("max_consumers: 2"))
	c := open(t, Options{URL: url, AckWait: quick}, "x")
	serve(t, url, 2, echo)
	for n := range 9 {
		s := spec(n)
		s.Estimator = []model.Estimator{model.Plain, model.Splitting, model.Subset}[n%3]
		s.Revision = shard.CurrentRevision(s.Scenario, s.Estimator)
		c.Ask(s)
	}
	collect(t, c, 9)
}

func TestLimitsThatNoWaitingLiftsEndTheCampaign(t *testing.T) {
	t.Parallel()
	for config, want := range map[string]string{
		account("max_consumers: 1"): "max_consumers", account("max_bytes_required: true, max_file: 100KB, max_mem: 0"): "no room",
	} {
		c, err := connect(t, Options{URL: configured(t, config), AckWait: quick}).OpenCampaign(t.Context(), "x")
		if err == nil {
			ask(c, 0, 1)
			eventually(t, "it has ended", func() bool { return c.Err() != nil })
			err = errors.Join(c.Err(), c.Close(t.Context()))
		}
		if !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v", config, err)
		}
	}
}

func TestATaskTooLargeForTheBrokerLosesItsPlanOrFails(t *testing.T) {
	t.Parallel()
	url := configured(t, "max_payload: 4096\njetstream {}")
	c := open(t, Options{URL: url, AckWait: quick}, "x")
	serve(t, url, 1, echo)
	planned, listed := spec(1), spec(2)
	planned.Plan = slices.Repeat([]float64{math.Pi}, 1000)
	listed.Scenario.Placement, listed.Scenario.Distances, listed.Scenario.Users = model.Explicit, planned.Plan, 1000
	c.Ask(planned)
	collect(t, c, 1)
	if c.Ask(listed); !strings.Contains(receive(t, c.Replies()).Failure, "max_payload") {
		t.Error("the cause is not named")
	}
}

func TestRoomForOneReplicaIsEnough(t *testing.T) {
	t.Parallel()
	config := writeFile(t, account("max_bytes_required: true, max_file: 2MB, max_mem: 0"))
	var url string
	for _, o := range brokertest.ClusterOptions(t) {
		o.ConfigFile = config
		url = brokertest.Start(t, o).URL()
	}
	c := open(t, Options{URL: url, AckWait: quick}, "x")
	serve(t, url, 1, echo)
	ask(c, 0, 3)
	collect(t, c, 3)
}

func TestAnAccountTooSmallForATaskEndsTheCampaign(t *testing.T) {
	t.Parallel()
	url := configured(t, account("max_file: 10KB, max_mem: 10KB"))
	c := open(t, Options{URL: url, AckWait: quick}, "x")
	serve(t, url, 1, echo)
	large := spec(1)
	large.Plan = slices.Repeat([]float64{math.Pi}, 2000)
	c.Ask(large)
	if eventually(t, "it has ended", func() bool { return c.Err() != nil }); !strings.Contains(c.Err().Error(), "no room") {
		t.Error(c.Err())
	}
}
