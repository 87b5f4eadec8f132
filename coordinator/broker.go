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

// simulate has the missing shards computed, and leaves nothing on the broker.
func (r *run) simulate(ctx context.Context) error {
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	r.publishStatus(nil)
	var local sync.WaitGroup
	defer local.Wait()
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	if r.Workers > 0 {
		local.Go(func() {
			options := worker.Options{Slots: r.Workers, Logger: r.broker.Logger, Metrics: r.broker.Metrics, Domain: r.broker.Domain}
			if err := worker.Run(ctx, r.broker.Conn, options); err != nil {
				stop(fmt.Errorf("the local worker stopped: %w", err))
			}
		})
	}
	m := r.manifest
	identity := fmt.Sprintf("%d %s %d %q", m.ModelVersion, m.SweepSHA256, m.Seed, m.Variables)
	tasks, err := queue.Adopt(r.broker.Conn, queue.Options{AckWait: r.broker.AckWait, Logger: r.broker.Logger, Domain: r.broker.Domain}).OpenCampaign(ctx, identity)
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
	if closeErr := tasks.Close(ctx); closeErr != nil {
		r.say("warning: %v; the next worker or coordinator on the broker will clear up", closeErr)
	}
	return err
}
