package queue

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/fivenines/fivenines/internal/point/shard"
)

// A lane is the consumer of the tasks that have the same needs. A worker pulls only
// from the lanes whose needs it meets. The first release knows only the first lane.
func laneName(needs shard.Needs) string {
	if needs == (shard.Needs{}) {
		return taskConsumer
	}
	return taskConsumer + "-" + campaignKey(string(encode(needs)))
}

// openLanes gives the stream a consumer for each lane that has open tasks. Where the broker
// allows too few, the lanes take turns.
func (c *Campaign) openLanes(ctx context.Context, s *stream) error {
	open := c.ledger.openByLane()
	for needs, tasks := range open {
		if s.lanes[needs] != nil || tasks == 0 {
			continue
		}
		consumer, err := c.createConsumer(ctx, s.name, laneName(needs), c.conn.ackWait)
		for idle := range s.lanes {
			if hasCode(err, codeTooManyConsumers) && open[idle] == 0 && c.js.DeleteConsumer(ctx, s.name, laneName(idle)) == nil {
				delete(s.lanes, idle)
				consumer, err = c.createConsumer(ctx, s.name, laneName(needs), c.conn.ackWait)
			}
		}
		if err != nil {
			return err
		}
		s.lanes[needs] = consumer
		s.announced.Store(new(slices.Collect(maps.Keys(s.lanes))))
		if c.stream.Load() == s {
			c.announce()
		}
	}
	return nil
}

func tooFewConsumers(err error) error {
	return fmt.Errorf("the broker refuses the campaign: %w; it needs a max_consumers of 2 at least, and is fastest with 8", err)
}

// Stranded counts, by their needs, the open tasks that none of the workers now
// connected can take. It is empty while there is no worker that can take any.
func (c *Campaign) Stranded() map[shard.Needs]int {
	open, present := c.ledger.openByLane(), c.roster.usable()
	maps.DeleteFunc(open, func(needs shard.Needs, tasks int) bool {
		return tasks == 0 || len(present) == 0 || slices.ContainsFunc(present, func(s sighting) bool { return !s.leaves(needs) })
	})
	return open
}

// Open returns the open tasks that have those needs.
func (c *Campaign) Open(needs shard.Needs) []shard.Spec { return c.ledger.inLane(needs) }

// laneState is what the broker says of one lane.
type laneState struct {
	needs shard.Needs
	*jetstream.ConsumerInfo
}

func (s *stream) inspect(ctx context.Context) (states []laneState, err error) {
	if _, err := s.witness.Info(ctx); err != nil {
		return nil, err
	}
	for needs, consumer := range s.lanes {
		info, err := consumer.Info(ctx)
		if err != nil {
			return nil, err
		}
		states = append(states, laneState{needs, info})
	}
	return states, nil
}
