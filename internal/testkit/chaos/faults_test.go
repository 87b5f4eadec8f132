//go:build unix

package chaos

import (
	"os"
	"path/filepath"
	"syscall"
	"time"

	"github.com/fivenines/fivenines/internal/store/atomicfile"
	"github.com/fivenines/fivenines/internal/testkit/foldertest"
)

// A fault breaks a part of the cluster and starts it again, as an operator would.
type fault struct {
	name   string
	strike func(*cluster)
}

var (
	killWorker           = fault{"worker killed", func(c *cluster) { c.replaceWorker(syscall.SIGKILL, -1) }}
	stopWorker           = fault{"worker sent SIGTERM", func(c *cluster) { c.replaceWorker(syscall.SIGTERM, 0) }}
	killCoordinator      = fault{"coordinator killed", func(c *cluster) { c.replaceCoordinator(syscall.SIGKILL, -1) }}
	interruptCoordinator = fault{"coordinator interrupted", func(c *cluster) { c.replaceCoordinator(syscall.SIGINT, 130) }}
	killBroker           = fault{"broker killed", func(c *cluster) { c.replaceBroker(syscall.SIGKILL, -1, false) }}
	restartBroker        = fault{"broker restarted", func(c *cluster) { c.replaceBroker(syscall.SIGTERM, 0, false) }}
	wipeBroker           = fault{"broker's store wiped", func(c *cluster) { c.replaceBroker(syscall.SIGKILL, -1, true) }}
	killWhilePacking     = fault{"coordinator killed while packing", (*cluster).killWhilePacking}
	killWhileMigrating   = fault{"coordinator killed while migrating", (*cluster).killWhileMigrating}
	flipBit              = fault{"bit flipped in a pack", (*cluster).flipBit}
)

// suffer strikes with each fault at a seeded random moment, once the campaign has moved on from the last.
func (c *cluster) suffer(faults ...fault) {
	c.t.Helper()
	for _, f := range faults {
		c.awaitMoment()
		c.requireMidRun(f.name)
		f.strike(c)
	}
}

func (c *cluster) awaitMoment() {
	c.t.Helper()
	c.advance(c.coordinator, 1+c.random.IntN(3))
	time.Sleep(time.Duration(c.random.Int64N(int64(20 * time.Millisecond))))
}

func (c *cluster) replaceWorker(s syscall.Signal, status int) {
	i := c.random.IntN(len(c.workers))
	c.workers[i].awaitLog("msg=") // by then it handles signals
	c.workers[i].signal(s)
	c.workers[i].expectExit(status)
	c.workers[i] = c.startWorker()
}

func (c *cluster) replaceCoordinator(s syscall.Signal, status int) {
	c.coordinator.signal(s)
	c.coordinator.expectExit(status)
	c.startCoordinator()
}

func (c *cluster) replaceBroker(s syscall.Signal, status int, wipe bool) {
	b := c.brokers[c.random.IntN(len(c.brokers))]
	b.stop(s, status, wipe)
	b.start(c.t)
	b.awaitLog("ready")
}

func (b *brokerProcess) stop(s syscall.Signal, status int, wipe bool) {
	b.signal(s)
	b.expectExit(status)
	if wipe {
		check(b.t, os.RemoveAll(b.store))
	}
}

// flipBit damages a pack. The coordinator meets it on resuming, and must name it.
func (c *cluster) flipBit() {
	c.coordinator.signal(syscall.SIGINT)
	c.coordinator.expectExit(130)
	packs := foldertest.Packs(c.out())
	path := packs[c.random.IntN(len(packs))]
	foldertest.FlipBit(c.t, path, c.random.Float64())
	c.startCoordinator()
	c.coordinator.awaitLog(filepath.Base(path) + " is damaged")
}

// killWhilePacking strikes a resuming coordinator as it packs the journal of the last.
func (c *cluster) killWhilePacking() {
	c.coordinator.kill()
	journals, _ := filepath.Glob(filepath.Join(c.out(), "partials", "_journal-*"))
	c.killWhen(func() bool {
		packing, _ := filepath.Glob(filepath.Join(c.out(), "partials", atomicfile.TempPrefix+"*"))
		_, err := os.Stat(append(journals, "")[0])
		return packing != nil || err != nil
	})
}

func (c *cluster) killWhileMigrating() {
	c.coordinator.kill()
	foldertest.Loosen(c.t, c.out())
	loose := foldertest.Loose(c.out())
	watched, whileCopying := loose[c.random.IntN(len(loose))], c.random.IntN(2) == 0
	c.killWhen(func() bool {
		journals, _ := filepath.Glob(filepath.Join(c.out(), "partials", "_journal-*"))
		_, err := os.Stat(watched)
		return err != nil || whileCopying && journals != nil
	})
}

// killWhen starts a coordinator, kills it at that moment, and demands that no shard was lost.
func (c *cluster) killWhen(moment func() bool) {
	before := c.partials()
	for c.startCoordinator(); c.coordinator.running() && !moment(); {
		time.Sleep(50 * time.Microsecond)
	}
	c.coordinator.signal(syscall.SIGKILL)
	c.coordinator.expectExit(-1)
	after := c.partials()
	for name := range before {
		if after[name] == nil {
			c.t.Fatalf("%s was lost", name.Describe())
		}
	}
	c.startCoordinator()
}
