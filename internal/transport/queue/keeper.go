package queue

import (
	"errors"
	"fmt"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/fivenines/fivenines/internal/base/pulse"
	"github.com/fivenines/fivenines/internal/point/shard"
)

const (
	publishBatch  = 512    // tasks sent before their confirmations are awaited
	withdrawBatch = 10_000 // task numbers in one message
)

// keep sends what the ledger holds and mends what the broker loses, until the
// campaign ends. Doing both in turn keeps a stream from being replaced in mid-send.
func (c *Campaign) keep() {
	due := time.NewTimer(pulse.Next(beat(c.conn.ackWait)))
	defer due.Stop()
	h := newHealth()
	for {
		select {
		case <-c.ctx.Done():
			return
		case <-c.work:
			c.send()
		case <-due.C:
			due.Reset(pulse.Next(beat(c.conn.ackWait)))
			if fault := c.audit(&h); fault != nil {
				if errors.Is(fault, errStuck) && c.hasNoRoomEver(c.ctx) {
					c.end(noRoomEver(fault))
					return
				}
				c.lost.Add(uint64(c.ledger.size()))
				c.conn.log.Warn("moving the campaign to a new stream", "cause", fault, "tasks", c.ledger.size())
				if errors.Is(fault, errStuck) { // try the other kind of storage first
					c.inMemory = c.stream.Load().config.Storage == jetstream.FileStorage || c.conn.nc.Opts.InProcessServer != nil
				}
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
	c.sendWithdrawals()
	tasks, lanes := c.ledger.takeUnsent(publishBatch)
	s := c.stream.Load()
	if err := c.openLanes(c.ctx, s); err != nil {
		if hasCode(err, codeTooManyConsumers) && len(s.lanes) == 0 {
			c.end(tooFewConsumers(err))
		} else if !hasCode(err, codeTooManyConsumers) { // else its tasks wait for a lane to empty
			c.noteRefusal(s, err)
		}
	}
	futures := make([]jetstream.PubAckFuture, len(tasks))
	subjects := map[shard.Needs]string{}
	for needs := range s.lanes {
		subjects[needs] = subject(s.name, laneName(needs))
	}
	for i, task := range tasks {
		if to, open := subjects[lanes[i]]; open {
			futures[i] = c.publish(to, task)
		}
	}
	confirmed := 0
	for i, future := range futures {
		var sequence uint64
		if future != nil {
			select {
			case <-c.ctx.Done():
				return
			case err := <-future.Err():
				c.noteRefusal(s, err)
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

// publish returns nil if the task was not sent. One that is too large for the broker goes
// without its plan, which a worker can make again, or else fails.
func (c *Campaign) publish(subject string, task taskMessage) jetstream.PubAckFuture {
	future, err := c.js.PublishAsync(subject, encode(task), jetstream.WithRetryAttempts(0))
	switch {
	case !errors.Is(err, nats.ErrMaxPayload):
	case task.Plan != nil:
		task.Plan = nil
		return c.publish(subject, task)
	default:
		c.inbox.fail(task.Number, fmt.Sprintf("the task of %d bytes is more than the broker's max_payload of %d allows", len(encode(task)), c.conn.nc.MaxPayload()))
	}
	return future
}

// noteRefusal tells the user what the broker itself said, and not of mere silence.
func (c *Campaign) noteRefusal(s *stream, err error) {
	if _, said := errors.AsType[*jetstream.APIError](err); !said {
		c.conn.log.Debug("a task was not stored", "cause", err)
		return
	}
	if s.refusal = err; c.complain.due() {
		c.conn.log.Warn("the broker refuses tasks; the campaign goes on when it takes them", "cause", err)
	}
}
