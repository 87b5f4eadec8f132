package coordinator

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/prometheus/client_golang/prometheus"

	"github.com/fivenines/fivenines/internal/base/cores"
	"github.com/fivenines/fivenines/internal/transport/broker"
	"github.com/fivenines/fivenines/internal/transport/queue"
	"github.com/fivenines/fivenines/worker"
)

// Broker is a connection to a NATS server with JetStream. Only Conn is required.
type Broker struct {
	Conn    *nats.Conn            // should reconnect for ever
	AckWait time.Duration         // a worker silent for this long loses its shards; default 10 s
	Logger  *slog.Logger          // takes the queue's and the local worker's events
	Metrics prometheus.Registerer // takes their metrics
	Domain  string                // of the JetStream to use, where that is beyond a leaf node
	Close   func()                // called when the run has ended
}

func (r *run) connect(ctx context.Context) (err error) {
	if r.Connect == nil {
		r.Connect = embeddedBroker
		if r.Workers == 0 {
			r.Workers = cores.Allotted()
		}
	}
	r.broker, err = r.Connect(ctx, r.display)
	if err != nil && errors.Is(context.Cause(ctx), errOutOfTime) {
		r.say("warning: the broker did not answer within the time limit")
		err = nil // what the folder holds can still be counted
	}
	if r.broker.Close == nil {
		r.broker.Close = func() {}
	}
	return err
}

func embeddedBroker(ctx context.Context, _ io.Writer) (Broker, error) {
	server, err := broker.Start(broker.Options{})
	if err != nil {
		return Broker{}, err
	}
	conn, err := queue.Connect(ctx, queue.Options{InProcess: server})
	if err != nil {
		server.Close()
		return Broker{}, err
	}
	return Broker{Conn: conn.NATS(), Close: func() { conn.Close(); server.Close() }}, nil
}

// work counts the stored shards and has the others computed, until limited ends. It starts over
// whenever a worker turns out faulty.
func (r *run) work(ctx, limited context.Context) error {
	var local sync.WaitGroup
	defer local.Wait()
	limited, stop := context.WithCancelCause(limited)
	defer stop(nil)
	for {
		r.scheduler = nil
		if err := r.purge(); err != nil {
			return err
		}
		if err := r.replay(ctx); err != nil || r.scheduler.Done() && !r.trust.unchecked {
			return err
		}
		if r.Workers > 0 && r.localName == "" && limited.Err() == nil {
			r.localName = queue.NameOfThisProcess() + "-coordinator"
			local.Go(func() { r.serveLocally(limited, stop) })
		}
		if err := r.simulate(limited); !errors.Is(err, errFaultyWorker) {
			return err
		}
	}
}

func (r *run) serveLocally(ctx context.Context, stop context.CancelCauseFunc) {
	options := worker.Options{Name: r.localName, Slots: r.Workers, Logger: r.broker.Logger, Metrics: r.broker.Metrics, Domain: r.broker.Domain}
	if err := worker.Run(ctx, r.broker.Conn, options); err != nil {
		stop(fmt.Errorf("the local worker stopped: %w", err))
	}
}

// simulate has the missing shards computed, and leaves nothing on the broker.
func (r *run) simulate(ctx context.Context) error {
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	r.publishStatus(nil)
	m := r.manifest
	identity := fmt.Sprintf("%d %s %d %q", m.ModelVersion, m.SweepSHA256, m.Seed, m.Variables)
	tasks, err := queue.Adopt(r.broker.Conn, queue.Options{AckWait: r.broker.AckWait, Logger: r.broker.Logger, Domain: r.broker.Domain}).OpenCampaign(ctx, identity, r.trust.barred...)
	if err != nil {
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		return err
	}
	if r.broker.Metrics != nil {
		tasks.Register(r.broker.Metrics)
	}
	err = r.dispatch(ctx, tasks)
	tasks.Drain()
	cost, wasted := &r.manifest.Cost, tasks.Wasted()
	cost.CPUSeconds, cost.UnusedSeconds = cost.CPUSeconds+wasted, cost.UnusedSeconds+wasted+r.scheduler.Uncounted()
	if closeErr := tasks.Close(ctx); closeErr != nil {
		r.say("warning: %v; the next worker or coordinator on the broker will clear up", closeErr)
	}
	return err
}
