//go:build unix

package chaos

import (
	"context"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/internal/store/partial"
	"github.com/fivenines/fivenines/internal/transport/queue"
	"github.com/fivenines/fivenines/model"
)

func TestWorkersAndTheCoordinatorAreKilled(t *testing.T) {
	t.Parallel()
	c := newCluster(t, 1, smallSize, 1).launch(2)
	c.suffer(killWorker, killCoordinator, stopWorker, killWhilePacking, killWhileMigrating)
	c.finish()
}

func TestTheBrokerIsRestartedKilledAndWiped(t *testing.T) {
	t.Parallel()
	c := newCluster(t, 2, smallSize, 1).launch(1)
	c.suffer(restartBroker, killBroker, wipeBroker)
	c.coordinator.awaitLog("moving the campaign to a new stream")
	c.finish()
}

// This one keeps the default ack wait, for which 20 s are promised.
func TestAWorkerIsFrozenPastItsAckTimeAndThawed(t *testing.T) {
	t.Parallel()
	c := newCluster(t, 3, smallSize, 1)
	c.ackWait = 0
	frozen, nc := c.launch(1).workers[0], observe(t, c.url())
	tasks(t, nc) // the warm-ups are measured first, in a lane of their own
	var since time.Time
	eventually(t, "the worker is frozen with a shard in hand", func() bool {
		frozen.signal(syscall.SIGCONT)
		c.awaitMoment()
		frozen.signal(syscall.SIGSTOP)
		since = time.Now()
		time.Sleep(time.Second)
		return tasks(t, nc).NumAckPending > 0
	})
	c.requireMidRun("the freeze")
	held := tasks(t, nc).Delivered.Stream
	c.coordinator.awaitLog("no usable workers")
	time.Sleep(queue.DefaultAckWait - time.Since(since)) // a worker that came sooner would finish all the rest
	other := c.startWorker()
	eventually(t, "its shards have run elsewhere", func() bool { return tasks(t, nc).AckFloor.Stream >= held })
	if took := time.Since(since); took > 20*time.Second {
		t.Errorf("its shards ran elsewhere only after %v", took)
	}
	c.requireMidRun("the thaw")
	frozen.signal(syscall.SIGCONT)
	other.signal(syscall.SIGTERM) // so that the thawed worker must do the rest
	other.expectExit(0)
	c.finish()
}

func TestABitIsFlippedOnTheWayAndOnDisk(t *testing.T) {
	t.Parallel()
	c := newCluster(t, 4, smallSize, 1)
	c.brokers[0].start(t)
	nc := observe(t, c.url())
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	var flipped atomic.Bool
	faulty := func(ctx context.Context, spec shard.Spec) ([]byte, error) {
		if flipped.Swap(true) {
			stop()
			return nil, ctx.Err()
		}
		data, err := partial.Encode(spec, make([]shard.Row, spec.Rows()))
		if err == nil {
			data[len(data)/4] ^= 1
		}
		return data, err
	}
	c.startCoordinator()
	check(t, queue.Adopt(nc, queue.Options{}).Serve(ctx, queue.Worker{Name: "faulty", Slots: 1, ModelVersion: model.Version}, faulty))
	c.workers = []*process{c.startWorker()}
	c.coordinator.awaitLog(partial.ErrHash.Error())
	c.suffer(flipBit, interruptCoordinator)
	c.finish()
}
