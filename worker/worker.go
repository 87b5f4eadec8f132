// Package worker simulates shards for every campaign on a NATS JetStream
// broker. A task comes in and a Parquet partial goes out: a worker keeps
// nothing, so it may join, leave or die at any time.
package worker

import (
	"cmp"
	"context"
	"fmt"
	"log/slog"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/prometheus/client_golang/prometheus"

	"github.com/fivenines/fivenines/internal/base/cores"
	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/internal/store/partial"
	"github.com/fivenines/fivenines/internal/transport/queue"
	"github.com/fivenines/fivenines/model"
)

// Options configure a worker. The zero value is ready to use.
type Options struct {
	Slots   int                   // shards run at once; default one for each core
	Name    string                // shown by coordinators; default host name and process ID
	Logger  *slog.Logger          // default none
	Metrics prometheus.Registerer // default none; workers that share one add up
	Domain  string                // of the JetStream to use; default the one that each campaign announces
}

// Run serves campaigns until ctx ends, then hands its unfinished shards back
// and returns nil. It returns an error if the connection is closed for good, so
// connect with nats.MaxReconnects(-1).
func Run(ctx context.Context, nc *nats.Conn, o Options) error {
	if o.Slots < 0 || o.Slots > queue.MaxSlots {
		return fmt.Errorf("a worker has 1 to %d slots, not %d", queue.MaxSlots, o.Slots)
	}
	self := queue.Worker{
		Name:         cmp.Or(o.Name, queue.NameOfThisProcess()),
		Slots:        cmp.Or(o.Slots, cores.Allotted()),
		ModelVersion: model.Version,
	}
	m, err := newMetrics(o.Metrics)
	if err != nil {
		return err
	}
	m.slots.Add(float64(self.Slots))
	defer m.slots.Sub(float64(self.Slots))
	log := cmp.Or(o.Logger, slog.New(slog.DiscardHandler))
	log.Info("worker ready", "name", self.Name, "slots", self.Slots, "model_version", self.ModelVersion)
	return queue.Adopt(nc, queue.Options{Logger: log, Domain: o.Domain}).Serve(ctx, self, func(ctx context.Context, spec shard.Spec) ([]byte, error) {
		started, outcome := time.Now(), failed // which stands if it panics
		m.busy.Inc()
		defer func() { m.finish(outcome, time.Since(started)) }()
		data, err := simulate(ctx, spec)
		if err == nil {
			outcome = done
		} else if ctx.Err() != nil {
			outcome = abandoned
		}
		return data, err
	})
}

func simulate(ctx context.Context, spec shard.Spec) ([]byte, error) {
	rows, err := shard.Compute(ctx, spec)
	if err != nil {
		return nil, err
	}
	return partial.Encode(spec, rows)
}
