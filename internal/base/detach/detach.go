// Package detach runs work that may be slow to notice that it should stop, or may never return.
package detach

import (
	"context"
	"errors"
	"sync/atomic"
	"time"
)

// ErrStuck is returned for work that has stopped asking whether its context has ended.
var ErrStuck = errors.New("it does not return")

// grace is how long work may take to end by itself.
const grace = 200 * time.Millisecond

// polled notes each sign of life.
type polled struct {
	context.Context
	asked atomic.Bool
}

func (p *polled) Err() error {
	p.asked.Store(true)
	return p.Context.Err()
}

// Run returns what work returns. It leaves it behind soon after ctx ends, or once it has not
// called its context's Err for that long. A patience of 0 has no end.
func Run[T any](ctx context.Context, patience time.Duration, work func(context.Context) (T, error)) (result T, err error) {
	type outcome struct {
		result T
		err    error
	}
	watched, done := &polled{Context: ctx}, make(chan outcome, 1)
	go func() {
		result, err := work(watched)
		done <- outcome{result, err}
	}()
	// Ticks are counted, and not the time, which would also pass while the process is frozen.
	const ticks = 20
	var tick <-chan time.Time
	if patience > 0 {
		tick = time.Tick(patience / ticks)
	}
	ended, late := ctx.Done(), (<-chan time.Time)(nil)
	for silent := 0; silent < ticks; {
		select {
		case o := <-done:
			return o.result, o.err
		case <-ended:
			ended, late = nil, time.After(grace)
		case <-late:
			return result, ctx.Err()
		case <-tick:
			if silent++; watched.asked.Swap(false) {
				silent = 0
			}
		}
	}
	return result, ErrStuck
}
