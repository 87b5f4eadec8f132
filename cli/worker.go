package cli

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/fivenines/fivenines/internal/base/cores"
	"github.com/fivenines/fivenines/internal/transport/queue"
	"github.com/fivenines/fivenines/worker"
)

func newWorkerCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "worker --nats URL",
		Short: "Simulate shards for every campaign on a cluster",
		Long: `Worker simulates shards for every campaign on a broker. It needs no files and
keeps nothing. It may start before the broker, reconnects for ever, and on
Ctrl-C or SIGTERM hands its shards back and exits with status 0.`,
		Example: `  NATS_TOKEN=... fivenines worker --nats nats://head:4222
  fivenines worker --nats tls://a:4222,tls://b:4222 --creds lab.creds
  fivenines worker --nats nats://head:4222 --workers 8 --metrics :9090`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) > 0 { // cobra would quote it, and a URL may hold a secret
				return errors.New("worker takes no arguments: give its broker as --nats URL")
			}
			return nil
		},
	}
	flags := addClientFlags(cmd, "info")
	var options worker.Options
	cmd.Flags().IntVar(&options.Slots, "workers", 0, "shards to run at once (default one for each core)")
	cmd.Flags().StringVar(&options.Name, "name", "", "the `name` that status shows (default host and process ID)")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if !flags.remote() {
			return usageError{errors.New("a worker needs its broker: give --nats URL or set NATS_URL")}
		}
		if cmd.Flags().Changed("workers") && (options.Slots < 1 || options.Slots > queue.MaxSlots) {
			return usageError{fmt.Errorf("--workers must be from 1 to %d", queue.MaxSlots)}
		}
		options.Slots = cmp.Or(options.Slots, cores.Allotted())
		defer cores.Confine(options.Slots)()
		outliveTheTerminal()
		windingDown.Store(true)
		ctx := cmd.Context()
		c, err := flags.connect(ctx, cmd.ErrOrStderr())
		if err != nil {
			if errors.Is(err, ctx.Err()) {
				return nil // stopped while it waited for the broker
			}
			return err
		}
		defer c.close()
		options.Logger, options.Metrics, options.Domain = c.log, c.monitor.Registry, flags.domain
		return worker.Run(ctx, c.queue.NATS(), options)
	}
	return cmd
}
