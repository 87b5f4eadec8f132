package queue

import (
	"bytes"
	"context"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/internal/testkit/brokertest"
	"github.com/fivenines/fivenines/internal/transport/broker"
	"github.com/fivenines/fivenines/model"
)

const (
	quick = time.Second // an ack wait for tests that wait for one
	never = time.Hour   // an ack wait that shows that something happened without one
)

var eventually = brokertest.Eventually

func startBroker(t testing.TB) string {
	return brokertest.Start(t, broker.Options{Listen: brokertest.FreeAddress(t)}).URL()
}

func connect(t testing.TB, o Options) *Conn {
	t.Helper()
	c, err := Connect(t.Context(), o)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(c.Close)
	return c
}

func open(t testing.TB, o Options, id string) *Campaign {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), brokertest.Patience)
	defer cancel()
	c, err := connect(t, o).OpenCampaign(ctx, id)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = c.Close(ctx) })
	return c
}

// A testWorker is Serve on a connection of its own.
type testWorker struct {
	conn *Conn
	log  *logBuffer
	stop func() error
}

func serve(t testing.TB, url string, slots int, handle Handler) testWorker {
	return serveAs(t, Options{URL: url}, Worker{Name: "w", Slots: slots, ModelVersion: model.Version}, handle)
}

func serveAs(t testing.TB, o Options, self Worker, handle Handler) testWorker {
	w := testWorker{conn: connect(t, o), log: &logBuffer{}}
	ctx, cancel := context.WithCancel(context.Background())
	done := make(chan error, 1)
	go func() {
		done <- Adopt(w.conn.nc, Options{Logger: w.log.logger(), Domain: o.Domain}).Serve(ctx, self, handle)
	}()
	w.stop = sync.OnceValue(func() error { cancel(); return <-done })
	t.Cleanup(func() { _ = w.stop() })
	return w
}

// spec returns distinct shards that are all short.
func spec(n int) shard.Spec {
	return shard.Spec{Scenario: model.Default(), Method: shard.Method{Estimator: model.Plain}, Seed: uint64(n)}
}

func echo(_ context.Context, s shard.Spec) ([]byte, error) { return fmt.Append(nil, s.Seed), nil }

func slowEcho(d time.Duration) Handler {
	return func(ctx context.Context, s shard.Spec) ([]byte, error) {
		time.Sleep(d)
		return echo(ctx, s)
	}
}

// hang reports each shard that it starts, and never finishes one.
func hang(started chan<- shard.Spec) Handler {
	return func(ctx context.Context, s shard.Spec) ([]byte, error) {
		started <- s
		<-ctx.Done()
		return nil, ctx.Err()
	}
}

func ask(c *Campaign, from, to int) {
	for n := from; n < to; n++ {
		c.Ask(spec(n))
	}
}

func receive[T Reply | shard.Spec](t testing.TB, from <-chan T) T {
	t.Helper()
	select {
	case v, ok := <-from:
		if !ok {
			t.Fatal("the campaign has ended")
		}
		return v
	case <-time.After(brokertest.Patience):
		t.Fatal("nothing came")
		panic("unreachable")
	}
}

// collect takes the echoes of n distinct shards.
func collect(t testing.TB, c *Campaign, n int) map[uint64]bool {
	t.Helper()
	seen := map[uint64]bool{}
	for range n {
		r := receive(t, c.Replies())
		if string(r.Partial) != fmt.Sprint(r.Spec.Seed) || seen[r.Spec.Seed] {
			t.Fatalf("shard %d: partial %q, failure %q, duplicate %v", r.Spec.Seed, r.Partial, r.Failure, seen[r.Spec.Seed])
		}
		seen[r.Spec.Seed] = true
		r.Ack()
	}
	return seen
}

func awaitMessages(t testing.TB, c *Campaign, n uint64) {
	t.Helper()
	eventually(t, fmt.Sprint("the stream holds ", n), func() bool {
		streams := brokertest.Streams(t, c.conn.nc)
		return len(streams) == 1 && streams[0].State.Msgs == n
	})
}

func closeAndFindNothingLeft(t testing.TB, c *Campaign) {
	t.Helper()
	if err := c.Close(t.Context()); err != nil {
		t.Error(err)
	}
	eventually(t, "no stream is left", func() bool { return len(brokertest.Streams(t, c.conn.nc)) == 0 })
}

type logBuffer struct {
	mu   sync.Mutex
	text bytes.Buffer
}

func (b *logBuffer) logger() *slog.Logger { return slog.New(slog.NewTextHandler(b, nil)) }

func (b *logBuffer) Write(p []byte) (int, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.text.Write(p)
}

func (b *logBuffer) has(text string) bool {
	b.mu.Lock()
	defer b.mu.Unlock()
	return strings.Contains(b.text.String(), text)
}

func concurrently(t *testing.T, name string, test func(*testing.T)) {
	t.Run(name, func(t *testing.T) {
		t.Parallel()
		test(t)
	})
}

func writeFile(t testing.TB, text string) string {
	path := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestMain(m *testing.M) { brokertest.RunWaitingTests(m) }

// firstLane waits for the consumer that the first task makes.
func firstLane(t testing.TB, c *Campaign) (lane jetstream.Consumer) {
	eventually(t, "the lane is open", func() bool {
		var err error
		lane, err = c.js.Consumer(t.Context(), c.stream.Load().name, taskConsumer)
		return err == nil
	})
	return lane
}
