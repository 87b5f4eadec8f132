//go:build unix && validate

package chaos

import (
	"net/http"
	"syscall"
	"testing"
	"time"
)

// The long run restarts one broker at a time, and at once. Here they fail
// together, or stay away.
func TestValidateBrokersFailTogether(t *testing.T) {
	for _, f := range []fault{
		{"one stays dead", func(c *cluster) { c.goOnWithoutOne(syscall.SIGKILL) }},
		{"one stays frozen", func(c *cluster) { c.goOnWithoutOne(syscall.SIGSTOP) }},
		{"two killed", func(c *cluster) { c.loseBrokers(2, 0) }},
		{"two killed, one wiped", func(c *cluster) { c.loseBrokers(2, 1) }},
		{"two wiped", func(c *cluster) { c.loseBrokers(2, 2) }},
		{"all killed", func(c *cluster) { c.loseBrokers(3, 0) }},
		{"all killed, two wiped", func(c *cluster) { c.loseBrokers(3, 2) }},
		{"all wiped", func(c *cluster) { c.loseBrokers(3, 3) }},
	} {
		t.Run(f.name, func(t *testing.T) {
			t.Parallel()
			c := newCluster(t, 7, 2*smallSize, 3).launch(1)
			c.suffer(f, f, f)
			c.finish()
		})
	}
}

// awaitBrokers waits until the cluster can lose any one of them.
func (c *cluster) awaitBrokers() {
	c.t.Helper()
	c.workers[0].signal(syscall.SIGSTOP) // or it might finish the campaign meanwhile
	defer c.workers[0].signal(syscall.SIGCONT)
	for _, b := range c.brokers {
		awaitPage(c.t, b.metrics+"/healthz", http.StatusOK, "ok")
	}
}

// goOnWithoutOne demands that two brokers carry the campaign, and open it anew.
func (c *cluster) goOnWithoutOne(s syscall.Signal) {
	c.awaitBrokers()
	b := c.brokers[c.random.IntN(len(c.brokers))]
	b.signal(s)
	c.advance(c.coordinator, 8) // more than were on their way
	c.replaceCoordinator(syscall.SIGKILL, -1)
	c.advance(c.coordinator, 2)
	if s == syscall.SIGSTOP {
		b.signal(syscall.SIGCONT)
		return
	}
	b.expectExit(-1)
	b.start(c.t)
}

// loseBrokers kills some for longer than the ack wait, and wipes the stores of some of those.
func (c *cluster) loseBrokers(killed, wiped int) {
	chosen := c.random.Perm(len(c.brokers))[:killed]
	for n, i := range chosen {
		c.brokers[i].stop(syscall.SIGKILL, -1, n < wiped)
	}
	time.Sleep(c.ackWait * 5 / 4)
	for _, i := range chosen {
		c.brokers[i].start(c.t)
	}
}
