package queue

import (
	"context"
	"errors"
	"math"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/fivenines/fivenines/internal/point/shard"
)

// errStuck may mean that the broker's disk is full.
var errStuck = errors.New("the stream passes nothing on, as when the broker's store is full")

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
	s := c.stream.Load()
	lanes, err := s.inspect(ctx)
	switch {
	case errors.Is(err, jetstream.ErrStreamNotFound), errors.Is(err, jetstream.ErrConsumerNotFound):
		return err
	case err != nil && c.ctx.Err() == nil && time.Since(h.answered) > c.conn.ackWait+electionTime:
		return err
	case err != nil:
		return nil // a new leader is probably being elected
	}
	h.answered = time.Now()

	goneThrough := map[shard.Needs]uint64{}
	waiting, running := 0, 0 // the first counts only what an idle worker could take
	open := c.ledger.openByLane()
	for _, lane := range lanes {
		goneThrough[lane.needs] = lane.AckFloor.Stream
		empty := lane.NumPending == 0 && lane.NumAckPending == 0
		if empty {
			goneThrough[lane.needs] = math.MaxUint64
		}
		if open[lane.needs] > 0 && c.roster.anyIdle(lane.needs) {
			running += lane.NumAckPending
			if empty || lane.NumPending > 0 {
				waiting++
			}
		}
	}
	received := c.inbox.received.Load()
	if received != h.received {
		h.losses = 0
	}
	if lost := c.ledger.audit(goneThrough); lost > 0 {
		if h.losses++; h.losses > 2 {
			return errors.Join(errStuck, s.refusal)
		}
		c.lost.Add(uint64(lost))
		c.conn.log.Warn("asking again for shards that the broker lost", "shards", lost)
	}

	// Tasks that workers hold may run for any time; anything else must move.
	if received != h.received || waiting == 0 && running <= c.roster.holding() {
		h.moved, h.received = time.Now(), received
	}
	if time.Since(h.moved) > 2*c.conn.ackWait+electionTime {
		return errors.Join(errStuck, s.refusal)
	}
	if time.Since(h.tidied) > c.conn.ackWait {
		h.tidied = time.Now()
		c.tidy(ctx)
	}
	return nil
}

// tidy deletes old streams, and adds the replicas that a cluster could not give
// when the stream was made. What fails is tried again later.
func (c *Campaign) tidy(ctx context.Context) {
	_ = c.deleteRetired(ctx)
	s := c.stream.Load()
	if s.config.Replicas < replicas && c.conn.clustered() {
		wider := s.config
		wider.Replicas = replicas
		if _, err := c.js.UpdateStream(ctx, wider); err == nil {
			s.config = wider
		}
	}
}
