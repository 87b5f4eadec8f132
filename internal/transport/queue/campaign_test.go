package queue

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/nats-io/nats.go"
	"github.com/prometheus/client_golang/prometheus"

	"github.com/fivenines/fivenines/internal/point/shard"
)

func TestEachShardRunsOnceAndNothingIsLeft(t *testing.T) {
	t.Parallel()
	url := startBroker(t)
	var runs atomic.Int64
	count := func(ctx context.Context, s shard.Spec) ([]byte, error) { runs.Add(1); return echo(ctx, s) }
	serve(t, url, 3, count)
	c := open(t, Options{URL: url, AckWait: never}, "a name with . * > and \n in it")
	serve(t, url, 2, count)
	registry := prometheus.NewRegistry()
	c.Register(registry)
	const shards = 3 * publishBatch
	ask(c, 0, shards)
	collect(t, c, shards)
	awaitMessages(t, c, 0)
	if runs.Load() != shards {
		t.Errorf("%d runs of %d shards", runs.Load(), shards)
	}
	eventually(t, "both workers are known", func() bool { return len(c.Workers()) == 2 })
	families, _ := registry.Gather()
	values := map[string]float64{}
	for _, f := range families {
		values[f.GetName()] = f.Metric[0].GetCounter().GetValue() + f.Metric[0].GetGauge().GetValue()
	}
	if values["fivenines_coordinator_replies_total"] != shards || values["fivenines_coordinator_usable_slots"] != 5 {
		t.Errorf("metrics: %v", values)
	}
	closeAndFindNothingLeft(t, c)
}

func TestAReplyStaysOnTheBrokerUntilItIsAcknowledged(t *testing.T) {
	t.Parallel()
	url := startBroker(t)
	c := open(t, Options{URL: url}, "x")
	w := serve(t, url, 1, echo)
	ask(c, 0, 1)
	r := receive(t, c.Replies())
	if err := w.stop(); err != nil {
		t.Fatal(err)
	}
	awaitMessages(t, c, 1)
	r.Ack()
	awaitMessages(t, c, 0)
}

func TestWithdrawnShardsStopAndAreSkipped(t *testing.T) {
	t.Parallel()
	url := startBroker(t)
	c := open(t, Options{URL: url, AckWait: never}, "x")
	started := make(chan shard.Spec, 100)
	serve(t, url, 1, hang(started))
	ask(c, 0, 50)
	receive(t, started)
	awaitMessages(t, c, 50)
	for n := 48; n >= 0; n-- {
		c.Withdraw(spec(n))
	}
	if s := receive(t, started); s.Seed != 49 {
		t.Errorf("the withdrawn shard %d ran", s.Seed)
	}
	awaitMessages(t, c, 1)
	c.Withdraw(spec(49))
	c.Ask(spec(0))
	if s := receive(t, started); s.Seed != 0 {
		t.Errorf("shard %d ran, and not the one asked for again", s.Seed)
	}
}

func TestClosingFreesTheWorkers(t *testing.T) {
	t.Parallel()
	url := startBroker(t)
	started := make(chan shard.Spec, 100)
	serve(t, url, 1, hang(started))
	for n := range 3 {
		c := open(t, Options{URL: url, AckWait: never}, fmt.Sprint(n))
		ask(c, 10*n, 10*n+10)
		if s := receive(t, started); s.Seed != uint64(10*n) {
			t.Fatalf("shard %d ran in campaign %d", s.Seed, n)
		}
		closeAndFindNothingLeft(t, c)
	}
}

func TestFailuresAreReportedAndTheRestFinish(t *testing.T) {
	t.Parallel()
	url := startBroker(t)
	c := open(t, Options{URL: url}, "x")
	serve(t, url, 1, func(ctx context.Context, s shard.Spec) ([]byte, error) {
		switch s.Seed {
		case 0:
			panic("boom")
		case 1:
			return nil, errors.New("bust" + strings.Repeat("!", 2<<20))
		case 2:
			return make([]byte, 2<<20), nil
		}
		return echo(ctx, s)
	})
	for n, want := range []string{"panic: boom", "bust", "max_payload"} {
		c.Ask(spec(n))
		if r := receive(t, c.Replies()); r.Spec.Seed != uint64(n) || !strings.Contains(r.Failure, want) || r.Partial != nil {
			t.Errorf("shard %d: failure %q, want %q", n, r.Failure, want)
		}
	}
	invalid := spec(3)
	invalid.Scenario.Users = -1
	c.Ask(invalid)
	if r := receive(t, c.Replies()); !strings.Contains(r.Failure, "users") {
		t.Errorf("an invalid scenario: failure %q", r.Failure)
	}
	ask(c, 10, 20)
	collect(t, c, 10)
}

func TestMalformedMessagesHarmNobody(t *testing.T) {
	t.Parallel()
	url := startBroker(t)
	c := open(t, Options{URL: url}, "x")
	serve(t, url, 1, echo)
	eventually(t, "the worker is known", func() bool { return len(c.Workers()) == 1 })
	name := c.stream.Load().name
	foreign := newTaskMessage(1e6, spec(1).Name(), nil)
	foreign.ModelVersion++
	for _, to := range []string{
		subject(name, taskConsumer), subject(name, replyConsumer), announceSubject, withdrawSubject, helloSubject, c.presenceTo,
	} {
		for _, body := range []string{
			"", "{", "null", `{"number":-1}`, `{"number":999999,"index":-5}`, `{"slots":-3}`,
			`{"stream":"a b.>","ack_wait":1e9}`, string(encode(foreign)),
		} {
			if err := c.conn.nc.PublishMsg(&nats.Msg{Subject: to, Data: []byte(body), Header: nats.Header{numberHeader: {"x"}}}); err != nil {
				t.Fatal(err)
			}
		}
	}
	ask(c, 0, 10)
	collect(t, c, 10)
	awaitMessages(t, c, 0)
	if len(c.Workers()) != 1 {
		t.Errorf("workers: %v", c.Workers())
	}
}
