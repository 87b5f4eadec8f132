//go:build unix

package chaos

import (
	"os"
	"path/filepath"
	"syscall"
	"time"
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
	flipBit              = fault{"bit flipped in a partial", (*cluster).flipBit}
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

// flipBit damages a partial that counts for certain: the first of a point. The
// coordinator meets it on resuming, and must name it and compute it again.
func (c *cluster) flipBit() {
	var firsts []string
	eventually(c.t, "a point has its first partial", func() bool {
		firsts, _ = filepath.Glob(filepath.Join(c.dir, "out", "partials", "*", "*", "*", "plain-000000.parquet"))
		return len(firsts) > 0
	})
	c.coordinator.signal(syscall.SIGKILL)
	c.coordinator.expectExit(-1)
	path := firsts[c.random.IntN(len(firsts))]
	sound := string(read(c.t, path))
	damaged := []byte(sound)
	damaged[c.random.IntN(len(damaged))] ^= 1 << c.random.IntN(8)
	check(c.t, os.WriteFile(path, damaged, 0o644))
	c.startCoordinator()
	c.coordinator.awaitLog(filepath.Join(filepath.Base(filepath.Dir(path)), filepath.Base(path)) + " is damaged")
	eventually(c.t, "the partial is as it was", func() bool {
		data, _ := os.ReadFile(path) // it is absent meanwhile
		return string(data) == sound
	})
}
