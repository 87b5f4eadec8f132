package cli

import (
	"fmt"
	"io"
	"log/slog"
	"net"

	"github.com/spf13/cobra"

	"github.com/fivenines/fivenines/internal/base/telemetry"
)

// telemetryFlags say how a process is watched.
type telemetryFlags struct {
	logFormat, logLevel, metrics string
}

func (f *telemetryFlags) add(cmd *cobra.Command, logLevel string) {
	flags := cmd.Flags()
	flags.StringVar(&f.logFormat, "log-format", "text", "log `format`: text or json")
	flags.StringVar(&f.logLevel, "log-level", logLevel, "least `level` logged: debug, info, warn or error")
	flags.StringVar(&f.metrics, "metrics", "", "serve Prometheus /metrics and /healthz on `host:port`")
}

func (f telemetryFlags) openTelemetry(stderr io.Writer) (*slog.Logger, *telemetry.Monitor, error) {
	log, err := telemetry.NewLogger(stderr, f.logFormat, f.logLevel)
	if err != nil {
		return nil, nil, usageError{err}
	}
	if _, _, err := net.SplitHostPort(f.metrics); f.metrics != "" && err != nil {
		return nil, nil, usageError{fmt.Errorf("--metrics takes an address such as 127.0.0.1:9090 or :9090, not %q", f.metrics)}
	}
	monitor, err := telemetry.Listen(f.metrics)
	if err == nil && monitor.Address() != "" {
		log.Info("serving /metrics and /healthz", "address", monitor.Address())
	}
	return log, monitor, err
}
