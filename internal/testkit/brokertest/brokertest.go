// Package brokertest starts real brokers on loopback for tests.
package brokertest

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"net"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/fivenines/fivenines/internal/transport/broker"
)

// Patience is how long a test waits for what should take a moment, on a machine that may be very busy.
const Patience = 90 * time.Second

// Start starts a broker that ends with the test.
func Start(t testing.TB, o broker.Options) *broker.Broker {
	t.Helper()
	b, err := broker.Start(o)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(b.Close)
	return b
}

// ClusterOptions returns the options of three brokers that form a cluster.
func ClusterOptions(t testing.TB) []broker.Options {
	routes := []string{FreeAddress(t), FreeAddress(t), FreeAddress(t)}
	var all []broker.Options
	for i, route := range routes {
		all = append(all, broker.Options{
			Name: fmt.Sprint("broker", i), Listen: FreeAddress(t), StoreDir: t.TempDir(),
			Cluster: route, Routes: strings.Join(routes, ","),
		})
	}
	return all
}

var handedOut sync.Map

// FreeAddress returns a loopback address on which a server can start and
// restart. Its port is below those that systems give to outgoing connections.
func FreeAddress(t testing.TB) string {
	t.Helper()
	for range 100 {
		address := fmt.Sprint("127.0.0.1:", 12000+rand.N(20000))
		if _, taken := handedOut.LoadOrStore(address, true); taken {
			continue
		}
		if l, err := net.Listen("tcp", address); err == nil {
			l.Close()
			return address
		}
	}
	t.Fatal("no free port")
	return ""
}

// Eventually waits until a condition holds.
func Eventually(t testing.TB, what string, holds func() bool) {
	t.Helper()
	deadline := time.Now().Add(Patience)
	for pause := time.Millisecond; !holds(); pause = min(2*pause, 10*time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("waited %v in vain until %s", Patience, what)
		}
		time.Sleep(pause)
	}
}

// Streams lists the streams on a broker, waiting for a cluster that has no leader.
func Streams(t testing.TB, nc *nats.Conn) (streams []*jetstream.StreamInfo) {
	t.Helper()
	js, err := jetstream.New(nc, jetstream.WithDefaultTimeout(5*time.Second))
	if err != nil {
		t.Fatal(err)
	}
	Eventually(t, "the broker lists its streams", func() bool {
		streams = nil
		list := js.ListStreams(t.Context())
		for info := range list.Info() {
			streams = append(streams, info)
		}
		return list.Err() == nil
	})
	return streams
}

// RunWaitingTests is the TestMain of a package whose tests mostly wait. It lets
// more of them run at once than there are cores.
func RunWaitingTests(m *testing.M) {
	if err := flag.Set("test.parallel", "16"); err != nil { // the command line still overrides it
		panic(err)
	}
	m.Run()
}
