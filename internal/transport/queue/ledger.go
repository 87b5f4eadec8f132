package queue

import (
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/fivenines/fivenines/internal/point/shard"
)

// auditsUntilLost is how many audits in a row must miss a task before it is
// published again. Its reply may be on the way at the first.
const auditsUntilLost = 3

// A ledger is the coordinator's own record of the tasks that await a reply.
type ledger struct {
	mu             sync.Mutex
	last           uint64
	open           map[uint64]*entry // by task number
	numbers        map[question]uint64
	byLane         map[shard.Needs]int // open tasks, for each lane ever used
	unsent         []uint64
	withdrawn      []uint64 // and not yet told to the workers
	lastWithdrawal time.Time
	onlySigned     bool // no task is for the workers of older releases
}

// question is a shard, and for a check the worker that must not answer.
type question struct {
	name  shard.Name
	avoid string
}

type entry struct {
	spec shard.Spec
	question
	lane     shard.Needs
	sent     bool   // a worker may have seen it
	sequence uint64 // in the stream; 0 until the broker confirms it
	missed   int    // audits in a row
}

func newLedger() *ledger {
	return &ledger{open: map[uint64]*entry{}, numbers: map[question]uint64{}, byLane: map[shard.Needs]int{}}
}

func (l *ledger) ask(spec shard.Spec, avoid string) {
	q, lane := question{spec.Name(), avoid}, spec.Needs()
	if avoid != "" || l.onlySigned {
		lane = spec.LatestNeeds()
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	if _, asked := l.numbers[q]; asked {
		return
	}
	l.last++
	l.numbers[q], l.open[l.last] = l.last, &entry{spec: spec, question: q, lane: lane}
	l.byLane[lane]++
	l.unsent = append(l.unsent, l.last)
}

func (l *ledger) withdraw(spec shard.Spec, avoid string) {
	q := question{spec.Name(), avoid}
	l.mu.Lock()
	defer l.mu.Unlock()
	l.withdrawTask(l.numbers[q])
}

func (l *ledger) withdrawTask(number uint64) {
	if e := l.remove(number); e != nil && e.sent {
		l.withdrawn, l.lastWithdrawal = append(l.withdrawn, number), time.Now()
	}
}

// withdrawAll reports whether a worker may still be at a withdrawn task.
func (l *ledger) withdrawAll() bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	for number := range l.open {
		l.withdrawTask(number)
	}
	return time.Since(l.lastWithdrawal) < time.Second
}

// settle closes a task. It returns nil if the task was not open.
func (l *ledger) settle(number uint64) *entry {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.remove(number)
}

func (l *ledger) remove(number uint64) *entry {
	e := l.open[number]
	if e != nil {
		delete(l.open, number)
		delete(l.numbers, e.question)
		l.byLane[e.lane]--
	}
	return e
}

func (l *ledger) size() int {
	l.mu.Lock()
	defer l.mu.Unlock()
	return len(l.open)
}

func (l *ledger) openByLane() map[shard.Needs]int {
	l.mu.Lock()
	defer l.mu.Unlock()
	return maps.Clone(l.byLane)
}

func (l *ledger) inLane(needs shard.Needs) (specs []shard.Spec) {
	l.mu.Lock()
	defer l.mu.Unlock()
	for _, e := range l.open {
		if e.lane == needs {
			specs = append(specs, e.spec)
		}
	}
	return specs
}

// takeUnsent returns up to limit tasks and their lanes. Each must be given to confirm.
func (l *ledger) takeUnsent(limit int) (tasks []taskMessage, lanes []shard.Needs) {
	l.mu.Lock()
	defer l.mu.Unlock()
	for ; len(l.unsent) > 0 && len(tasks) < limit; l.unsent = l.unsent[1:] {
		if e := l.open[l.unsent[0]]; e != nil {
			e.sent = true
			task := newTaskMessage(l.unsent[0], e.name, e.spec.Plan)
			task.Avoid = e.avoid
			tasks, lanes = append(tasks, task), append(lanes, e.lane)
		}
	}
	return tasks, lanes
}

// confirm records where the stream put a task. Sequence 0 queues it again.
func (l *ledger) confirm(number, sequence uint64) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if e := l.open[number]; e != nil {
		if e.sequence, e.missed = sequence, 0; sequence == 0 {
			l.unsent = append(l.unsent, number)
		}
	}
}

func (l *ledger) takeWithdrawn(limit int) []uint64 {
	l.mu.Lock()
	defer l.mu.Unlock()
	n := min(limit, len(l.withdrawn))
	taken := l.withdrawn[:n:n]
	l.withdrawn = l.withdrawn[n:]
	return taken
}

// audit is told that each lane holds no task at or below some sequence. It queues
// again those that have stayed unanswered all the same, and returns their count.
func (l *ledger) audit(goneThrough map[shard.Needs]uint64) int {
	l.mu.Lock()
	defer l.mu.Unlock()
	var lost []uint64
	for number, e := range l.open {
		if e.sequence == 0 || e.sequence > goneThrough[e.lane] {
			e.missed = 0
		} else if e.missed++; e.missed >= auditsUntilLost {
			e.sequence = 0
			lost = append(lost, number)
		}
	}
	slices.Sort(lost)
	l.unsent = append(lost, l.unsent...)
	return len(lost)
}

// resendAll queues every open task, for a new stream.
func (l *ledger) resendAll() {
	l.mu.Lock()
	defer l.mu.Unlock()
	for _, e := range l.open {
		e.sequence = 0
	}
	l.unsent = slices.Sorted(maps.Keys(l.open))
}
