package queue

import (
	"slices"
	"time"
)

// mostSeconds bounds a CPU time that is believed.
const mostSeconds = 1e9

// Wasted is the CPU time that no [Reply] carries: that of tasks which were withdrawn, or done twice.
func (c *Campaign) Wasted() (seconds float64) {
	c.roster.mu.Lock()
	defer c.roster.mu.Unlock()
	for _, abandoned := range c.roster.abandoned {
		seconds += abandoned
	}
	return seconds + time.Duration(c.inbox.dropped.Load()).Seconds()
}

// Drain withdraws every task, and waits a moment for the workers to say what those had cost.
func (c *Campaign) Drain() {
	const patience, pause = time.Second / 2, 5 * time.Millisecond
	if !c.ledger.withdrawAll() || !c.conn.nc.IsConnected() {
		return
	}
	c.sendWithdrawals()
	began := time.Now()
	c.announce()
	busy := func(s sighting) bool {
		return s.Signature != "" && (s.Holding+s.Stopping > 0 || s.expires.Before(began.Add(c.conn.ackWait/2)))
	}
	for time.Since(began) < patience && slices.ContainsFunc(c.roster.usable(), busy) {
		time.Sleep(pause)
	}
	for { // those that have come, and will not be read
		select {
		case reply, open := <-c.inbox.out:
			if open {
				c.inbox.drop(reply)
				continue
			}
		default:
		}
		return
	}
}
