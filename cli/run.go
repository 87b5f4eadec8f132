package cli

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"os"
	"runtime"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/fivenines/fivenines/coordinator"
	"github.com/fivenines/fivenines/internal/base/cores"
	"github.com/fivenines/fivenines/internal/present/results"
	"github.com/fivenines/fivenines/internal/transport/queue"
)

type runFlags struct {
	*sweepFlags
	connection  *connectionFlags
	out, format string
	reuse       []string
	workers     int
	maxTime     time.Duration
}

func newRunCommand() *cobra.Command {
	var f runFlags
	cmd := &cobra.Command{
		Use:   "run [FILE]",
		Short: "Run a sweep file; print the estimates and write the report",
		Long: `Run simulates every point of a sweep file, prints the estimates, and writes
them with a report to a result folder. Without FILE it takes sweep.hcl, or the
only sweep file in this folder. With - it reads standard input.

For a quick question no file is needed: every parameter is a flag that takes a
list, and each combination is a point.

The same command resumes after any interruption. After an edit to the file,
only the shards that are new are run.`,
		Example: `  fivenines run
  fivenines run --access oma,pc_noma --load 6
  fivenines run sweep.hcl --reuse ../colleague/results/sweep
  fivenines run paper.hcl --out results/night --max-time 8h
  fivenines run sweep.hcl --seed 7 --var rate=2
  cat sweep.hcl | fivenines run - --format json > estimates.json
  fivenines run sweep.hcl --nats nats://broker:4222
  NATS_TOKEN=secret fivenines run sweep.hcl --listen :4222`,
		RunE: f.run,
	}
	cmd.Flags().SortFlags = false
	cmd.Flags().StringVarP(&f.out, "out", "o", "", "the result folder `DIR` (default results/ and the file's name)")
	cmd.Flags().IntVar(&f.workers, "workers", 0, "run `N` shards at once here (default one a core; none with --nats)")
	cmd.Flags().DurationVar(&f.maxTime, "max-time", 0, "stop after this long, such as 90m or 8h, with partial results")
	cmd.Flags().StringArrayVar(&f.reuse, "reuse", nil, "copy the shards that serve from the result folder `DIR`; may be repeated")
	cmd.Flags().StringVar(&f.format, "format", results.Table, "print the estimates as results does: "+strings.Join(results.Formats, ", "))
	cobra.CheckErr(cmd.MarkFlagDirname("out"))
	f.sweepFlags = addSweepFlags(cmd)
	f.connection = addConnectionFlags(cmd)
	return cmd
}

// ballastBytes keep the collector from running after every few megabytes, which would cost a short run a tenth of its time.
const ballastBytes = 16 << 20

func (f *runFlags) run(cmd *cobra.Command, args []string) error {
	outliveTheTerminal()
	if !cmd.Flags().Changed("workers") && !f.connection.remote() {
		f.workers = cores.Allotted()
	}
	if err := f.check(); err != nil {
		return usageError{err}
	}
	defer runtime.KeepAlive(make([]byte, ballastBytes))
	printing := results.Options{Format: f.format}
	if err := tidyResultOptions(&printing); err != nil {
		return usageError{err}
	}
	file, source, sweepOptions, err := f.resolve(args)
	if err != nil {
		return err
	}
	options := coordinator.Options{
		File: file, Source: source, Reuse: f.reuse, Sweep: sweepOptions, Dir: cmp.Or(f.out, defaultResultFolder(file)),
		Connect: f.connect, Workers: f.workers, MaxTime: f.maxTime,
		Command: append([]string{"fivenines"}, os.Args[1:]...),
		Table:   cmd.OutOrStdout(), Log: cmd.ErrOrStderr(),
	}
	if stderr := cmd.ErrOrStderr(); f.connection.logFormat == "json" {
		options.Log = slog.NewLogLogger(slog.NewJSONHandler(stderr, nil), slog.LevelInfo).Writer()
		options.Connect = func(ctx context.Context, _ io.Writer) (coordinator.Broker, error) { return f.connect(ctx, stderr) }
	}
	if f.connection.url == "" && f.connection.remote() {
		fmt.Fprintln(options.Log, "Using the broker that NATS_URL names. Unset NATS_URL to run on this machine alone.")
	}
	// The table is printed once this run's results are written, which is when any other format may be.
	var written bytes.Buffer
	if printing.Format != results.Table {
		options.Table = &written
	}
	windingDown.Store(true)
	if _, err = coordinator.Run(cmd.Context(), options); errors.As(err, &coordinator.InputError{}) {
		return usageError{err}
	}
	if written.Len() > 0 {
		return cmp.Or(printResults(cmd, options.Dir, printing), err)
	}
	return err
}

func (f *runFlags) check() error {
	switch {
	case f.workers < 0 || f.workers > queue.MaxSlots:
		return fmt.Errorf("--workers must be from 0 to %d", queue.MaxSlots)
	case f.workers == 0 && !f.connection.remote() && f.connection.listen == "":
		return errors.New("--workers 0 needs --nats or --listen, or nothing could do the work")
	case f.maxTime < 0:
		return errors.New("--max-time cannot be negative")
	}
	return nil
}

func (f *runFlags) connect(ctx context.Context, log io.Writer) (coordinator.Broker, error) {
	c, err := f.connection.connect(ctx, log)
	if err != nil {
		return coordinator.Broker{}, err
	}
	return coordinator.Broker{
		Conn: c.queue.NATS(), AckWait: f.connection.ackWait, Domain: f.connection.domain,
		Logger: c.log, Metrics: c.monitor.Registry, Close: c.close,
	}, nil
}
