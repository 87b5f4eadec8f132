package queue

import (
	"context"

	"github.com/prometheus/client_golang/prometheus"
)

// Register exports the campaign's traffic until it ends.
func (c *Campaign) Register(registry prometheus.Registerer) {
	opts := func(name, help string) prometheus.Opts {
		return prometheus.Opts{Name: "fivenines_coordinator_" + name, Help: help, ConstLabels: prometheus.Labels{"campaign": c.key}}
	}
	gauge := func(name, help string, value func() int) prometheus.Collector {
		return prometheus.NewGaugeFunc(prometheus.GaugeOpts(opts(name, help)), func() float64 { return float64(value()) })
	}
	counter := func(name, help string, value func() uint64) prometheus.Collector {
		return prometheus.NewCounterFunc(prometheus.CounterOpts(opts(name, help)), func() float64 { return float64(value()) })
	}
	all := []prometheus.Collector{
		gauge("open_tasks", "Shards asked for and not yet answered.", c.ledger.size),
		gauge("workers", "Workers connected, of any model version.", func() int { return len(c.Workers()) }),
		gauge("usable_slots", "Slots of the workers of this model version.", func() int { return UsableSlots(c.Workers()) }),
		counter("replies_total", "Replies received, duplicates included.", c.inbox.received.Load),
		counter("failures_total", "Replies that reported a failure.", c.inbox.failed.Load),
		counter("lost_tasks_total", "Tasks published again because the broker lost them.", c.lost.Load),
	}
	for _, collector := range all {
		_ = registry.Register(collector) // refused only for a campaign that is open twice
	}
	context.AfterFunc(c.ctx, func() {
		for _, collector := range all {
			registry.Unregister(collector)
		}
	})
}
