package queue

import (
	"time"

	"github.com/nats-io/nats.go"

	"github.com/fivenines/fivenines/internal/base/pulse"
	"github.com/fivenines/fivenines/model"
)

// listen takes the lease and starts to hear workers and other coordinators.
func (c *Campaign) listen() error {
	answer := func(msg *nats.Msg) {
		_ = c.conn.nc.PublishRequest(msg.Reply, c.presenceTo, encode(c.announcement())) // repeated within a beat
	}
	for subject, handler := range map[string]nats.MsgHandler{
		leasePrefix + c.key: answer,
		helloSubject:        answer,
		announceSubject:     c.challengeOlder,
		c.rivalsTo:          c.yieldToOlder,
		c.presenceTo:        func(msg *nats.Msg) { c.roster.hear(msg.Data, c.conn.ackWait/2) },
	} {
		sub, err := c.conn.nc.Subscribe(subject, handler)
		if err != nil {
			return err
		}
		c.subs = append(c.subs, sub)
	}
	return nil
}

func (c *Campaign) announcement() announcement {
	serial := c.announcements.Add(1) // first, so that a higher one never has an older state
	s := c.stream.Load()
	return announcement{
		Serial: serial, Key: c.key, Session: c.session, Stream: s.name, Lanes: s.announced.Load(), Domain: s.domain,
		ModelVersion: model.Version, AckWait: c.conn.ackWait, Opened: c.opened, Barred: c.roster.barred,
	}
}

func (c *Campaign) announce() {
	_ = c.conn.nc.PublishRequest(announceSubject, c.presenceTo, encode(c.announcement())) // repeated within a beat
}

// keepAnnouncing also renews the pull for replies, since the keeper may be
// waiting for the broker for longer than a pull lasts.
func (c *Campaign) keepAnnouncing() {
	for tick := 1; ; tick++ {
		select {
		case <-c.ctx.Done():
			return
		case <-time.After(pulse.Next(beat(c.conn.ackWait) / 2)):
		}
		if c.conn.nc.IsClosed() {
			c.end(closedError(c.conn.nc))
		}
		c.pullReplies()
		if tick%2 == 0 {
			c.announce()
		}
	}
}
