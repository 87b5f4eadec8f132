package queue

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/fivenines/fivenines/internal/transport/secret"
)

// Bounds of [Options.AckWait].
const (
	DefaultAckWait = 10 * time.Second
	MinAckWait     = 500 * time.Millisecond
)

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
	Domain  string       // of the JetStream to use, where that is beyond a leaf node

	// WhileWaiting is added to the warning that the broker does not answer.
	WhileWaiting string
}

// A Conn is a connection to a broker. It reconnects for ever.
type Conn struct {
	nc      *nats.Conn
	log     *slog.Logger
	ackWait time.Duration
	domain  string
}

// Connect waits until the broker answers or ctx ends. Wrong credentials end it
// at once, with [ErrRefused].
func Connect(ctx context.Context, o Options) (*Conn, error) {
	c := Adopt(nil, o)
	if err := CheckURL(o.URL); err != nil && o.InProcess == nil {
		return nil, err
	}
	options := append(c.reconnection(), o.credentials()...)
	if err := checkFiles(options); err != nil {
		return nil, err
	}
	var complain rarely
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
		case complain.due():
			c.log.Warn("waiting for the broker"+o.WhileWaiting, "url", secret.URL(o.URL), "cause", err)
		}
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-time.After(beat(c.ackWait) / 4):
		}
	}
}

// Adopt wraps a connection made elsewhere. It takes the ack wait, the logger and the domain from o.
func Adopt(nc *nats.Conn, o Options) *Conn {
	return &Conn{
		nc: nc, log: cmp.Or(o.Logger, slog.New(slog.DiscardHandler)),
		ackWait: max(cmp.Or(o.AckWait, DefaultAckWait), MinAckWait), domain: o.Domain,
	}
}

func (c *Conn) jetStream(options ...jetstream.JetStreamOpt) (jetstream.JetStream, error) {
	if err := CheckDomain(c.domain); err != nil {
		return nil, err
	}
	return jetstream.NewWithAPIPrefix(c.nc, apiPrefix(c.domain), options...)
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

func (c *Conn) clustered() bool { return c.nc.ConnectedClusterName() != "" }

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
	complain := rarely{next: time.Now().Add(complaintGap)}
	return []nats.Option{
		nats.Name("fivenines"),
		nats.Timeout(5 * time.Second),
		nats.MaxReconnects(-1),
		nats.ReconnectWait(beat(c.ackWait) / 4),
		nats.ReconnectJitter(beat(c.ackWait)/4, beat(c.ackWait)),
		nats.ReconnectBufSize(-1), // what could not be sent is stale by the time it could
		nats.PingInterval(c.patience()),
		nats.MaxPingsOutstanding(3),
		nats.FlusherTimeout(3 * time.Second),
		nats.ReconnectOnFlusherError(),
		nats.NoCallbacksAfterClientClose(),
		nats.DisconnectErrHandler(func(_ *nats.Conn, err error) {
			c.log.Warn("lost the broker; reconnecting", "cause", err)
		}),
		nats.ReconnectErrHandler(func(_ *nats.Conn, err error) {
			if complain.due() {
				c.log.Warn("still waiting for the broker", "cause", err)
			}
		}),
		nats.ReconnectHandler(func(nc *nats.Conn) {
			c.log.Info("reconnected to the broker", "address", nc.ConnectedAddr())
		}),
		nats.ErrorHandler(func(_ *nats.Conn, _ *nats.Subscription, err error) {
			c.log.Warn("the broker reported an error", "cause", err)
		}),
	}
}
