package queue

import (
	"context"
	"errors"
	"math"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

const (
	publishBatch  = 512    // tasks sent before their confirmations are awaited
	withdrawBatch = 10_000 // task numbers in one message
)

// keep sends what the ledger holds and mends what the broker loses, until the
// campaign ends. Doing both in turn keeps a stream from being replaced in mid-send.
func (c *Campaign) keep() {
	ticker := time.NewTicker(beat(c.conn.ackWait))
	defer ticker.Stop()
	h := newHealth()
	for {
		select {
		case <-c.ctx.Done():
			return
		case <-c.work:
			c.send()
		case <-ticker.C:
			if fault := c.audit(&h); fault != nil {
				c.lost.Add(uint64(c.ledger.size()))
				c.conn.log.Warn("moving the campaign to a new stream", "cause", fault, "tasks", c.ledger.size())
				if err := c.moveToNewStream(c.ctx); err != nil {
					c.end(err)
					return
				}
				c.announce()
				h = newHealth()
			}
			c.send()
		}
	}
}

// send publishes one batch. What fails waits for the next beat.
func (c *Campaign) send() {
	if !c.conn.nc.IsConnected() {
		return
	}
	for numbers := c.ledger.takeWithdrawn(withdrawBatch); len(numbers) > 0; numbers = c.ledger.takeWithdrawn(withdrawBatch) {
		_ = c.conn.nc.Publish(withdrawSubject, encode(withdrawal{c.session, numbers})) // at worst, work is wasted
	}
	tasks := c.ledger.takeUnsent(publishBatch)
	to := subject(c.stream.Load().name, taskConsumer)
	futures := make([]jetstream.PubAckFuture, len(tasks))
	for i, task := range tasks {
		futures[i], _ = c.js.PublishAsync(to, encode(task), jetstream.WithRetryAttempts(0)) // nil on failure
	}
	confirmed := 0
	for i, future := range futures {
		var sequence uint64
		if future != nil {
			select {
			case <-c.ctx.Done():
				return
			case <-future.Err():
			case ack := <-future.Ok():
				sequence = ack.Sequence
				confirmed++
			}
		}
		c.ledger.confirm(tasks[i].Number, sequence)
	}
	if confirmed == publishBatch {
		c.work.raise()
	}
}

// health is what one audit leaves for the next.
type health struct {
	answered time.Time // when the stream last answered, or we could not ask
	moved    time.Time // when it last did anything, or had nothing to do
	tidied   time.Time
	received uint64
	losses   int // audits that found some since the last reply
}

func newHealth() health { return health{answered: time.Now(), moved: time.Now()} }

// audit compares the ledger with the stream, and queues the tasks that it has
// lost. It returns an error if the stream itself is beyond use.
func (c *Campaign) audit(h *health) error {
	if !c.conn.nc.IsConnected() {
		*h = newHealth()
		return nil
	}
	ctx, cancel := context.WithTimeout(c.ctx, c.conn.patience())
	defer cancel()
	info, err := c.stream.Load().tasks.Info(ctx)
	switch {
	case errors.Is(err, jetstream.ErrStreamNotFound), errors.Is(err, jetstream.ErrConsumerNotFound):
		return err
	case err != nil && c.ctx.Err() == nil && time.Since(h.answered) > c.conn.ackWait+electionTime:
		return err
	case err != nil:
		return nil //nolint:nilerr // a new leader is probably being elected
	}
	h.answered = time.Now()

	goneThrough := info.AckFloor.Stream
	if info.NumPending == 0 && info.NumAckPending == 0 {
		goneThrough = math.MaxUint64
	}
	received := c.inbox.received.Load()
	if received != h.received {
		h.losses = 0
	}
	if lost := c.ledger.audit(goneThrough); lost > 0 {
		if h.losses++; h.losses > 2 {
			return errors.New("tasks keep leaving the stream, yet no reply comes")
		}
		c.lost.Add(uint64(lost))
		c.conn.log.Warn("asking again for shards that the broker lost", "shards", lost)
	}

	// Tasks that workers hold may run for any time; anything else must move.
	onlyRunning := info.NumPending == 0 && info.NumAckPending > 0 && info.NumAckPending <= c.roster.holding()
	if received != h.received || onlyRunning || c.ledger.size() == 0 || !c.roster.anyIdle() {
		h.moved, h.received = time.Now(), received
	}
	if time.Since(h.moved) > 2*c.conn.ackWait+electionTime {
		return errors.New("workers are idle, yet no reply comes")
	}
	if time.Since(h.tidied) > c.conn.ackWait {
		h.tidied = time.Now()
		c.tidy(ctx)
	}
	return nil
}

// electionTime is how long a NATS cluster may take to replace a leader.
const electionTime = 10 * time.Second

// tidy deletes old streams, and adds the replicas that a cluster could not give
// when the stream was made. What fails is tried again later.
func (c *Campaign) tidy(ctx context.Context) {
	_ = c.deleteRetired(ctx)
	s := c.stream.Load()
	if s.config.Replicas < replicas && c.conn.nc.ConnectedClusterName() != "" {
		wider := s.config
		wider.Replicas = replicas
		if _, err := c.js.UpdateStream(ctx, wider); err == nil {
			s.config = wider
		}
	}
}
