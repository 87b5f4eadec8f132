package queue

import (
	"context"
	"errors"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	natsserver "github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/fivenines/fivenines/internal/testkit/brokertest"
	"github.com/fivenines/fivenines/internal/transport/broker"
	"github.com/fivenines/fivenines/model"
)

func TestWhatTheBrokerLosesIsAskedForAgain(t *testing.T) {
	t.Parallel()
	for name, lose := range map[string]func(context.Context, jetstream.JetStream, jetstream.Stream) error{
		"one task":  func(ctx context.Context, _ jetstream.JetStream, s jetstream.Stream) error { return s.DeleteMsg(ctx, 3) },
		"all tasks": func(ctx context.Context, _ jetstream.JetStream, s jetstream.Stream) error { return s.Purge(ctx) },
		"the task consumer": func(ctx context.Context, _ jetstream.JetStream, s jetstream.Stream) error {
			return s.DeleteConsumer(ctx, taskConsumer)
		},
		"the reply consumer": func(ctx context.Context, _ jetstream.JetStream, s jetstream.Stream) error {
			return s.DeleteConsumer(ctx, replyConsumer)
		},
		"the stream": func(ctx context.Context, js jetstream.JetStream, s jetstream.Stream) error {
			return js.DeleteStream(ctx, s.CachedInfo().Config.Name)
		},
		"the will to deliver": func(ctx context.Context, _ jetstream.JetStream, s jetstream.Stream) error {
			_, err := s.PauseConsumer(ctx, taskConsumer, time.Now().Add(never))
			return err
		},
	} {
		concurrently(t, name, func(t *testing.T) {
			url := startBroker(t)
			c := open(t, Options{URL: url, AckWait: quick}, "x")
			ask(c, 0, 20)
			awaitMessages(t, c, 20)
			s, err := c.js.Stream(t.Context(), c.stream.Load().name)
			if err != nil || lose(t.Context(), c.js, s) != nil {
				t.Fatal("could not cause the loss", err)
			}
			serve(t, url, 2, echo)
			if collect(t, c, 20); c.lost.Load() == 0 {
				t.Error("no loss was counted")
			}
			closeAndFindNothingLeft(t, c)
		})
	}
}

func TestARestartedBrokerHeals(t *testing.T) {
	t.Parallel()
	for name, wipe := range map[string]bool{"with its store": false, "wiped": true} {
		concurrently(t, name, func(t *testing.T) {
			o := broker.Options{Listen: brokertest.FreeAddress(t), StoreDir: t.TempDir()}
			b := brokertest.Start(t, o)
			c := open(t, Options{URL: o.Listen, AckWait: quick}, "x")
			serve(t, o.Listen, 2, slowEcho(5*time.Millisecond))
			ask(c, 0, 200)
			collect(t, c, 10)
			b.Close()
			ask(c, 200, 210)
			if wipe {
				if err := os.RemoveAll(o.StoreDir); err != nil {
					t.Fatal(err)
				}
			}
			brokertest.Start(t, o)
			collect(t, c, 200)
			closeAndFindNothingLeft(t, c)
		})
	}
}

func TestAClusterGivesThreeReplicasAndSurvivesItsLeader(t *testing.T) {
	t.Parallel()
	options := brokertest.ClusterOptions(t)
	var urls []string
	brokers := map[string]*broker.Broker{}
	start := func(o broker.Options) {
		o.Token = "s3cret"
		brokers[o.Name], urls = brokertest.Start(t, o), append(urls, o.Listen)
	}
	for _, o := range options {
		start(o)
	}
	// Two brokers suffice only once all three have a vote.
	for name, b := range brokers {
		eventually(t, name+" has joined the cluster", func() bool { return b.Healthy() == nil })
	}
	brokers[options[2].Name].Close()
	client := Options{URL: strings.Join(urls, ","), Token: "s3cret", AckWait: 2 * quick}
	c := open(t, client, "x")
	start(options[2])
	var leader string
	eventually(t, "the stream has gained three replicas", func() bool {
		streams := brokertest.Streams(t, c.conn.nc)
		if len(streams) != 1 || streams[0].Cluster == nil {
			return false
		}
		cluster := streams[0].Cluster
		leader = cluster.Leader
		return len(cluster.Replicas) == 2 && !slices.ContainsFunc(cluster.Replicas, func(p *jetstream.PeerInfo) bool { return !p.Current })
	})
	serveAs(t, client, Worker{Name: "w", Slots: 2, ModelVersion: model.Version}, slowEcho(5*time.Millisecond))
	ask(c, 0, 200)
	collect(t, c, 10)
	brokers[leader].Close()
	ask(c, 200, 210)
	collect(t, c, 200)
}

