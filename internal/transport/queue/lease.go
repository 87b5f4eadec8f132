package queue

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/nats-io/nats.go"
)

// ErrCampaignTaken means that another live coordinator runs the same campaign.
var ErrCampaignTaken = errors.New("another coordinator is running this campaign on the broker")

// The lease is a subscription: it lasts as long as its holder's connection, so a
// killed coordinator frees it at once, and it leaves nothing on the broker. Two
// coordinators that miss each other (a race, a partition) do no harm, as each
// has its own stream, and the younger gives up when the older answers it.

// leaseHolder returns the announcement of the live coordinator of a campaign, if there is one.
func leaseHolder(ctx context.Context, nc *nats.Conn, key string, patience time.Duration) (a announcement, held bool, err error) {
	waiting, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	msg, err := nc.RequestWithContext(waiting, leasePrefix+key, nil)
	switch {
	case err == nil:
		a, held = parseAnnouncement(msg.Data)
		return a, held, nil
	case ctx.Err() != nil:
		return a, false, ctx.Err()
	case errors.Is(err, nats.ErrNoResponders), errors.Is(err, context.DeadlineExceeded):
		return a, false, nil
	}
	return a, false, err
}

func (c *Campaign) checkLease(ctx context.Context) error {
	return c.retry(ctx, func() error {
		_, held, err := leaseHolder(ctx, c.conn.nc, c.key, c.conn.patience())
		if held {
			return ErrCampaignTaken
		}
		return err
	})
}

// challengeOlder asks a rival for a sign of life. Its announcement is none: a
// broker that was frozen delivers those of coordinators long dead.
func (c *Campaign) challengeOlder(msg *nats.Msg) {
	if c.fromOlderRival(msg) {
		_ = c.conn.nc.PublishRequest(leasePrefix+c.key, c.rivalsTo, nil) // a live one announces again
	}
}

// yieldToOlder hears the answers to a challenge.
func (c *Campaign) yieldToOlder(msg *nats.Msg) {
	if c.fromOlderRival(msg) {
		c.end(ErrCampaignTaken)
	}
}

// fromOlderRival compares start times. Clocks may differ, but both sides compare
// the same two numbers, so exactly one yields.
func (c *Campaign) fromOlderRival(msg *nats.Msg) bool {
	other, ok := parseAnnouncement(msg.Data)
	return ok && other.Key == c.key && other.Session != c.session && !other.Closed &&
		cmp.Or(cmp.Compare(other.Opened, c.opened), cmp.Compare(other.Session, c.session)) < 0
}
