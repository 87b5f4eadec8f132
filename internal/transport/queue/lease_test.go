package queue

import (
	"errors"
	"testing"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/fivenines/fivenines/internal/testkit/brokertest"
)

// kill ends a coordinator as kill -9 would: without a word to the broker.
func kill(c *Campaign) {
	c.conn.Close()
	c.end(errors.New("killed"))
}

func TestASecondCoordinatorIsRefused(t *testing.T) {
	t.Parallel()
	o := Options{URL: startBroker(t), AckWait: never}
	first := open(t, o, "x")
	if _, err := connect(t, o).OpenCampaign(t.Context(), "x"); !errors.Is(err, ErrCampaignTaken) {
		t.Fatalf("got %v", err)
	}
	serve(t, o.URL, 1, echo)
	ask(first, 0, 3)
	collect(t, first, 3)
	closeAndFindNothingLeft(t, first)
	open(t, o, "x")
}

func TestAKilledCoordinatorsCampaignIsTakenBackAtOnce(t *testing.T) {
	t.Parallel()
	o := Options{URL: startBroker(t), AckWait: never}
	serve(t, o.URL, 1, slowEcho(time.Millisecond))
	first := open(t, o, "x")
	ask(first, 100, 1000)
	collect(t, first, 5)
	kill(first)
	second := open(t, Options{URL: o.URL}, "x")
	ask(second, 0, 3)
	if seen := collect(t, second, 3); !seen[0] || !seen[1] || !seen[2] {
		t.Errorf("got shards %v", seen)
	}
	closeAndFindNothingLeft(t, second)
}

func TestOfTwoCoordinatorsThatMissedEachOtherTheYoungerYields(t *testing.T) {
	t.Parallel()
	o := Options{URL: startBroker(t), AckWait: quick}
	older := open(t, o, "x")
	for _, sub := range older.subs {
		if sub.Subject == leasePrefix+older.key {
			_ = sub.Unsubscribe()
		}
	}
	if err := older.conn.nc.Flush(); err != nil {
		t.Fatal(err)
	}
	younger := open(t, o, "x")
	if err := older.listen(); err != nil {
		t.Fatal(err)
	}
	eventually(t, "the younger yields", func() bool { return younger.Err() != nil })
	if _, more := <-younger.Replies(); more || !errors.Is(younger.Err(), ErrCampaignTaken) {
		t.Errorf("the younger ended with %v", younger.Err())
	}
	serve(t, o.URL, 1, echo)
	ask(older, 0, 3)
	collect(t, older, 3)
}

// A broker that was frozen or cut off passes on what it was last sent.
func TestALateAnnouncementOfADeadCoordinatorEndsNothing(t *testing.T) {
	t.Parallel()
	o := Options{URL: startBroker(t), AckWait: quick}
	dead := open(t, o, "x")
	kill(dead)
	live := open(t, o, "x")
	if err := live.conn.nc.PublishRequest(announceSubject, dead.presenceTo, encode(dead.announcement())); err != nil {
		t.Fatal(err)
	}
	serve(t, o.URL, 1, slowEcho(5*time.Millisecond))
	ask(live, 0, 20)
	if collect(t, live, 20); live.Err() != nil {
		t.Error(live.Err())
	}
}

func TestOnlyAbandonedStreamsAreSwept(t *testing.T) {
	t.Parallel()
	url := startBroker(t)
	abandoned := open(t, Options{URL: url}, "abandoned")
	ask(abandoned, 0, 5)
	awaitMessages(t, abandoned, 5)
	idle := open(t, Options{URL: url}, "idle")
	if _, err := idle.js.CreateStream(t.Context(), jetstream.StreamConfig{Name: "fivenines_of_someone_else"}); err != nil {
		t.Fatal(err)
	}
	kill(abandoned)
	live := open(t, Options{URL: url, AckWait: MinAckWait}, "live")
	left := map[string]bool{}
	eventually(t, "the abandoned stream is gone", func() bool {
		clear(left)
		for _, info := range brokertest.Streams(t, live.conn.nc) {
			left[info.Config.Name] = true
		}
		return !left[abandoned.stream.Load().name]
	})
	sweep(t.Context(), live.js, 0)
	if streams := brokertest.Streams(t, live.conn.nc); len(streams) != 3 || !left[idle.stream.Load().name] {
		t.Errorf("left: %v, then %d", left, len(streams))
	}
}
