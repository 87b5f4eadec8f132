package queue

import (
	"context"
	"log/slog"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/fivenines/fivenines/internal/point/shard"
)

// A Handler returns a shard's partial. It must return soon after ctx ends.
type Handler func(ctx context.Context, spec shard.Spec) ([]byte, error)

// A server is the worker's end of the queue. One goroutine, in loop, owns its
// state; everything else reaches it through post.
type server struct {
	nc     *nats.Conn
	js     jetstream.JetStream
	log    *slog.Logger
	self   Worker
	id     string
	domain string
	handle Handler

	ctx      context.Context
	events   chan func()
	stopped  chan struct{}
	ticker   *time.Ticker
	sources  map[string]*source // by campaign key
	running  int
	brief    int // running tasks that should end within briefShard
	replying sync.WaitGroup
}

// Serve runs the shards of every campaign on the broker, self.Slots at a time,
// until ctx ends. It then hands unfinished shards back and returns nil. It
// returns an error only if the connection is closed for good.
func (c *Conn) Serve(ctx context.Context, self Worker, handle Handler) error {
	nc := c.nc
	js, err := c.jetStream(jetstream.WithPublishAsyncTimeout(replyTimeout), jetstream.WithPublishAsyncMaxPending(4*MaxSlots))
	if err != nil {
		return err
	}
	defer js.CleanupPublisher()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	s := &server{
		nc: nc, js: js, log: c.log, domain: c.domain, self: self, id: randomToken(), handle: handle,
		ctx: ctx, events: make(chan func()), stopped: make(chan struct{}),
		ticker: time.NewTicker(beat(DefaultAckWait) / 4), sources: map[string]*source{},
	}
	s.self.Signature = sign(self.Name + "@" + s.id[:6])
	defer s.ticker.Stop()
	defer s.leave()

	greeting := nc.NewInbox()
	for subject, hear := range map[string]func(*nats.Msg){
		announceSubject: s.hearAnnouncement,
		greeting:        s.hearAnnouncement,
		withdrawSubject: s.hearWithdrawal,
	} {
		sub, err := nc.Subscribe(subject, func(msg *nats.Msg) { s.post(func() { hear(msg) }) })
		if err != nil {
			return err
		}
		defer func() { _ = sub.Unsubscribe() }() // fails only if it is already closed
	}
	_ = nc.PublishRequest(helloSubject, greeting, nil) // else the next announcement serves
	go keepSweeping(ctx, js, DefaultAckWait)
	return s.loop()
}

// post runs an event in the loop, and reports false if that has ended.
func (s *server) post(event func()) bool {
	select {
	case s.events <- event:
		return true
	case <-s.stopped:
		return false
	}
}

func (s *server) loop() error {
	for {
		select {
		case <-s.ctx.Done():
			return nil
		case event := <-s.events:
			event()
		case <-s.ticker.C:
			if s.nc.IsClosed() {
				return closedError(s.nc)
			}
			for _, src := range s.sources {
				s.tend(src)
			}
		}
		if s.ctx.Err() == nil {
			s.fillSlots()
		}
	}
}

// leave hands every task back, and waits until the broker has heard so.
func (s *server) leave() {
	close(s.stopped)
	held := 0
	for _, src := range s.sources {
		held += len(src.held)
		s.answer(src, true)
		s.drop(src)
	}
	s.replying.Wait()
	s.flush()
	if held > 0 {
		s.log.Info("handed shards back", "shards", held)
	}
}

// flush waits until the tasks that were on their way have arrived and been
// refused. If the broker does not answer, they return after the ack wait.
func (s *server) flush() {
	ctx, cancel := context.WithTimeout(context.Background(), closeTimeout)
	defer cancel()
	refused := make(chan struct{})
	if !s.nc.IsConnected() || s.nc.FlushWithContext(ctx) != nil || s.nc.Barrier(func() { close(refused) }) != nil {
		return
	}
	select {
	case <-refused:
		_ = s.nc.FlushWithContext(ctx)
	case <-ctx.Done():
	}
}
