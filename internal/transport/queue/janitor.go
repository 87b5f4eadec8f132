package queue

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

// abandonedAfter is how many ack waits a stream must lie unused, with no
// coordinator answering for it, before anyone may delete it.
const abandonedAfter = 6

// keepSweeping deletes the streams of killed coordinators until ctx ends. Every
// worker and coordinator does so. A mistake costs only time, since a live
// campaign makes itself a new stream.
func keepSweeping(ctx context.Context, js jetstream.JetStream, ackWait time.Duration) {
	period := abandonedAfter * ackWait
	for {
		sweep(ctx, js, period)
		select {
		case <-ctx.Done():
			return
		case <-time.After(period/2 + rand.N(period/2)):
		}
	}
}

func sweep(ctx context.Context, js jetstream.JetStream, unused time.Duration) {
	ctx, cancel := context.WithTimeout(ctx, 30*time.Second)
	defer cancel()
	for info := range js.ListStreams(ctx).Info() {
		key, ours := streamKey(info.Config.Name)
		recent := time.Since(info.Created) < unused || time.Since(info.State.LastTime) < unused
		if !ours || recent {
			continue
		}
		holder, held, err := leaseHolder(ctx, js.Conn(), key, 3*time.Second)
		if err == nil && (!held || holder.Stream != info.Config.Name) {
			_ = js.DeleteStream(ctx, info.Config.Name) // else the next sweep does
		}
	}
}

// retireForerunners marks for deletion what killed runs of this campaign have left.
func (c *Campaign) retireForerunners(ctx context.Context) {
	ctx, cancel := context.WithTimeout(ctx, c.conn.patience())
	defer cancel()
	for name := range c.js.StreamNames(ctx).Name() {
		if key, _ := streamKey(name); key == c.key && name != c.stream.Load().name {
			c.retired = append(c.retired, name)
		}
	}
}

// deleteRetired deletes the streams that the campaign has left, and keeps the
// names of those that the broker could not delete yet.
func (c *Campaign) deleteRetired(ctx context.Context) (last error) {
	slices.Reverse(c.retired) // the newest matters most
	c.retired = slices.DeleteFunc(c.retired, func(name string) bool {
		err := c.js.DeleteStream(ctx, name)
		if err == nil || errors.Is(err, jetstream.ErrStreamNotFound) {
			return true
		}
		last = err
		return false
	})
	return last
}

// deleteRetiredWithin works even if ctx has ended.
func (c *Campaign) deleteRetiredWithin(ctx context.Context, limit time.Duration) error {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), limit)
	defer cancel()
	return c.deleteRetired(ctx)
}
