package queue

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"sync"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/fivenines/fivenines/internal/point/shard"
)

const (
	replyBatch     = 256 // replies on request from the broker
	maxFailureSize = 2000
)

// A Reply is a worker's answer to [Campaign.Ask]. Partial and Failure come from
// the network: decode the one and escape the other.
type Reply struct {
	Spec       shard.Spec
	Partial    []byte
	Failure    string // why there is no partial
	CPUSeconds float64
	Worker     string // its signature, or [Unsigned]
	Checks     string // the signature of the worker that it checks, if it answers [Campaign.Check]

	msg *nats.Msg
}

// Ack removes the reply from the broker. It does not block.
func (r Reply) Ack() {
	if r.msg != nil {
		_ = r.msg.Ack() // else it comes again, and is dropped as a duplicate
	}
}

// An inbox takes replies off the stream as they come, so that the ledger is up
// to date however slowly they are read. It holds at most one for each Ask.
type inbox struct {
	ledger   *ledger
	out      chan Reply
	arrived  signal
	received atomic.Uint64
	failed   atomic.Uint64
	dropped  atomic.Int64 // the CPU time of the replies that nobody got
	barred   []string

	mu      sync.Mutex
	waiting []Reply
}

func newInbox(l *ledger) *inbox {
	return &inbox{ledger: l, out: make(chan Reply, replyBatch), arrived: newSignal()}
}

// receive drops what is malformed, withdrawn or a duplicate.
func (in *inbox) receive(msg *nats.Msg) {
	in.received.Add(1)
	reply := Reply{msg: msg, Worker: cmp.Or(sign(msg.Header.Get(workerHeader)), Unsigned)}
	if seconds, err := strconv.ParseFloat(msg.Header.Get(cpuHeader), 64); err == nil && seconds > 0 && seconds < 1e7 {
		reply.CPUSeconds = seconds
	}
	number, _ := strconv.ParseUint(msg.Header.Get(numberHeader), 10, 64) // no task has number 0
	if slices.Contains(in.barred, reply.Worker) {                        // the task will count as lost
		number = 0
	}
	task := in.ledger.settle(number)
	if task == nil {
		in.drop(reply)
		return
	}
	reply.Spec, reply.Checks = task.spec, task.avoid
	if msg.Header.Get(failedHeader) != "" {
		in.failed.Add(1)
		reply.Failure = cmp.Or(string(msg.Data[:min(len(msg.Data), maxFailureSize)]), "unknown cause")
	} else {
		reply.Partial = msg.Data
	}
	in.add(reply)
}

// fail answers a task that no worker can be given.
func (in *inbox) fail(number uint64, cause string) {
	if task := in.ledger.settle(number); task != nil {
		in.add(Reply{Spec: task.spec, Checks: task.avoid, Failure: cause})
	}
}

func (in *inbox) drop(reply Reply) {
	in.dropped.Add(int64(reply.CPUSeconds * float64(time.Second)))
	reply.Ack()
}

func (in *inbox) add(reply Reply) {
	in.mu.Lock()
	in.waiting = append(in.waiting, reply)
	in.mu.Unlock()
	in.arrived.raise()
}

// forward passes replies on until ctx ends.
func (in *inbox) forward(ctx context.Context) {
	defer close(in.out)
	for {
		select {
		case <-ctx.Done():
			return
		case <-in.arrived:
		}
		in.mu.Lock()
		batch := in.waiting
		in.waiting = nil
		in.mu.Unlock()
		for _, reply := range batch {
			select {
			case <-ctx.Done():
				return
			case in.out <- reply:
			}
		}
	}
}
