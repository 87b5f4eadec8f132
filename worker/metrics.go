package worker

import (
	"errors"
	"time"

	"github.com/prometheus/client_golang/prometheus"
)

// How a shard ended.
const (
	done      = "done"
	failed    = "failed"
	abandoned = "abandoned" // withdrawn or handed back
)

type metrics struct {
	slots, busy prometheus.Gauge
	seconds     prometheus.Counter
	shards      *prometheus.CounterVec
}

func newMetrics(registry prometheus.Registerer) (*metrics, error) {
	m := &metrics{
		slots:   prometheus.NewGauge(prometheus.GaugeOpts{Name: "fivenines_worker_slots", Help: "Shards that the worker can run at once."}),
		busy:    prometheus.NewGauge(prometheus.GaugeOpts{Name: "fivenines_worker_busy_slots", Help: "Shards running now."}),
		seconds: prometheus.NewCounter(prometheus.CounterOpts{Name: "fivenines_worker_busy_seconds_total", Help: "Time spent in shards that have ended."}),
		shards:  prometheus.NewCounterVec(prometheus.CounterOpts{Name: "fivenines_worker_shards_total", Help: "Shards that have ended."}, []string{"outcome"}),
	}
	for _, outcome := range []string{done, failed, abandoned} {
		m.shards.WithLabelValues(outcome) // so that each is exported from the start
	}
	if registry == nil {
		return m, nil
	}
	return m, errors.Join(share(registry, &m.slots), share(registry, &m.busy), share(registry, &m.seconds), share(registry, &m.shards))
}

// share registers a collector, or replaces it with the one that another worker registered.
func share[C prometheus.Collector](registry prometheus.Registerer, collector *C) error {
	err := registry.Register(*collector)
	if taken, ok := errors.AsType[prometheus.AlreadyRegisteredError](err); ok {
		if existing, same := taken.ExistingCollector.(C); same {
			*collector = existing
			return nil
		}
	}
	return err
}

func (m *metrics) finish(outcome string, took time.Duration) {
	m.busy.Dec()
	m.seconds.Add(took.Seconds())
	m.shards.WithLabelValues(outcome).Inc()
}
