package cli

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"
)

// untilSignalled ends with the first SIGTERM or Ctrl-C. Wrappers and batch systems often deliver
// one signal twice, so only a later Ctrl-C ends the process at once.
func untilSignalled() context.Context {
	const echo = 500 * time.Millisecond
	ctx, cancel := context.WithCancel(context.Background())
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		<-signals
		cancel()
		first := time.Now()
		for s := range signals {
			if s == os.Interrupt && time.Since(first) > echo {
				os.Exit(exitInterrupted)
			}
		}
	}()
	return ctx
}

// outliveTheTerminal keeps a long job going when its terminal or the reader of its
// output goes away. Writes to them then fail, and the job does without.
func outliveTheTerminal() { signal.Ignore(syscall.SIGHUP, syscall.SIGPIPE) }
