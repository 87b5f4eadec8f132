package telemetry

import (
	"fmt"
	"net"
	"net/http"
	"sync/atomic"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promhttp"
)

// A Monitor serves /metrics and /healthz.
type Monitor struct {
	Registry *prometheus.Registry

	address string
	server  *http.Server
	check   atomic.Pointer[func() error]
}

// Listen opens a monitor on host:port. With an empty address it opens no port,
// but may be used all the same.
func Listen(address string) (*Monitor, error) {
	m := &Monitor{Registry: prometheus.NewRegistry()}
	if address == "" {
		return m, nil
	}
	listener, err := net.Listen("tcp", address)
	if err != nil {
		return nil, fmt.Errorf("opening the metrics port: %w", err)
	}
	m.Registry.MustRegister(collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	mux := http.NewServeMux()
	mux.Handle("GET /metrics", promhttp.HandlerFor(m.Registry, promhttp.HandlerOpts{}))
	mux.HandleFunc("GET /healthz", m.serveHealth)
	m.address = listener.Addr().String()
	m.server = &http.Server{Handler: mux, ReadHeaderTimeout: 10 * time.Second, IdleTimeout: 5 * time.Minute}
	go func() { _ = m.server.Serve(listener) }() // it ends with Close
	return m, nil
}

// Address returns where the monitor listens, or "".
func (m *Monitor) Address() string { return m.address }

// SetHealth sets the health check. Until then the process counts as starting.
func (m *Monitor) SetHealth(check func() error) { m.check.Store(&check) }

func (m *Monitor) serveHealth(w http.ResponseWriter, _ *http.Request) {
	check := m.check.Load()
	if check == nil {
		http.Error(w, "starting", http.StatusServiceUnavailable)
	} else if err := (*check)(); err != nil {
		http.Error(w, err.Error(), http.StatusServiceUnavailable)
	} else {
		fmt.Fprintln(w, "ok")
	}
}

// Close closes the port.
func (m *Monitor) Close() {
	if m.server != nil {
		_ = m.server.Close() // nothing is buffered
	}
}
