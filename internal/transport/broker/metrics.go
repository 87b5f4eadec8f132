package broker

import (
	"github.com/nats-io/nats-server/v2/server"
	"github.com/prometheus/client_golang/prometheus"
)

// Register exports the broker's load.
func (b *Broker) Register(registry prometheus.Registerer) {
	gauge := func(name, help string, value func() float64) {
		registry.MustRegister(prometheus.NewGaugeFunc(prometheus.GaugeOpts{Name: "fivenines_broker_" + name, Help: help}, value))
	}
	jetStream := func() *server.JSInfo {
		info, err := b.server.Jsz(nil)
		if err != nil {
			return &server.JSInfo{}
		}
		return info
	}
	gauge("connections", "Clients connected.", func() float64 { return float64(b.server.NumClients()) })
	gauge("streams", "Streams held, one for each campaign.", func() float64 { return float64(jetStream().Streams) })
	gauge("messages", "Tasks and replies held.", func() float64 { return float64(jetStream().Messages) })
	gauge("bytes", "Size of the tasks and replies held.", func() float64 { return float64(jetStream().Bytes) })
}
