package coordinator_test

import (
	"bytes"
	"context"
	"io"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/fivenines/fivenines/coordinator"
	"github.com/fivenines/fivenines/internal/campaign/findings"
	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/internal/present/results"
	"github.com/fivenines/fivenines/internal/store/folder"
	"github.com/fivenines/fivenines/internal/store/partial"
	"github.com/fivenines/fivenines/internal/testkit/foldertest"
	"github.com/fivenines/fivenines/internal/transport/broker"
	"github.com/fivenines/fivenines/internal/transport/queue"
	"github.com/fivenines/fivenines/model"
)

// onePlot keeps the report, which takes longer than these simulations, small.
const onePlot = "plot \"p\" {\n x = \"load\"\n y = \"power_dbm\"\n}\n"

func sweepBlock(name string, lines ...string) string {
	return "sweep \"" + name + "\" {\n" + strings.Join(lines, "\n") + "\n" + onePlot + "}\n"
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// campaign is a result folder, and the log of its latest run.
type campaign struct {
	coordinator.Options
	t   testing.TB
	log transcript
}

func newCampaign(t testing.TB, source string) *campaign {
	c, dir := &campaign{t: t}, t.TempDir()
	c.File, c.Dir, c.Log = filepath.Join(dir, "test.hcl"), filepath.Join(dir, "out"), &c.log
	c.edit(source)
	return c
}

func (c *campaign) edit(source string) {
	if err := os.WriteFile(c.File, []byte(source), 0o666); err != nil {
		c.t.Fatal(err)
	}
}

func (c *campaign) run(ctx context.Context) (bool, error) {
	c.log.reset()
	return coordinator.Run(ctx, c.Options)
}

// finish runs the campaign to its end and returns results.parquet.
func (c *campaign) finish() []byte {
	c.t.Helper()
	if complete, err := c.run(c.t.Context()); err != nil || !complete {
		c.t.Fatalf("complete: %v, error: %v\n%s", complete, err, c.log.String())
	}
	return must(os.ReadFile(filepath.Join(c.Dir, "results.parquet")))
}

func (c *campaign) manifest() folder.Manifest { return must(folder.ReadManifest(c.Dir)) }
func (c *campaign) results() findings.Set     { return must(results.Read(c.Dir)) }

func (c *campaign) shards() map[shard.Name][]shard.Row { return foldertest.Shards(c.t, c.Dir) }

func (c *campaign) wantLog(texts ...string) {
	c.t.Helper()
	for _, text := range texts {
		if !strings.Contains(c.log.String(), text) {
			c.t.Errorf("the log lacks %q:\n%s", text, c.log.String())
		}
	}
}

func (c *campaign) awaitLog(text string) {
	for deadline := time.Now().Add(time.Minute); !strings.Contains(c.log.String(), text) && time.Now().Before(deadline); {
		time.Sleep(20 * time.Millisecond)
	}
	c.wantLog(text)
}

type transcript struct {
	mu   sync.Mutex
	text bytes.Buffer
}

func (t *transcript) Write(p []byte) (int, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.text.Write(p)
}

func (t *transcript) String() string {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.text.String()
}

func (t *transcript) reset() {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.text.Reset()
}

// cluster is a real broker with workers that a test can make misbehave.
type cluster struct {
	t      testing.TB
	server *broker.Broker
}

func newCluster(t testing.TB) *cluster {
	server := must(broker.Start(broker.Options{}))
	t.Cleanup(server.Close)
	return &cluster{t, server}
}

func (c *cluster) connect(context.Context, io.Writer) (coordinator.Broker, error) {
	nc := must(nats.Connect("", nats.InProcessServer(c.server)))
	return coordinator.Broker{Conn: nc, Close: nc.Close}, nil
}

func (c *cluster) addWorker(slots int, handle queue.Handler) {
	c.add(queue.Worker{Name: "worker", Slots: slots, ModelVersion: model.Version}, handle)
}

func (c *cluster) add(self queue.Worker, handle queue.Handler) {
	nc := must(nats.Connect("", nats.InProcessServer(c.server)))
	var serving sync.WaitGroup
	serving.Go(func() {
		if err := queue.Adopt(nc, queue.Options{}).Serve(c.t.Context(), self, handle); err != nil {
			c.t.Error(err)
		}
	})
	c.t.Cleanup(func() { serving.Wait(); nc.Close() })
}

func simulate(ctx context.Context, spec shard.Spec) ([]byte, error) {
	rows, err := shard.Compute(ctx, spec)
	if err != nil {
		return nil, err
	}
	return partial.Encode(spec, rows)
}
