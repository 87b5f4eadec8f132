//go:build unix

package chaos

import (
	"context"
	"strings"
	"sync"
	"testing"

	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/internal/store/folder"
	"github.com/fivenines/fivenines/internal/store/partial"
	"github.com/fivenines/fivenines/internal/transport/queue"
	"github.com/fivenines/fivenines/model"
)

// addFaultyWorker starts one that adds to the power in each shard after that many sound ones. Two faults
// differ, as those of two memory modules do.
func (c *cluster) addFaultyWorker(name string, sound int, milliwatts float64) {
	conn, err := queue.Connect(c.t.Context(), queue.Options{URL: c.url(), Token: token, AckWait: c.ackWait})
	check(c.t, err)
	var serving sync.WaitGroup
	c.t.Cleanup(func() { serving.Wait(); conn.Close() })
	serving.Go(func() {
		self := queue.Worker{Name: name, Slots: 1, ModelVersion: model.Version}
		_ = conn.Serve(c.t.Context(), self, func(ctx context.Context, spec shard.Spec) ([]byte, error) {
			rows, err := shard.Compute(ctx, spec)
			if err != nil {
				return nil, err
			}
			if spec.Task == "" {
				sound--
			}
			for i := 0; i < len(rows) && sound < 0; i++ {
				rows[i].Power += milliwatts
			}
			return partial.Encode(spec, rows)
		})
	})
}

func TestWorkersThatComputeWronglyAreFoundOutThroughAKill(t *testing.T) {
	c := newCluster(t, 9, smallSize, 1).launch(2)
	c.addFaultyWorker("never-right", 0, 1e-6)
	c.addFaultyWorker("goes-wrong", 5, 2e-6)
	c.suffer(killCoordinator)
	c.finish()

	f, err := folder.Open(c.out())
	check(t, err)
	defer f.Close()
	store, err := f.OpenStore(t.Context(), folder.Events{})
	check(t, err)
	defer store.Close()
	standing, err := store.Purge()
	if named := strings.Join(standing.Faulty, " "); err != nil || len(standing.Faulty) != 2 || !strings.Contains(named, "never-right") || !strings.Contains(named, "goes-wrong") {
		t.Errorf("the faulty workers are %q; %v", named, err)
	}
}
