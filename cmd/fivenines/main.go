// Fivenines simulates an uplink URLLC cell over the points of a sweep file and
// reports estimates with confidence intervals.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"
)

const (
	exitDone        = 0
	exitFailed      = 1
	exitUsage       = 2
	exitRequire     = 3
	exitInterrupted = 130
)

// errRequire marks a campaign in which a requirement did not pass.
var errRequire = errors.New("a require did not pass")

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // so that a second signal ends the process at once
	os.Exit(execute(ctx, os.Args[1:], os.Stdout, os.Stderr))
}

// execute runs one command line and returns its exit status.
func execute(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	root := newRootCommand()
	root.SetArgs(append([]string{}, args...)) // cobra takes nil to mean os.Args
	root.SetOut(stdout)
	root.SetErr(stderr)
	root.InitDefaultCompletionCmd()
	accepted := false
	onAccepted(root, func() { accepted = true })

	cmd, err := root.ExecuteContextC(ctx)
	switch {
	case err == nil:
		return exitDone
	case !accepted:
		fmt.Fprintf(stderr, "fivenines: %v\nRun '%s --help' for usage.\n", err, cmd.CommandPath())
		return exitUsage
	case ctx.Err() != nil && errors.Is(err, context.Canceled):
		fmt.Fprintln(stderr, "fivenines: interrupted")
		return exitInterrupted
	}
	fmt.Fprintln(stderr, "fivenines:", err)
	switch {
	case errors.As(err, &usageError{}):
		return exitUsage
	case errors.Is(err, errRequire):
		return exitRequire
	}
	return exitFailed
}

// onAccepted calls f when any command starts its work. Every error before that
// is cobra's, about the flags or the arguments.
func onAccepted(cmd *cobra.Command, f func()) {
	if run := cmd.RunE; run != nil {
		cmd.RunE = func(cmd *cobra.Command, args []string) error {
			f()
			return run(cmd, args)
		}
	}
	for _, child := range cmd.Commands() {
		onAccepted(child, f)
	}
}
