package queue

import (
	"context"
	"errors"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/model"
)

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
		msg, err := firstLane(t, c).Next()
		if err != nil || msg.Nak() != nil {
			t.Fatal(err)
		}
	}
	serve(t, url, 1, echo)
	if r := receive(t, c.Replies()); !strings.Contains(r.Failure, "lost with its worker") {
		t.Errorf("failure %q", r.Failure)
	}
}

func TestAWorkerOfAnotherModelVersionTakesNoWorkAndSaysWhy(t *testing.T) {
	t.Parallel()
	url := startBroker(t)
	c := open(t, Options{URL: url}, "x")
	ask(c, 0, 20)
	other := Worker{Name: "other", Slots: 4, ModelVersion: model.Version + 1}
	w := serveAs(t, Options{URL: url}, other, func(context.Context, shard.Spec) ([]byte, error) { return []byte("wrong"), nil })
	eventually(t, "it says why", func() bool { return w.log.has("another model version") })
	eventually(t, "the coordinator sees it", func() bool { return len(c.Workers()) == 1 && c.Workers()[0].ModelVersion == other.ModelVersion })
	if info, err := firstLane(t, c).Info(t.Context()); err != nil || info.Delivered.Consumer != 0 || info.NumWaiting != 0 {
		t.Errorf("it pulled: %+v, %v", info, err)
	}
	serve(t, url, 1, echo)
	collect(t, c, 20)
}
