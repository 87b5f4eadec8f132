package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"os"
	"time"

	"github.com/spf13/cobra"

	"github.com/fivenines/fivenines/internal/base/telemetry"
	"github.com/fivenines/fivenines/internal/transport/broker"
	"github.com/fivenines/fivenines/internal/transport/queue"
	"github.com/fivenines/fivenines/internal/transport/secret"
)

// connectionFlags say how run and worker reach a broker.
type connectionFlags struct {
	credentialFlags
	serverFlags
	telemetryFlags
	url, credsFile, domain string
	ackWait                time.Duration
}

// addConnectionFlags adds the flags of a coordinator, which embeds a broker unless it is given one.
func addConnectionFlags(cmd *cobra.Command) *connectionFlags {
	f := addClientFlags(cmd, "warn")
	f.serverFlags.add(cmd, "open the embedded broker to workers on `host:port`")
	cmd.Flags().DurationVar(&f.ackWait, "ack-wait", queue.DefaultAckWait, "how long a worker may be silent before its shards go to another")
	cmd.MarkFlagsMutuallyExclusive("nats", "listen")
	return f
}

func addClientFlags(cmd *cobra.Command, logLevel string) *connectionFlags {
	f := &connectionFlags{ackWait: queue.DefaultAckWait}
	cmd.Flags().StringVar(&f.url, "nats", "", "the broker's `URL`, or several joined by commas ($NATS_URL)")
	cmd.Flags().StringVar(&f.credsFile, "creds", "", "NATS credentials `file` ($NATS_CREDS)")
	cmd.Flags().StringVar(&f.domain, "js-domain", "", "the JetStream `domain`, if it lies beyond a leaf node")
	f.credentialFlags.add(cmd)
	f.telemetryFlags.add(cmd, logLevel)
	return f
}

// remoteURL returns the broker to connect to, or "" for an embedded one.
func (f *connectionFlags) remoteURL() string {
	if f.listen != "" {
		return ""
	}
	return cmp.Or(f.url, os.Getenv("NATS_URL"))
}

// remote reports whether the broker is another process.
func (f *connectionFlags) remote() bool { return f.remoteURL() != "" }

// A connection is an open broker connection, with the means to watch it.
type connection struct {
	queue   *queue.Conn
	log     *slog.Logger
	monitor *telemetry.Monitor
	broker  *broker.Broker // nil if remote
}

// connect waits for the broker, or starts the embedded one. It logs to stderr.
func (f *connectionFlags) connect(ctx context.Context, stderr io.Writer) (_ *connection, err error) {
	if f.ackWait < queue.MinAckWait {
		return nil, usageError{fmt.Errorf("--ack-wait must be at least %v", queue.MinAckWait)}
	}
	if f.listen == "" && (f.verifyClients || f.allowUnauthenticated) {
		return nil, usageError{errors.New("--tls-verify and --allow-unauthenticated need --listen")}
	}
	if err := queue.CheckDomain(f.domain); err != nil {
		return nil, usageError{fmt.Errorf("--js-domain: %w", err)}
	}
	c := &connection{}
	if c.log, c.monitor, err = f.openTelemetry(stderr); err != nil {
		return nil, err
	}
	defer func() {
		if err != nil {
			c.close()
		}
	}()
	options := queue.Options{AckWait: f.ackWait, Logger: c.log}
	var given credentialFlags // a broker without a port needs none
	if f.remote() || f.listen != "" {
		given = f.withEnvironment()
	}
	options.Token, options.User, options.Password = given.token, given.user, given.password
	if f.remote() {
		options.URL, options.CredsFile = f.remoteURL(), cmp.Or(f.credsFile, os.Getenv("NATS_CREDS"))
		options.CertFile, options.KeyFile, options.CAFile = given.certFile, given.keyFile, given.caFile
		if f.url == "" {
			options.WhileWaiting = " that NATS_URL names"
		}
		if err := queue.CheckURL(options.URL); err != nil && f.url == "" {
			return nil, usageError{fmt.Errorf("NATS_URL: %w", err)}
		} else if err != nil {
			return nil, usageError{err}
		}
	} else {
		if c.broker, err = f.startEmbedded(given, c.log, stderr); err != nil {
			return nil, err
		}
		c.broker.Register(c.monitor.Registry)
		options.InProcess = c.broker
	}
	if c.queue, err = queue.Connect(ctx, options); err != nil {
		return nil, err
	}
	if f.remote() {
		c.log.Info("connected to the broker", "url", secret.URL(options.URL))
	}
	c.monitor.SetHealth(c.queue.Healthy)
	return c, nil
}

func (f *connectionFlags) startEmbedded(given credentialFlags, log *slog.Logger, stderr io.Writer) (*broker.Broker, error) {
	if f.credsFile != "" {
		return nil, usageError{errors.New("--creds needs --nats: the embedded broker takes a token, or a user and a password")}
	}
	options := f.brokerOptions(given)
	if f.listen == "" {
		return startBroker(options)
	}
	options.Logger = log
	b, err := startBroker(options)
	if err != nil {
		return nil, err
	}
	if f.logFormat == "text" {
		fmt.Fprintln(stderr, "Listening for workers on", b.URL())
	}
	log.Info("broker ready", "url", b.URL())
	return b, nil
}

func (c *connection) close() {
	if c.queue != nil {
		c.queue.Close()
	}
	c.monitor.Close()
	if c.broker != nil {
		c.broker.Close()
	}
}
