package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"os"
	"time"

	"github.com/spf13/cobra"

	"github.com/fivenines/fivenines/internal/present/live"
)

const tokenVariable = "FIVENINES_TOKEN"

func newServeCommand() *cobra.Command {
	var address, token string
	cmd := &cobra.Command{
		Use:   "serve DIR",
		Short: "Watch a campaign in a browser",
		Long: `Serve shows a running or finished campaign as a page that updates itself: its
tables and figures, verdicts, workers and the time left. It only reads the
folder. Beyond loopback it demands a token, which readers add to the address.`,
		Example: `  fivenines serve results/overnight
  FIVENINES_TOKEN=... fivenines serve results/overnight --listen :8059`,
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs),
		RunE: func(cmd *cobra.Command, args []string) error {
			return serve(cmd, args[0], address, cmp.Or(token, os.Getenv(tokenVariable)))
		},
	}
	cmd.Flags().StringVar(&address, "listen", "127.0.0.1:8059", "accept browsers on `host:port`")
	cmd.Flags().StringVar(&token, "token", "", "demand this `token`; "+tokenVariable+" keeps it out of the process list")
	return cmd
}

func serve(cmd *cobra.Command, dir, address, token string) error {
	if _, _, err := net.SplitHostPort(address); err != nil {
		return usageError{fmt.Errorf("--listen takes host:port, such as 127.0.0.1:8059, not %q", address)}
	}
	if token == "" && !live.IsLoopback(address) {
		return usageError{fmt.Errorf("other machines could reach %s, so it needs a token: set %s, or give --token", address, tokenVariable)}
	}
	if _, err := openResults(dir); err != nil {
		return err
	}
	listener, err := net.Listen("tcp", address)
	if err != nil {
		return fmt.Errorf("%w; --listen names another port", err)
	}
	query := ""
	if token != "" {
		query = "?token=TOKEN"
	}
	fmt.Fprintf(cmd.OutOrStdout(), "http://%s/%s\n", listener.Addr(), query)

	server := &http.Server{Handler: live.Handler(dir, token), ReadHeaderTimeout: 10 * time.Second, IdleTimeout: time.Minute}
	defer context.AfterFunc(cmd.Context(), func() { _ = server.Close() })() // nothing is written
	if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}
