package queue

import (
	"cmp"
	"slices"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/fivenines/fivenines/internal/point/shard"
)

// A source is a worker's view of one campaign.
type source struct {
	announcement
	presenceTo string
	heard      time.Time
	extended   time.Time               // when the held tasks were last reported in progress
	pullers    map[shard.Needs]*puller // of the lanes that this worker can serve
	leaves     []shard.Needs           // the other lanes
	said       map[string]bool         // the reasons for leaving tasks that are in the log
	refusal    string                  // the broker's latest of a reply, until it takes one

	hasWorked bool               // it has taken a task
	held      map[*task]struct{} // waiting or running
	waiting   []*task
	served    float64 // nominal seconds started, which fair sharing evens out

	abandoned float64 // CPU time
	stopping  int     // tasks that were released, and still run

	withdrawn, withdrawnBefore map[uint64]bool
}

func (s *server) hearAnnouncement(msg *nats.Msg) {
	a, ok := parseAnnouncement(msg.Data)
	if !ok {
		return
	}
	src := s.sources[a.Key]
	if a.Closed {
		if src != nil && src.Session == a.Session {
			s.log.Info("campaign ended", "campaign", a.Key)
			s.drop(src)
		}
		return
	}
	if src != nil && src.Session != a.Session { // its coordinator was restarted
		s.drop(src)
		src = nil
	}
	if src == nil {
		src = s.add(a)
	}
	src.heard, src.presenceTo = time.Now(), msg.Reply
	if slices.Contains(a.Barred, s.self.Signature) {
		src.refusal = barredTrouble + "; check this machine's memory"
	} else if a.ModelVersion == s.self.ModelVersion && a.Serial >= src.Serial {
		src.Serial = a.Serial
		s.follow(src, a)
	}
	s.answer(src, false)
}

func (s *server) add(a announcement) *source {
	src := &source{
		announcement: a, held: map[*task]struct{}{}, withdrawn: map[uint64]bool{},
		pullers: map[shard.Needs]*puller{}, said: map[string]bool{},
	}
	s.sources[a.Key] = src
	shortest := DefaultAckWait
	for _, other := range s.sources {
		shortest = min(shortest, other.AckWait)
	}
	s.ticker.Reset(beat(shortest) / 4)
	if a.ModelVersion == s.self.ModelVersion {
		s.log.Info("serving a campaign", "campaign", a.Key)
	} else {
		s.log.Warn("taking no work from a campaign of another model version: run the same release as its coordinator",
			"campaign", a.Key, "campaign_model_version", a.ModelVersion, "worker_model_version", s.self.ModelVersion)
	}
	return src
}

// follow pulls from each lane of the campaign's current stream that it can serve.
// Running tasks go on, since their replies count there too.
func (s *server) follow(src *source, a announcement) {
	if src.Stream != a.Stream {
		src.stopPulling()
		src.returnWaiting(func(*task) bool { return true })
		src.Stream = a.Stream
	}
	lanes := *cmp.Or(a.Lanes, &[]shard.Needs{{}})
	for needs, p := range src.pullers {
		if !slices.Contains(lanes, needs) { // it has made room for another
			p.stop()
			delete(src.pullers, needs)
		}
	}
	for _, needs := range lanes {
		if src.pullers[needs] != nil || slices.Contains(src.leaves, needs) {
			continue
		}
		if err := needs.Unmet(); err != nil {
			src.leaves = append(src.leaves, needs)
			s.sayOnce(src, "leaving some of a campaign's tasks to other workers", err.Error())
			continue
		}
		p, err := newPuller(s.nc, cmp.Or(s.domain, a.Domain), a.Stream, laneName(needs), beat(src.AckWait), func(p *puller, msg *nats.Msg) {
			if !s.post(func() { p.count(); s.receive(src, msg) }) {
				_ = msg.Nak() // else it returns after the ack wait
			}
		})
		if err == nil { // else the next announcement tries again
			src.pullers[needs] = p
		}
	}
}

func (src *source) stopPulling() {
	for _, p := range src.pullers {
		p.stop()
	}
	clear(src.pullers)
}

func (s *server) sayOnce(src *source, what, cause string) {
	const mostCauses = 100
	if !src.said[cause] && len(src.said) < mostCauses {
		src.said[cause] = true
		s.log.Warn(what, "campaign", src.Key, "cause", cause)
	}
}

func (s *server) answer(src *source, gone bool) {
	// Among several campaigns, a busy worker still asks each for a task.
	idle := s.running < s.self.Slots || s.campaigns() > 1 && len(src.held) == 0
	p := presence{Worker: s.self, ID: s.id, Idle: idle, Holding: len(src.held), Gone: gone, Leaves: new(append([]shard.Needs{}, src.leaves...))}
	p.Trouble, p.Abandoned, p.Stopping = src.refusal, src.abandoned, src.stopping
	for _, lane := range src.pullers {
		if why, cut := lane.trouble(); why != "" {
			p.Trouble, p.Cut = why, cut
		}
	}
	if p.Trouble != "" {
		s.sayOnce(src, "this worker cannot serve a campaign", p.Trouble)
	}
	_ = s.nc.Publish(src.presenceTo, encode(p)) // repeated within a beat
}

// drop forgets a campaign and hands its tasks back.
func (s *server) drop(src *source) {
	delete(s.sources, src.Key)
	src.stopPulling()
	for t := range src.held {
		t.release(t.msg.Nak)
	}
}

func (src *source) returnWaiting(chosen func(*task) bool) {
	src.waiting = slices.DeleteFunc(src.waiting, func(t *task) bool {
		if !chosen(t) {
			return false
		}
		t.release(t.msg.Nak)
		return true
	})
}

// tend does a campaign's periodic work.
func (s *server) tend(src *source) {
	if time.Since(src.heard) > 3*src.AckWait {
		s.log.Warn("a campaign's coordinator has gone silent", "campaign", src.Key)
		s.drop(src)
		return
	}
	if time.Since(src.extended) < 2*beat(src.AckWait) {
		return
	}
	src.extended = time.Now()
	if s.campaigns() == 1 {
		// It waits behind a shard that runs longer than foreseen, and another worker
		// may be idle. Only once, or it would reach maxDeliveries on a slow cluster.
		src.returnWaiting(func(t *task) bool { return t.deliveries == 1 && time.Since(t.received) > 2*beat(src.AckWait) })
	}
	for t := range src.held {
		_ = t.msg.InProgress() // else it runs twice, and counts once
		if t.brief && time.Since(t.started) > beat(src.AckWait) {
			s.notBrief(t)
		}
	}
}
