package queue

import (
	"testing"
	"time"

	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/internal/testkit/brokertest"
)

// longSpec returns distinct shards of the longest kind.
func longSpec(n int) shard.Spec {
	s := spec(n)
	s.Index = 500
	return s
}

func TestABusyWorkerLeavesLongShardsToOthers(t *testing.T) {
	t.Parallel()
	url := startBroker(t)
	c := open(t, Options{URL: url, AckWait: never}, "x")
	const slots, more = 200, 4
	for n := range slots + more {
		c.Ask(longSpec(n))
	}
	awaitMessages(t, c, slots+more)
	started := make(chan shard.Spec, slots)
	busy := serve(t, url, slots, hang(started))
	for range slots {
		receive(t, started)
	}
	if err := busy.conn.nc.Flush(); err != nil {
		t.Fatal(err)
	}
	if info, err := firstLane(t, c).Info(t.Context()); err != nil || info.NumAckPending != slots {
		t.Fatalf("%d slots: %+v, %v", slots, info, err)
	}
	serve(t, url, 1, echo)
	collect(t, c, more)
}

func TestAStuckCampaignHealsWhileAnotherKeepsTheWorkersBusy(t *testing.T) {
	t.Parallel()
	url := startBroker(t)
	other, stuck := open(t, Options{URL: url}, "other"), open(t, Options{URL: url, AckWait: quick}, "stuck")
	ask(stuck, 0, 3)
	firstLane(t, stuck)
	if _, err := stuck.js.PauseConsumer(t.Context(), stuck.stream.Load().name, taskConsumer, time.Now().Add(never)); err != nil {
		t.Fatal(err)
	}
	const pause = 200 * time.Millisecond
	ask(other, 0, int(2*brokertest.Patience/pause))
	serve(t, url, 1, slowEcho(pause))
	collect(t, stuck, 3)
}

func TestATaskBehindAnUnexpectedlySlowShardGoesToAnotherWorker(t *testing.T) {
	t.Parallel()
	url := startBroker(t)
	c := open(t, Options{URL: url, AckWait: 4 * quick}, "x")
	started := make(chan shard.Spec, 10)
	serve(t, url, 1, hang(started))
	ask(c, 0, 5)
	receive(t, started)
	eventually(t, "the worker has fetched a successor", func() bool {
		info, err := firstLane(t, c).Info(t.Context())
		return err == nil && info.Delivered.Consumer >= 2
	})
	serve(t, url, 1, echo)
	collect(t, c, 4)
}

func TestCampaignsDoNotStarveEachOther(t *testing.T) {
	t.Parallel()
	url := startBroker(t)
	big, small := open(t, Options{URL: url}, "big"), open(t, Options{URL: url}, "small")
	const backlog = 2000
	ask(big, 0, backlog)
	serve(t, url, 2, slowEcho(5*time.Millisecond))
	collect(t, big, 10)
	ask(small, 0, 50)
	collect(t, small, 50)
	if left := big.ledger.size(); left < backlog/2 {
		t.Errorf("the small campaign waited until the big one had only %d shards left", left)
	}
}

func TestCampaignsShareTimeAndNotTurns(t *testing.T) {
	waiting := []*task{{}}
	long, short, late := &source{waiting: waiting}, &source{waiting: waiting}, &source{}
	s := &server{sources: map[string]*source{"long": long, "short": short, "late": late}}
	cost := map[*source]float64{long: 16, short: 0.05, late: 1}
	run := func(seconds float64) map[*source]float64 {
		used := map[*source]float64{}
		for seconds > 0 {
			src := s.mostDeserving()
			src.served += cost[src]
			used[src] += cost[src]
			seconds -= cost[src]
		}
		return used
	}
	if used := run(1000); min(used[long], used[short]) < 480 {
		t.Errorf("of 1000 s, long shards had %v and short ones %v", used[long], used[short])
	}
	late.waiting = waiting
	if used := run(900); min(used[long], used[short], used[late]) < 280 {
		t.Errorf("of 900 s, the three had %v, %v and %v", used[long], used[short], used[late])
	}
}

func TestThousandsOfSlotsNeedFewPulls(t *testing.T) {
	t.Parallel()
	url := startBroker(t)
	c := open(t, Options{URL: url, AckWait: never}, "x")
	const slots = 2000
	started := make(chan shard.Spec, slots)
	serve(t, url, 2*slots, hang(started))
	ask(c, 0, slots)
	for range slots {
		receive(t, started)
	}
	if info, err := firstLane(t, c).Info(t.Context()); err != nil || info.NumWaiting > maxOpenPulls {
		t.Errorf("%+v, %v", info, err)
	}
}
