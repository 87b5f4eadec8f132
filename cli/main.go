// Package cli is the fivenines command line. A program that registers policies with
// [model.RegisterPolicy] and then calls [Main] is fivenines with those policies.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fivenines/fivenines/coordinator"
	"github.com/fivenines/fivenines/internal/base/plaintext"
)

const (
	exitDone        = 0
	exitFailed      = 1
	exitUsage       = 2
	exitRequire     = 3
	exitInterrupted = 130
)

// Main runs the command in os.Args, and exits with its status.
func Main() {
	os.Exit(execute(untilSignalled(), os.Args[1:], os.Stdout, os.Stderr))
}

// execute runs one command line and returns its exit status.
func execute(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	root := newRootCommand()
	root.SetArgs(append([]string{}, args...)) // cobra takes nil to mean os.Args
	root.SetOut(stdout)
	root.SetErr(stderr)
	addCompletion(root)
	accepted := false
	onAccepted(root, func() { accepted = true })

	cmd, err := root.ExecuteContextC(ctx)
	switch {
	case err == nil:
		return exitDone
	case !accepted:
		fmt.Fprintf(stderr, "fivenines: %s\nUsage: %s\nRun '%s --help' for more.\n", printable(err), cmd.UseLine(), cmd.CommandPath())
		return exitUsage
	case ctx.Err() != nil && errors.Is(err, context.Canceled):
		fmt.Fprintln(stderr, "fivenines: interrupted")
		return exitInterrupted
	}
	fmt.Fprintln(stderr, "fivenines:", printable(err))
	switch {
	case errors.As(err, &usageError{}):
		return exitUsage
	case errors.Is(err, coordinator.ErrRequire):
		return exitRequire
	}
	return exitFailed
}

// printable keeps an error's lines, and escapes whatever else a path or a file
// may have put in it.
func printable(err error) string {
	lines := strings.Split(strings.ReplaceAll(strings.TrimSpace(err.Error()), "\t", "  "), "\n")
	for i, line := range lines {
		lines[i] = plaintext.Terminal(line)
	}
	return strings.Join(lines, "\n")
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
