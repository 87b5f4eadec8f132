package queue

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"log/slog"
	"strings"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/fivenines/fivenines/internal/secret"
)

// Bounds of [Options.AckWait].
const (
	DefaultAckWait = 10 * time.Second
	MinAckWait     = 500 * time.Millisecond
)

// ErrRefused means that the broker and this client do not accept each other's
// credentials, so trying again is of no use.
var ErrRefused = errors.New("the connection to the broker was refused")

// Options say how to reach a broker.
type Options struct {
	URL       string                     // one or more, joined by commas
	InProcess nats.InProcessConnProvider // an embedded broker, instead of URL

	Token, User, Password     string
	CredsFile                 string
	CertFile, KeyFile, CAFile string

	// AckWait is how long a worker may be silent before its shards go to
	// another. Zero means DefaultAckWait, and it is never below MinAckWait.
	AckWait time.Duration
	Logger  *slog.Logger // nil discards
}

// A Conn is a connection to a broker. It reconnects for ever.
type Conn struct {
	nc      *nats.Conn
	log     *slog.Logger
	ackWait time.Duration
}

// Connect waits until the broker answers or ctx ends. Wrong credentials end it
// at once, with [ErrRefused].
func Connect(ctx context.Context, o Options) (*Conn, error) {
	c := Adopt(nil, o.AckWait, o.Logger)
	if err := CheckURL(o.URL); err != nil && o.InProcess == nil {
		return nil, err
	}
	options := append(c.reconnection(), o.credentials()...)
	if err := checkFiles(options); err != nil {
		return nil, err
	}
	var complained time.Time
	for {
		nc, err := dial(ctx, o.URL, options)
		switch {
		case err == nil:
			c.nc = nc
			return c, nil
		case ctx.Err() != nil:
			return nil, ctx.Err()
		case o.InProcess != nil:
			return nil, err
		case refusal(err) != nil:
			return nil, refusal(err)
		case time.Since(complained) > 30*time.Second:
			complained = time.Now()
			c.log.Warn("waiting for the broker", "url", secret.URL(o.URL), "cause", err)
		}
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-time.After(beat(c.ackWait) / 4):
		}
	}
}

// Adopt wraps a connection made elsewhere. The other arguments are as in [Options].
func Adopt(nc *nats.Conn, ackWait time.Duration, log *slog.Logger) *Conn {
	return &Conn{nc: nc, log: cmp.Or(log, slog.New(slog.DiscardHandler)), ackWait: max(cmp.Or(ackWait, DefaultAckWait), MinAckWait)}
}

// NATS returns the underlying connection, which local workers share.
func (c *Conn) NATS() *nats.Conn { return c.nc }

// Healthy returns nil while the broker is connected.
func (c *Conn) Healthy() error {
	if !c.nc.IsConnected() {
		return errors.New("not connected to the broker")
	}
	return nil
}

// Close sends what is buffered and closes the connection.
func (c *Conn) Close() { c.nc.Close() }

// patience is how long to wait for the broker to answer one request.
func (c *Conn) patience() time.Duration { return max(3*beat(c.ackWait), 2*time.Second) }

// dial is nats.Connect, but does not keep a cancelled caller waiting.
func dial(ctx context.Context, url string, options []nats.Option) (*nats.Conn, error) {
	var nc *nats.Conn
	done := make(chan error, 1)
	go func() {
		var err error
		nc, err = nats.Connect(url, options...)
		done <- err
	}()
	select {
	case err := <-done:
		return nc, err
	case <-ctx.Done():
		go func() {
			if <-done == nil {
				nc.Close()
			}
		}()
		return nil, ctx.Err()
	}
}

func (c *Conn) reconnection() []nats.Option {
	return []nats.Option{
		nats.Name("fivenines"),
		nats.Timeout(5 * time.Second),
		nats.MaxReconnects(-1),
		nats.ReconnectWait(beat(c.ackWait) / 4),
		nats.ReconnectJitter(beat(c.ackWait)/4, beat(c.ackWait)),
		nats.ReconnectBufSize(-1), // what could not be sent is stale by the time it could
		nats.PingInterval(3 * beat(c.ackWait)),
		nats.MaxPingsOutstanding(3),
		nats.FlusherTimeout(3 * time.Second),
		nats.NoCallbacksAfterClientClose(),
		nats.DisconnectErrHandler(func(_ *nats.Conn, err error) {
			c.log.Warn("lost the broker; reconnecting", "cause", err)
		}),
		nats.ReconnectHandler(func(nc *nats.Conn) {
			c.log.Info("reconnected to the broker", "address", nc.ConnectedAddr())
		}),
		nats.ErrorHandler(func(_ *nats.Conn, _ *nats.Subscription, err error) {
			c.log.Warn("the broker reported an error", "cause", err)
		}),
	}
}

func (o Options) credentials() []nats.Option {
	var options []nats.Option
	add := func(given bool, option nats.Option) {
		if given {
			options = append(options, option)
		}
	}
	add(o.InProcess != nil, nats.InProcessServer(o.InProcess))
	add(o.Token != "", nats.Token(o.Token))
	add(o.User != "", nats.UserInfo(o.User, o.Password))
	add(o.CredsFile != "", nats.UserCredentials(o.CredsFile))
	add(o.CertFile != "" || o.KeyFile != "", nats.ClientCert(o.CertFile, o.KeyFile))
	add(o.CAFile != "", nats.RootCAs(o.CAFile))
	return options
}

// checkFiles reads the credential files that the options name.
func checkFiles(options []nats.Option) error {
	var applied nats.Options
	for _, option := range options {
		if err := option(&applied); err != nil {
			return err
		}
	}
	if applied.SignatureCB != nil {
		if _, err := applied.SignatureCB([]byte("check")); err != nil {
			return fmt.Errorf("the creds file holds no usable key: %w", err)
		}
	}
	return nil
}

// refusal explains an error that another attempt would not mend, and is nil for others.
func refusal(err error) error {
	var unverified *tls.CertificateVerificationError
	text := strings.ToLower(err.Error()) // the broker's own errors come only as text
	switch {
	case strings.Contains(text, "authorization violation"), strings.Contains(text, "authentication expired"),
		strings.Contains(text, "authentication revoked"), errors.Is(err, nats.ErrNkeysNotSupported),
		errors.Is(err, nats.ErrTokenAlreadySet):
		return fmt.Errorf("%w: wrong or missing credentials (%w); check --token, --user and --password, or --creds", ErrRefused, err)
	case errors.As(err, &unverified), errors.Is(err, nats.ErrSecureConnWanted), strings.Contains(text, "remote error: tls"):
		return fmt.Errorf("%w: TLS failed (%w); check --tls-ca, --tls-cert and --tls-key", ErrRefused, err)
	}
	return nil
}

// closedError says why the client library gave up a connection.
func closedError(nc *nats.Conn) error {
	if err := nc.LastError(); err != nil {
		return cmp.Or(refusal(err), err)
	}
	return nats.ErrConnectionClosed
}
