package queue

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// electionTime is how long a NATS cluster may take to replace a leader.
const electionTime = 10 * time.Second

// ErrNoJetStream means that the broker is a NATS server without JetStream.
var ErrNoJetStream = errors.New("the broker does not offer JetStream: start nats-server with -js, or use fivenines broker; behind a leaf node, give --js-domain")

// retry repeats an attempt until it succeeds, or fails in a way that waiting will not mend.
func (c *Campaign) retry(ctx context.Context, attempt func() error) error {
	complain := rarely{next: time.Now().Add(electionTime)} // an election is not worth a warning
	for {
		err := attempt()
		switch {
		case err == nil, errors.Is(err, ErrCampaignTaken):
			return err
		case ctx.Err() != nil:
			return ctx.Err()
		case c.conn.nc.IsClosed():
			return closedError(c.conn.nc)
		case c.stream.Load() == nil && c.lacksJetStream(err):
			return fmt.Errorf("%w (%w)", ErrNoJetStream, err)
		case c.stream.Load() == nil && c.lasting(err) != nil:
			return fmt.Errorf("the broker refuses the campaign: %w; its operator can change that, or use fivenines broker", c.lasting(err))
		case c.stream.Load() == nil && lacksRoom(err) && !hasCode(err, codeNoPeers) && c.hasNoRoomEver(ctx):
			return noRoomEver(err)
		case hasCode(err, codeTooManyStreams, codeTooManyConsumers) || lacksRoom(err) && !hasCode(err, codeNoPeers):
			if c.complain.due() {
				c.conn.log.Warn("waiting for room on the broker", "cause", err)
			}
		case complain.due():
			c.conn.log.Warn(c.awaited(), "cause", err)
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(beat(c.conn.ackWait) / 2):
		}
	}
}

// lasting returns the broker's own words for a refusal that waiting will not lift.
func (c *Campaign) lasting(err error) error {
	if last := c.conn.nc.LastError(); errors.Is(last, nats.ErrPermissionViolation) {
		return last
	}
	api, said := errors.AsType[*jetstream.APIError](err)
	if errors.Is(err, nats.ErrMaxPayload) || said && api.Code == http.StatusBadRequest && !lacksRoom(err) && !hasCode(err, codeTooManyStreams) {
		return err
	}
	return nil
}

// hasNoRoomEver reports whether the account's own limits are too low, whatever else ends.
func (c *Campaign) hasNoRoomEver(ctx context.Context) bool {
	ctx, cancel := context.WithTimeout(ctx, c.conn.patience())
	defer cancel()
	account, err := c.js.AccountInfo(ctx)
	if err != nil || len(account.Tiers) > 0 {
		return false
	}
	low := func(total, forOne int64) bool {
		return total >= 0 && total < leastStreamBytes || forOne > 0 && forOne < leastStreamBytes
	}
	l := account.Limits
	return low(l.MaxStore, l.StoreMaxStreamBytes) && low(l.MaxMemory, l.MemoryMaxStreamBytes)
}

func noRoomEver(refusal error) error {
	return fmt.Errorf("the broker refuses the campaign: %w; its account's limits leave no room for a stream of %d bytes", refusal, leastStreamBytes)
}

// awaited says what an operator could do about a long wait.
func (c *Campaign) awaited() string {
	if !c.conn.clustered() {
		return "waiting for the broker's JetStream"
	}
	return "waiting for the cluster's JetStream: it needs most of its brokers, and all of them while one's store is new"
}

// lacksJetStream tells a server without JetStream from a cluster that is still starting.
func (c *Campaign) lacksJetStream(err error) bool {
	enabled, _ := c.conn.nc.ConnectedServerJetStream()
	alone := c.conn.nc.IsConnected() && !c.conn.clustered()
	return errors.Is(err, jetstream.ErrJetStreamNotEnabledForAccount) ||
		alone && !enabled && (errors.Is(err, nats.ErrNoResponders) || errors.Is(err, jetstream.ErrJetStreamNotEnabled))
}

// rarely keeps a fault that lasts all night from filling the log.
type rarely struct{ next time.Time }

const complaintGap = 30 * time.Second

func (r *rarely) due() bool {
	if time.Now().Before(r.next) {
		return false
	}
	r.next = time.Now().Add(complaintGap)
	return true
}