func TestABrokerShortOfDiskKeepsTheStreamInMemory(t *testing.T) {
	t.Parallel()
	for _, bytes := range []string{"0", "100"} { // too little for a stream, and for a task
		concurrently(t, bytes, func(t *testing.T) {
			config := writeFile(t, "jetstream { max_file_store: "+bytes+" }")
			url := brokertest.Start(t, broker.Options{Listen: brokertest.FreeAddress(t), ConfigFile: config}).URL()
			c := open(t, Options{URL: url, AckWait: quick}, "x")
			serve(t, url, 1, echo)
			ask(c, 0, 5)
			collect(t, c, 5)
			if s, err := c.js.Stream(t.Context(), c.stream.Load().name); err != nil || s.CachedInfo().Config.Storage != jetstream.MemoryStorage {
				t.Errorf("the stream is not in memory (%v)", err)
			}
		})
	}
}

// A night of refusals would otherwise leave thousands of names to delete.
func TestARefusedStreamIsNotKeptForDeletion(t *testing.T) {
	t.Parallel()
	config := writeFile(t, "jetstream { max_file_store: 0, max_memory_store: 0 }")
	url := brokertest.Start(t, broker.Options{Listen: brokertest.FreeAddress(t), ConfigFile: config}).URL()
	conn := connect(t, Options{URL: url, AckWait: quick})
	countRequests := func(verb string) func() int {
		sub, err := conn.nc.SubscribeSync("$JS.API.STREAM." + verb + ".*")
		if err != nil {
			t.Fatal(err)
		}
		return func() int { n, _, _ := sub.Pending(); return n }
	}
	creations, deletions := countRequests("CREATE"), countRequests("DELETE")
	ctx, giveUp := context.WithCancel(t.Context())
	defer giveUp()
	ended := make(chan error)
	go func() {
		_, err := conn.OpenCampaign(ctx, "x")
		ended <- err
	}()
	eventually(t, "several streams were refused", func() bool { return creations() > 20 })
	giveUp()
	if err := <-ended; !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v", err)
	}
	if err := conn.nc.Flush(); err != nil || deletions() > 1 { // the attempt that was cut short
		t.Errorf("%d deletions (%v)", deletions(), err)
	}
}

func TestAServerWithoutJetStreamIsNamed(t *testing.T) {
	t.Parallel()
	plain, err := natsserver.NewServer(&natsserver.Options{Host: "127.0.0.1", Port: -1, NoSigs: true})
	if err != nil {
		t.Fatal(err)
	}
	plain.Start()
	defer plain.Shutdown()
	plain.ReadyForConnections(brokertest.Patience)
	if _, err := connect(t, Options{URL: plain.ClientURL()}).OpenCampaign(t.Context(), "x"); !errors.Is(err, ErrNoJetStream) {
		t.Errorf("got %v", err)
	}
}

func TestAStreamLostBeforeItsFirstTaskIsMadeAgain(t *testing.T) {
	t.Parallel()
	o := Options{URL: startBroker(t), AckWait: quick}
	c := open(t, o, "x")
	if err := c.js.DeleteStream(t.Context(), c.stream.Load().name); err != nil {
		t.Fatal(err)
	}
	serve(t, o.URL, 1, echo)
	ask(c, 0, 3)
	collect(t, c, 3)
}
