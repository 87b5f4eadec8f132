//go:build unix

package chaos

import (
	"context"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/fivenines/fivenines/internal/testkit/brokertest"
)

const (
	token        = "s3cret-token"
	shortAckWait = 2 * time.Second
	smallSize    = 10 // loads of the campaign
)

// A cluster is a campaign with its processes on loopback.
type cluster struct {
	campaign
	random      *rand.Rand
	ackWait     time.Duration // 0 leaves the default
	brokers     []*brokerProcess
	workers     []*process
	coordinator *process
}

type brokerProcess struct {
	*process
	address, metrics, store string
	command                 []string
}

func (b *brokerProcess) start(t *testing.T) {
	b.process = start(t, []string{"NATS_TOKEN=" + token}, b.command[0], b.command[1:]...)
}

// newCluster starts no process yet.
func newCluster(t *testing.T, seed uint64, loads, brokers int) *cluster {
	c := &cluster{campaign: newCampaign(t, loads), random: rand.New(rand.NewPCG(seed, 0)), ackWait: shortAckWait}
	for _, o := range brokertest.ClusterOptions(t)[:brokers] {
		metrics := brokertest.FreeAddress(t)
		command := []string{binary(t), "broker", "--listen", o.Listen, "--metrics", metrics, "--store", o.StoreDir}
		if brokers > 1 {
			command = append(command, "--cluster", o.Cluster, "--routes", o.Routes)
		}
		c.brokers = append(c.brokers, &brokerProcess{address: o.Listen, metrics: metrics, store: o.StoreDir, command: command})
	}
	return c
}

// launch starts everything at once, in no order, and waits for the first partials.
func (c *cluster) launch(workers int) *cluster {
	for range workers {
		c.workers = append(c.workers, c.startWorker())
	}
	c.startCoordinator()
	for _, b := range c.brokers {
		b.start(c.t)
	}
	c.advance(c.coordinator, 1)
	return c
}

func (c *cluster) url() string {
	var urls []string
	for _, b := range c.brokers {
		urls = append(urls, "nats://"+b.address)
	}
	return strings.Join(urls, ",")
}

func (c *cluster) env() []string { return []string{"NATS_URL=" + c.url(), "NATS_TOKEN=" + token} }

func (c *cluster) startWorker() *process {
	return start(c.t, c.env(), binary(c.t), "worker", "--workers", "1")
}

func (c *cluster) startCoordinator() {
	if c.ackWait == 0 {
		c.coordinator = c.start(c.env())
	} else {
		c.coordinator = c.start(c.env(), "--ack-wait", c.ackWait.String())
	}
}

// finish demands the undisturbed bytes, and a broker with nothing left on it.
func (c *cluster) finish() {
	c.t.Helper()
	c.coordinator.expectExit(0)
	c.expectSameBytes()
	nc := observe(c.t, c.url())
	defer nc.Close()
	eventually(c.t, "no stream is left", func() bool { return len(brokertest.Streams(c.t, nc)) == 0 })
}

// observe connects the test itself to the brokers.
func observe(t *testing.T, url string) (nc *nats.Conn) {
	t.Helper()
	eventually(t, "a broker answers", func() bool {
		nc, _ = nats.Connect(url, nats.Token(token), nats.MaxReconnects(-1), nats.ReconnectWait(100*time.Millisecond), nats.IgnoreDiscoveredServers())
		return nc != nil
	})
	t.Cleanup(nc.Close)
	return nc
}

// stream returns the newest stream on the broker.
func stream(t *testing.T, nc *nats.Conn) (newest *jetstream.StreamInfo) {
	t.Helper()
	eventually(t, "there is a stream", func() bool {
		for _, info := range brokertest.Streams(t, nc) {
			if newest == nil || info.Created.After(newest.Created) {
				newest = info
			}
		}
		return newest != nil
	})
	return newest
}

// tasks returns the state of the consumer that workers pull from.
func tasks(t *testing.T, nc *nats.Conn) *jetstream.ConsumerInfo {
	t.Helper()
	js, err := jetstream.New(nc)
	check(t, err)
	var consumer jetstream.Consumer
	eventually(t, "the task consumer answers", func() bool {
		name := stream(t, nc).Config.Name
		ctx, cancel := context.WithTimeout(t.Context(), 3*time.Second)
		defer cancel()
		consumer, err = js.Consumer(ctx, name, "tasks")
		return err == nil
	})
	return consumer.CachedInfo()
}
