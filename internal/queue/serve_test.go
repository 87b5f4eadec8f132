package queue

import (
	"context"
	"errors"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/fivenines/fivenines/internal/shard"
	"github.com/fivenines/fivenines/model"
)

// longSpec returns distinct shards of the longest kind.
func longSpec(n int) shard.Spec {
	s := spec(n)
	s.Index = 500
	return s
}

func TestAStoppedWorkerHandsItsShardsBack(t *testing.T) {
	t.Parallel()
	url := startBroker(t)
	c := open(t, Options{URL: url, AckWait: never}, "x")
	started := make(chan shard.Spec, 10)
	w := serve(t, url, 2, hang(started))
	ask(c, 0, 10)
	receive(t, started)
	receive(t, started)
	if err := w.stop(); err != nil {
		t.Fatal(err)
	}
	w.conn.Close()
	eventually(t, "the worker has left", func() bool { return len(c.Workers()) == 0 })
	serve(t, url, 1, echo)
	collect(t, c, 10)
}

func TestADeadWorkersShardRunsElsewhereWithin20sByDefault(t *testing.T) {
	t.Parallel()
	url := startBroker(t)
	c := open(t, Options{URL: url}, "x")
	started := make(chan shard.Spec, 1)
	w := serve(t, url, 1, hang(started))
	ask(c, 0, 1)
	receive(t, started)
	w.conn.Close()
	died := time.Now()
	serve(t, url, 1, echo)
	collect(t, c, 1)
	if took := time.Since(died); took > 20*time.Second {
		t.Errorf("it took %v", took)
	}
	if err := w.stop(); !errors.Is(err, nats.ErrConnectionClosed) || len(c.Workers()) != 1 {
		t.Errorf("the dead worker ended with %v; workers: %v", err, c.Workers())
	}
}

func TestAShardLongerThanTheAckWaitRunsOnce(t *testing.T) {
	t.Parallel()
	url := startBroker(t)
	const ackWait = 4 * time.Second
	c := open(t, Options{URL: url, AckWait: ackWait}, "x")
	var runs atomic.Int64
	serve(t, url, 2, func(ctx context.Context, s shard.Spec) ([]byte, error) {
		runs.Add(1)
		return slowEcho(2*ackWait)(ctx, s)
	})
	ask(c, 0, 1)
	if collect(t, c, 1); runs.Load() != 1 {
		t.Errorf("it ran %d times", runs.Load())
	}
}

func TestAShardThatKeepsLosingItsWorkerIsReported(t *testing.T) {
	t.Parallel()
	url := startBroker(t)
	c := open(t, Options{URL: url}, "x")
	ask(c, 0, 1)
	for range maxDeliveries {
		msg, err := c.stream.Load().tasks.Next()
		if err != nil || msg.Nak() != nil {
			t.Fatal(err)
		}
	}
	serve(t, url, 1, echo)
	if r := receive(t, c.Replies()); !strings.Contains(r.Failure, "lost with its worker") {
		t.Errorf("failure %q", r.Failure)
	}
}

func TestABusyWorkerLeavesLongShardsToOthers(t *testing.T) {
	t.Parallel()
	url := startBroker(t)
	c := open(t, Options{URL: url, AckWait: never}, "x")
	started := make(chan shard.Spec, 10)
	serve(t, url, 1, hang(started))
	for n := range 5 {
		c.Ask(longSpec(n))
	}
	receive(t, started)
	serve(t, url, 1, echo)
	collect(t, c, 4)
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
		info, err := c.stream.Load().tasks.Info(t.Context())
		return err == nil && info.Delivered.Consumer >= 2
	})
	serve(t, url, 1, echo)
	collect(t, c, 4)
}

func TestAWorkerOfAnotherModelVersionTakesNoWorkAndSaysWhy(t *testing.T) {
	t.Parallel()
	url := startBroker(t)
	c := open(t, Options{URL: url}, "x")
	ask(c, 0, 20)
	other := Worker{"other", 4, model.Version + 1}
	w := serveAs(t, Options{URL: url}, other, func(context.Context, shard.Spec) ([]byte, error) { return []byte("wrong"), nil })
	eventually(t, "it says why", func() bool { return w.log.has("another model version") })
	eventually(t, "the coordinator sees it", func() bool { return len(c.Workers()) == 1 && c.Workers()[0] == other })
	if info, err := c.stream.Load().tasks.Info(t.Context()); err != nil || info.Delivered.Consumer != 0 || info.NumWaiting != 0 {
		t.Errorf("it pulled: %+v, %v", info, err)
	}
	serve(t, url, 1, echo)
	collect(t, c, 20)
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
	if info, err := c.stream.Load().tasks.Info(t.Context()); err != nil || info.NumWaiting > maxOpenPulls {
		t.Errorf("%+v, %v", info, err)
	}
}
