package queue

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/fivenines/fivenines/internal/point/shard"
)

// closeTimeout bounds Close when the broker does not answer.
const closeTimeout = 3 * time.Second

// A Campaign is the coordinator's end of the queue. It is safe for concurrent use.
type Campaign struct {
	announcements atomic.Uint64

	conn         *Conn
	js           jetstream.JetStream
	key, session string
	opened       int64 // Unix nanoseconds
	ledger       *ledger
	roster       roster
	inbox        *inbox
	stream       atomic.Pointer[stream] // replaced only by the keeper
	retired      []string               // streams yet to be deleted; the keeper's alone
	inMemory     bool                   // whether the next stream avoids the disk; the keeper's alone
	presenceTo   string                 // the subject on which workers answer
	rivalsTo     string                 // and that on which other coordinators do
	subs         []*nats.Subscription
	work         signal        // the ledger has something to send
	lost         atomic.Uint64 // tasks
	complain     rarely        // of what the broker refuses; the keeper's alone

	ctx     context.Context // ends with the campaign
	end     context.CancelCauseFunc
	running sync.WaitGroup
}

var errClosed = errors.New("the campaign is closed")

// OpenCampaign takes the lease on the campaign with this identity, and waits
// until the broker has made its stream. It returns [ErrCampaignTaken] if a live
// coordinator has the lease. Workers with the barred signatures get no task.
func (c *Conn) OpenCampaign(ctx context.Context, id string, barred ...string) (*Campaign, error) {
	js, err := c.jetStream(jetstream.WithPublishAsyncTimeout(c.patience()))
	if err != nil {
		return nil, err
	}
	campaign := &Campaign{
		conn: c, js: js, key: campaignKey(id), session: randomToken(), opened: time.Now().UnixNano(),
		ledger: newLedger(), presenceTo: c.nc.NewInbox(), rivalsTo: c.nc.NewInbox(), work: newSignal(),
		inMemory: c.nc.Opts.InProcessServer != nil, // that broker cannot outlive us
	}
	campaign.inbox = newInbox(campaign.ledger)
	campaign.roster.barred, campaign.inbox.barred, campaign.ledger.onlySigned = barred, barred, slices.Contains(barred, Unsigned)
	if err := campaign.checkLease(ctx); err != nil {
		return nil, err
	}
	if err := campaign.moveToNewStream(ctx); err != nil {
		_ = campaign.deleteRetiredWithin(ctx, time.Second) // else a sweep does
		return nil, err
	}
	campaign.ctx, campaign.end = context.WithCancelCause(context.WithoutCancel(ctx))
	if err := campaign.listen(); err != nil {
		return nil, errors.Join(err, campaign.Close(ctx))
	}
	campaign.retireForerunners(ctx)
	campaign.announce()
	campaign.running.Go(campaign.keep)
	campaign.running.Go(campaign.keepAnnouncing)
	campaign.running.Go(func() { keepSweeping(campaign.ctx, js, c.ackWait) })
	campaign.running.Go(func() { campaign.inbox.forward(campaign.ctx) })
	return campaign, nil
}

// Ask queues a shard and does not block. A reply comes in the end, whatever the
// broker or the workers lose. Asking again before it has come changes nothing.
func (c *Campaign) Ask(spec shard.Spec) {
	c.ledger.ask(spec, "")
	c.work.raise()
}

// Withdraw says that a shard is no longer needed: workers skip or abandon it.
// A reply that has already arrived is still delivered.
func (c *Campaign) Withdraw(spec shard.Spec) {
	c.ledger.withdraw(spec, "")
	c.work.raise()
}

// Replies delivers the replies. It is closed when the campaign cannot go on;
// [Campaign.Err] then says why.
func (c *Campaign) Replies() <-chan Reply { return c.inbox.out }

// Err returns why the campaign has ended, or nil while it has not.
func (c *Campaign) Err() error { return context.Cause(c.ctx) }

// Workers returns the workers now connected, of any model version, by name.
func (c *Campaign) Workers() []Worker { return c.roster.workers() }

// Close stops the campaign's shards on all workers and deletes its stream. It
// works with a cancelled ctx too, and takes a few seconds at most. If it fails,
// the next worker or coordinator on the broker deletes the stream.
func (c *Campaign) Close(ctx context.Context) error {
	c.end(errClosed)
	c.running.Wait()
	for _, sub := range c.subs {
		_ = sub.Unsubscribe() // fails only if it is already closed
	}
	last := c.announcement()
	last.Closed = true
	_ = c.conn.nc.Publish(announceSubject, encode(last)) // else workers notice the silence
	c.stream.Load().replies.stop()
	defer c.js.CleanupPublisher()
	if !c.conn.nc.IsConnected() {
		return fmt.Errorf("deleting the campaign's stream: %w", nats.ErrDisconnected)
	}
	c.retired = append(c.retired, last.Stream)
	if err := c.deleteRetiredWithin(ctx, closeTimeout); err != nil {
		return fmt.Errorf("deleting the campaign's stream: %w", err)
	}
	return nil
}

// A signal wakes one goroutine, however often it is raised meanwhile.
type signal chan struct{}

func newSignal() signal { return make(signal, 1) }

func (s signal) raise() {
	select {
	case s <- struct{}{}:
	default:
	}
}
