package worker

import (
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
	busy    prometheus.Gauge
	seconds prometheus.Counter
	shards  *prometheus.CounterVec
}

func newMetrics(registry prometheus.Registerer, slots int) (*metrics, error) {
	size := prometheus.NewGauge(prometheus.GaugeOpts{Name: "fivenines_worker_slots", Help: "Shards that the worker can run at once."})
	size.Set(float64(slots))
	m := &metrics{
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
	for _, collector := range []prometheus.Collector{size, m.busy, m.seconds, m.shards} {
		if err := registry.Register(collector); err != nil {
			return nil, err
		}
	}
	return m, nil
}

func (m *metrics) finish(outcome string, took time.Duration) {
	m.busy.Dec()
	m.seconds.Add(took.Seconds())
	m.shards.WithLabelValues(outcome).Inc()
}
