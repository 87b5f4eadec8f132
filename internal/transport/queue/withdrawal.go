package queue

import (
	"encoding/json"
	"slices"

	"github.com/nats-io/nats.go"
)

// maxWithdrawn is how many withdrawn tasks of a campaign a worker remembers at least.
const maxWithdrawn = 1 << 16

func (s *server) hearWithdrawal(msg *nats.Msg) {
	var w withdrawal
	if json.Unmarshal(msg.Data, &w) != nil {
		return
	}
	for _, src := range s.sources {
		if src.Session != w.Session {
			continue
		}
		if len(src.withdrawn) > maxWithdrawn {
			src.withdrawnBefore, src.withdrawn = src.withdrawn, map[uint64]bool{}
		}
		for _, number := range w.Numbers {
			src.withdrawn[number] = true
		}
		for t := range src.held {
			if src.withdrawn[t.number] {
				t.release(t.msg.Ack)
			}
		}
		src.waiting = slices.DeleteFunc(src.waiting, func(t *task) bool { return src.withdrawn[t.number] })
	}
}

func (src *source) isWithdrawn(number uint64) bool {
	return src.withdrawn[number] || src.withdrawnBefore[number]
}

func (c *Campaign) sendWithdrawals() {
	for numbers := c.ledger.takeWithdrawn(withdrawBatch); len(numbers) > 0; numbers = c.ledger.takeWithdrawn(withdrawBatch) {
		_ = c.conn.nc.Publish(withdrawSubject, encode(withdrawal{c.session, numbers})) // at worst, work is wasted
	}
}
