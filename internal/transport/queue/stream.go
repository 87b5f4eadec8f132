package queue

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

const (
	replicas = 3

	// maxAge empties the stream of a killed coordinator even if no client ever
	// comes to delete it. A live one publishes its expired tasks again.
	maxAge = time.Hour

	// replyAckWait is long, as the coordinator acknowledges only what is on disk.
	replyAckWait = 5 * time.Minute
)

// Error codes of the JetStream API that the client library has no names for.
const (
	codeNoPeers             jetstream.ErrorCode = 10005
	codeNoResources         jetstream.ErrorCode = 10023
	codeNoStorage           jetstream.ErrorCode = 10047
	codeCreateFailed        jetstream.ErrorCode = 10049
	codeReplicasUnsupported jetstream.ErrorCode = 10074
)

// A stream holds a campaign's tasks and replies.
type stream struct {
	name    string
	config  jetstream.StreamConfig
	tasks   jetstream.Consumer
	replies *puller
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
		s, err := c.createStream(ctx, name)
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

func (c *Campaign) createStream(ctx context.Context, name string) (*stream, error) {
	ctx, cancel := context.WithTimeout(ctx, c.creationTime())
	defer cancel()
	s := &stream{name: name, config: jetstream.StreamConfig{
		Name:       name,
		Subjects:   []string{subject(name, "*")},
		Retention:  jetstream.WorkQueuePolicy,
		MaxAge:     maxAge,
		Duplicates: time.Second,
		Replicas:   replicas,
	}}
	if c.inMemory {
		s.config.Storage = jetstream.MemoryStorage
	}
	for {
		_, err := c.js.CreateStream(ctx, s.config)
		switch {
		case err == nil:
			return s, nil
		case s.config.Replicas > 1 && hasCode(err, codeReplicasUnsupported, codeNoPeers, codeNoResources):
			s.config.Replicas = 1
		case s.config.Storage == jetstream.FileStorage && hasCode(err, codeNoStorage, codeCreateFailed, codeNoPeers, codeNoResources):
			s.config.Storage, s.config.Replicas = jetstream.MemoryStorage, replicas
		default:
			return nil, err
		}
	}
}

func (c *Campaign) addConsumers(ctx context.Context, s *stream) (err error) {
	if s.tasks, err = c.createConsumer(ctx, s.name, taskConsumer, c.conn.ackWait); err != nil {
		return err
	}
	if _, err = c.createConsumer(ctx, s.name, replyConsumer, replyAckWait); err != nil {
		return err
	}
	s.replies, err = newPuller(c.conn.nc, s.name, replyConsumer, beat(c.conn.ackWait), func(p *puller, msg *nats.Msg) {
		p.count()
		c.inbox.receive(msg)
		c.pullReplies()
	})
	return err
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
