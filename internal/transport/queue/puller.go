package queue

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
)

// maxOpenPulls bounds the pull requests that one client leaves waiting, so the
// broker's work grows with the number of workers and not of slots.
const maxOpenPulls = 4

// A puller fetches from one consumer exactly as much as its owner asks for.
// The client library's iterators prefetch, which starts ack timers, and its
// Fetch subscribes anew on each call, which a cluster must spread to every node.
//
// Pulls expire by the local clock, so one that the broker has lost needs no
// detecting: the owner only has to call want at least once a beat.
type puller struct {
	nc      *nats.Conn
	sub     *nats.Subscription
	subject string
	expiry  time.Duration

	mu        sync.Mutex
	open      []pull // oldest first, as the broker serves them
	mostBatch int    // as the broker has said; 0 until it does
	firstPull time.Time
	answered  bool   // the consumer has, at least once
	refusal   string // the broker's words, until a pull is served or ends as it should
}

type pull struct {
	remaining int
	expires   time.Time
}

// newPuller passes each message to deliver, which must see that it is counted.
func newPuller(nc *nats.Conn, domain, stream, consumer string, expiry time.Duration, deliver func(*puller, *nats.Msg)) (*puller, error) {
	p := &puller{nc: nc, subject: apiPrefix(domain) + "CONSUMER.MSG.NEXT." + stream + "." + consumer, expiry: expiry}
	var err error
	p.sub, err = nc.Subscribe(nc.NewInbox(), func(msg *nats.Msg) {
		if p.hear(msg); msg.Reply != "" { // not a status, such as the end of a pull
			deliver(p, msg)
		}
	})
	return p, err
}

func (p *puller) hear(msg *nats.Msg) {
	const conflict, noResponders = "409", "503"
	p.mu.Lock()
	defer p.mu.Unlock()
	status, words := msg.Header.Get("Status"), msg.Header.Get("Description")
	p.answered, p.refusal = p.answered || status != noResponders, ""
	if status != conflict || !strings.HasPrefix(words, "Exceeded") {
		return
	}
	if _, err := fmt.Sscanf(words, "Exceeded MaxRequestBatch of %d", &p.mostBatch); err == nil {
		p.open = slices.DeleteFunc(p.open, func(open pull) bool { return open.remaining > p.mostBatch })
	} else {
		p.refusal = words
	}
}

// trouble says why pulls bring nothing, and whether they never reach the consumer.
func (p *puller) trouble() (why string, cut bool) {
	const patience = 4 // pulls, each of which ends with a status
	p.mu.Lock()
	defer p.mu.Unlock()
	if !p.answered && !p.firstPull.IsZero() && time.Since(p.firstPull) > patience*max(p.expiry, time.Second/2) {
		return "its requests do not reach the campaign's JetStream. Behind a leaf node, that needs a domain: " +
			"set jetstream { domain: NAME } on the hub, or give --js-domain", true
	}
	if p.refusal != "" {
		return "the broker refuses its requests: " + p.refusal, false
	}
	return "", false
}

// count takes one message off those on request. The owner calls it as it takes
// the message in: any sooner, and a want in between would ask for one too many.
func (p *puller) count() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if len(p.open) > 0 {
		if p.open[0].remaining--; p.open[0].remaining == 0 {
			p.open = p.open[1:]
		}
	}
}

// want sees to it that n messages are on request, unless at least enough already are.
func (p *puller) want(n, enough int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	now := time.Now()
	for len(p.open) > 0 && now.After(p.open[0].expires) {
		p.open = p.open[1:]
	}
	requested := 0
	for _, open := range p.open {
		requested += open.remaining
	}
	if requested >= enough || len(p.open) >= maxOpenPulls {
		return
	}
	batch := n - requested
	if p.mostBatch > 0 {
		batch = min(batch, p.mostBatch)
	}
	request := fmt.Appendf(nil, `{"batch":%d,"expires":%d}`, batch, p.expiry)
	if p.nc.PublishRequest(p.subject, p.sub.Subject, request) == nil {
		p.open = append(p.open, pull{batch, now.Add(p.expiry)})
		if p.firstPull.IsZero() {
			p.firstPull = now
		}
	}
}

// stop ends the pulls. Messages already on their way are still delivered.
func (p *puller) stop() {
	if !p.nc.IsConnected() || p.sub.Drain() != nil {
		_ = p.sub.Unsubscribe() // fails only if it is already closed
	}
}
