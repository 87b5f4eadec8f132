package queue

import (
	"context"
	"errors"
	"slices"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/fivenines/fivenines/internal/point/shard"
)

const (
	replicas = 3

	// maxAge empties the stream of a killed coordinator even if no client ever
	// comes to delete it. A live one publishes its expired tasks again.
	maxAge = time.Hour

	// replyAckWait is long, as the coordinator acknowledges only what is on disk.
	replyAckWait = 5 * time.Minute
)

// A stream holds a campaign's tasks and replies.
type stream struct {
	name      string
	config    jetstream.StreamConfig
	domain    string
	replies   *puller
	witness   jetstream.Consumer                 // that of the replies, which is there before any lane
	lanes     map[shard.Needs]jetstream.Consumer // the keeper's alone
	announced atomic.Pointer[[]shard.Needs]      // the keys of lanes
	refusal   error                              // the broker's latest of a task
}

// moveToNewStream waits until the broker has made a stream, and queues every
// open task for it. The name is always new, so nothing that a damaged broker
// remembers, and no late acknowledgement, can touch it.
func (c *Campaign) moveToNewStream(ctx context.Context) error {
	return c.retry(ctx, func() error {
		if !c.conn.nc.IsConnected() {
			return nats.ErrDisconnected
		}
		name := newStreamName(c.key)
		config, err := c.createStream(ctx, name)
		if lacksRoom(err) || hasCode(err, codeTooManyStreams) {
			c.makeRoom(ctx)
			config, err = c.createStream(ctx, name)
		}
		s := &stream{name: name, config: config, lanes: map[shard.Needs]jetstream.Consumer{}}
		s.announced.Store(&[]shard.Needs{})
		if refused(err) {
			return err
		}
		if err == nil {
			err = c.addConsumers(ctx, s)
		}
		if err != nil {
			c.retired = append(c.retired, name) // it may be half made
			return err
		}
		if old := c.stream.Swap(s); old != nil {
			old.replies.stop()
			c.retired = append(c.retired, old.name)
		}
		c.ledger.resendAll()
		c.pullReplies()
		return nil
	})
}

func (c *Campaign) addConsumers(ctx context.Context, s *stream) (err error) {
	s.domain = c.domain(ctx)
	if s.witness, err = c.createConsumer(ctx, s.name, replyConsumer, replyAckWait); err != nil {
		return err
	}
	if err := c.openLanes(ctx, s); err != nil && !hasCode(err, codeTooManyConsumers) {
		return err
	}
	s.replies, err = newPuller(c.conn.nc, c.conn.domain, s.name, replyConsumer, beat(c.conn.ackWait), func(p *puller, msg *nats.Msg) {
		p.count()
		c.inbox.receive(msg)
		c.pullReplies()
	})
	return err
}

// domain is what workers behind a leaf node need to reach the stream.
func (c *Campaign) domain(ctx context.Context) string {
	ctx, cancel := context.WithTimeout(ctx, c.conn.patience())
	defer cancel()
	if account, err := c.js.AccountInfo(ctx); err == nil && CheckDomain(account.Domain) == nil {
		return account.Domain
	}
	return c.conn.domain
}

func (c *Campaign) createConsumer(ctx context.Context, stream, name string, ackWait time.Duration) (jetstream.Consumer, error) {
	ctx, cancel := context.WithTimeout(ctx, c.creationTime())
	defer cancel()
	return c.js.CreateOrUpdateConsumer(ctx, stream, jetstream.ConsumerConfig{
		Durable:       name,
		FilterSubject: subject(stream, name),
		AckPolicy:     jetstream.AckExplicitPolicy,
		AckWait:       ackWait,
		MaxDeliver:    -1,
		MaxAckPending: -1, // the coordinator's window is the bound
		MaxWaiting:    1 << 17,
	})
}

// creationTime is how long a stream or a consumer may take to appear. A cluster
// may offer its lead to a broker that has fallen silent, and then holds an
// election. Starting over sooner would only run the same risk again.
func (c *Campaign) creationTime() time.Duration {
	if c.conn.clustered() {
		return c.conn.patience() + electionTime
	}
	return 2 * c.conn.patience()
}

func (c *Campaign) pullReplies() { c.stream.Load().replies.want(replyBatch, replyBatch/2) }

// refused tells a request that had no effect from one whose answer was lost.
func refused(err error) bool {
	_, answered := errors.AsType[*jetstream.APIError](err)
	return answered || errors.Is(err, nats.ErrNoResponders)
}

func hasCode(err error, codes ...jetstream.ErrorCode) bool {
	api, ok := errors.AsType[*jetstream.APIError](err)
	return ok && slices.Contains(codes, api.ErrorCode)
}
