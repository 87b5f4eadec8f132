// Package telemetry is how a process is watched: structured logs, and
// Prometheus metrics with a health check.
package telemetry

import (
	"fmt"
	"io"
	"log/slog"
)

// NewLogger returns a logger in the format text or json. Both quote control
// characters, so a message may hold text from the network.
func NewLogger(w io.Writer, format, level string) (*slog.Logger, error) {
	var least slog.Level
	if least.UnmarshalText([]byte(level)) != nil {
		return nil, fmt.Errorf("the log level is debug, info, warn or error, not %q", level)
	}
	options := &slog.HandlerOptions{Level: least}
	switch format {
	case "text":
		return slog.New(slog.NewTextHandler(w, options)), nil
	case "json":
		return slog.New(slog.NewJSONHandler(w, options)), nil
	}
	return nil, fmt.Errorf("the log format is text or json, not %q", format)
}
