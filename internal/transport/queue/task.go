package queue

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"runtime/debug"
	"strconv"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/fivenines/fivenines/internal/point/parameter"
	"github.com/fivenines/fivenines/internal/point/shard"
)

const (
	// maxDeliveries is where a shard is taken to be what kills its workers.
	maxDeliveries = 12
	replyTimeout  = 3 * time.Second
	// A check that is a worker's first task vouches for both workers, so the others pass it on that often.
	offersToNewcomers = 4
)

// A task is a shard that this worker holds.
type task struct {
	source            *source
	msg               *nats.Msg
	number            uint64
	spec              shard.Spec
	deliveries        uint64
	received, started time.Time
	brief             bool               // counted in server.brief
	cancel            context.CancelFunc // nil until it starts
}

// release gives the task up, with an Ack or a Nak.
func (t *task) release(answer func(...nats.AckOpt) error) {
	delete(t.source.held, t)
	if t.cancel != nil {
		t.cancel()
		t.source.stopping++
	}
	_ = answer() // else it returns after the ack wait
}

func (s *server) receive(src *source, msg *nats.Msg) {
	var m taskMessage
	err := json.Unmarshal(msg.Data, &m)
	t := &task{source: src, msg: msg, number: m.Number, received: time.Now()}
	switch {
	case s.sources[src.Key] != src:
		t.release(msg.Nak)
		return
	case err != nil || m.Number == 0:
		s.log.Warn("dropping a malformed task", "campaign", src.Key)
		t.release(msg.Term)
		return
	case src.isWithdrawn(m.Number):
		t.release(msg.Ack)
		return
	}
	t.spec, err = m.spec()
	if meta, _ := msg.Metadata(); meta != nil {
		t.deliveries = meta.NumDelivered
	}
	if err == nil && t.spec.Computable() != nil {
		s.sayOnce(src, "leaving some of a campaign's tasks to other workers", t.spec.Computable().Error())
		s.passOn(t, 2*beat(src.AckWait))
		return
	}
	if m.Avoid == s.self.Signature {
		s.passOn(t, beat(src.AckWait)/10)
		return
	}
	if m.Avoid != "" && src.hasWorked && t.deliveries <= offersToNewcomers && msg.Header.Get(copyHeader) == "" {
		s.passOn(t, 0)
		return
	}
	if err == nil && t.deliveries > maxDeliveries {
		err = fmt.Errorf("the shard was lost with its worker %d times", t.deliveries-1)
	}
	if err != nil {
		s.log.Warn("refusing a task", "campaign", src.Key, "cause", err)
		s.reply(t, nil, err, 0)
		return
	}
	src.held[t], src.hasWorked = struct{}{}, true
	src.waiting = append(src.waiting, t)
}

// passOn leaves a task to another worker. Each time counts as a delivery, so before
// those look like lost workers, a fresh copy takes the task's place.
func (s *server) passOn(t *task, pause time.Duration) {
	if t.deliveries < maxDeliveries/2 {
		_ = t.msg.NakWithDelay(pause) // else it returns after the ack wait
		return
	}
	s.replaceWith(t, &nats.Msg{Subject: t.msg.Subject, Header: nats.Header{copyHeader: {"true"}}, Data: t.msg.Data})
}

func (s *server) start(t *task) {
	var ctx context.Context
	ctx, t.cancel = context.WithCancel(s.ctx)
	nominal := t.spec.Seconds()
	if t.started, t.brief = time.Now(), nominal < briefShard; t.brief {
		s.brief++
	}
	s.running++
	t.source.served += nominal
	go func() {
		type outcome struct {
			data    []byte
			seconds float64
		}
		done, err := shard.Guard(ctx, t.spec, func(ctx context.Context) (outcome, error) {
			watch := startCPUWatch()
			data, err := s.run(ctx, t.spec)
			return outcome{data, watch.stop()}, err
		})
		data, seconds := done.data, done.seconds
		s.post(func() {
			s.running--
			s.notBrief(t)
			t.source.served += seconds - nominal
			if ctx.Err() != nil { // released, or about to be
				t.source.abandoned, t.source.stopping = t.source.abandoned+seconds, max(t.source.stopping-1, 0)
				s.answer(t.source, false)
				return
			}
			t.cancel()
			delete(t.source.held, t)
			if err != nil {
				s.log.Error("a shard failed", "point", parameter.ID(t.spec.Scenario), "shard", t.spec.Index, "cause", err)
			}
			s.reply(t, data, err, seconds)
		})
	}()
}

func (s *server) notBrief(t *task) {
	if t.brief {
		t.brief = false
		s.brief--
	}
}

// run turns a panic into a failure, so that one bad shard spares the others.
func (s *server) run(ctx context.Context, spec shard.Spec) (data []byte, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			s.log.Error("a shard panicked", "stack", string(debug.Stack()))
			err = fmt.Errorf("panic: %v", cause)
		}
	}()
	return s.handle(ctx, spec)
}

// reply publishes a task's outcome.
func (s *server) reply(t *task, data []byte, failure error, seconds float64) {
	msg := nats.NewMsg(subject(t.source.Stream, replyConsumer))
	msg.Header.Set(numberHeader, strconv.FormatUint(t.number, 10))
	msg.Header.Set(cpuHeader, strconv.FormatFloat(seconds, 'g', 6, 64))
	msg.Header.Set(workerHeader, s.self.Signature)
	if limit := s.nc.MaxPayload() - 256; failure == nil && limit > 0 && int64(len(data)) > limit {
		failure = fmt.Errorf("the partial of %d bytes is more than the broker's max_payload allows", len(data))
	}
	if msg.Data = data; failure != nil {
		msg.Header.Set(failedHeader, "true")
		cause := failure.Error()
		msg.Data = []byte(cause[:min(len(cause), maxFailureSize)])
	}
	s.replaceWith(t, msg)
}

// replaceWith publishes a message, and acknowledges the task once the broker has that.
func (s *server) replaceWith(t *task, msg *nats.Msg) {
	future, err := s.js.PublishMsgAsync(msg, jetstream.WithRetryAttempts(0))
	if err != nil {
		return // the task returns after the ack wait
	}
	pause, wasRefused := beat(t.source.AckWait), t.source.refusal != ""
	s.replying.Go(func() {
		select {
		case <-future.Ok():
			_ = t.msg.Ack() // else it runs twice, and counts once
			if wasRefused {
				s.post(func() { t.source.refusal = "" })
			}
		case err := <-future.Err():
			s.log.Debug("a reply was not stored", "cause", err)
			if _, said := errors.AsType[*jetstream.APIError](err); said {
				s.post(func() { t.source.refusal = "the broker refuses its replies: " + err.Error() })
				if t.deliveries >= maxDeliveries/2 {
					_ = t.msg.Term() // the coordinator asks again, and the shard is not blamed
					return
				}
				pause *= 5
			}
			_ = t.msg.NakWithDelay(pause) // else it returns after the ack wait
		}
	})
}
