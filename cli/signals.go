package cli

import (
	"context"
	"os"
	"os/signal"
	"sync/atomic"
	"syscall"
	"time"
)

// windingDown is set while a command has work to save after a signal, however long that takes.
var windingDown atomic.Bool

// untilSignalled ends with the first SIGTERM or Ctrl-C. Wrappers and batch systems often deliver
// one signal twice, so only a later Ctrl-C ends the process at once. A command with nothing to
// save may be blocked on a pipe, and is ended after a grace.
func untilSignalled() context.Context {
	const echo, grace = 500 * time.Millisecond, 2 * time.Second
	ctx, cancel := context.WithCancel(context.Background())
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		<-signals
		cancel()
		first := time.Now()
		for graces := time.Tick(grace); ; {
			select {
			case s := <-signals:
				if s == os.Interrupt && time.Since(first) > echo {
					os.Exit(exitInterrupted)
				}
			case <-graces:
				if !windingDown.Load() {
					os.Exit(exitInterrupted)
				}
			}
		}
	}()
	return ctx
}

// outliveTheTerminal keeps a long job going when its terminal or the reader of its
// output goes away. Writes to them then fail, and the job does without.
func outliveTheTerminal() { signal.Ignore(syscall.SIGHUP, syscall.SIGPIPE) }
