package cli

import (
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/fivenines/fivenines/internal/base/cores"
	"github.com/fivenines/fivenines/internal/base/plaintext"
	"github.com/fivenines/fivenines/internal/present/progress"
	"github.com/fivenines/fivenines/internal/present/results"
	"github.com/fivenines/fivenines/internal/store/verify"
)

func newVerifyCommand() *cobra.Command {
	var options verify.Options
	cmd := &cobra.Command{
		Use:   "verify DIR",
		Short: "Recompute stored shards and compare their bytes",
		Long: `Verify checks the hash of every shard in a result folder, then recomputes
the shards on this machine and compares their bytes. That takes as much CPU time
as the campaign did, unless --sample limits it. It changes nothing.`,
		Example: `  fivenines verify results/sweep
  fivenines verify results/overnight --sample 50`,
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs),
		RunE: func(cmd *cobra.Command, args []string) error {
			if options.Workers < 1 || cmd.Flags().Changed("sample") && options.Sample < 1 {
				return usageError{errors.New("--sample and --workers must be at least 1")}
			}
			return verifyFolder(cmd, args[0], options)
		},
	}
	cmd.Flags().IntVar(&options.Sample, "sample", 0, "recompute only `N` shards, drawn at random (default all)")
	cmd.Flags().IntVar(&options.Workers, "workers", cores.Allotted(), "recompute `N` shards at once")
	return cmd
}

func verifyFolder(cmd *cobra.Command, dir string, options verify.Options) error {
	if _, err := openResults(dir); err != nil {
		return err
	}
	display, started := progress.New(cmd.ErrOrStderr()), time.Now()
	defer display.Clear()
	options.Problem = func(path string, problem error) {
		display.Clear()
		fmt.Fprintln(cmd.OutOrStdout(), plaintext.Terminal(path+": "+problem.Error()))
	}
	options.Progress = func(done, total float64) {
		display.Show(done/total, "recomputing, "+progress.Duration(time.Since(started).Seconds()*(total-done)/done)+" left")
	}
	tally, err := verify.Folder(cmd.Context(), dir, options)
	display.Clear()
	switch {
	case err != nil:
		return err
	case tally.Problems > 0:
		return fmt.Errorf("found %s. `run` recomputes the damaged and missing shards\nthat its sweep needs. If a shard differs, trust nothing in the folder, and run into a new one",
			results.Count(tally.Problems, "problem"))
	case tally.Intact == 0:
		return errors.New("the folder holds no shard")
	}
	if tally.Foreign > 0 {
		printWrapped(cmd.OutOrStdout(), fmt.Sprintf("%s can be checked by hash only: they are superseded, or need a policy in Go that this program lacks.",
			results.Count(tally.Foreign, "shard")))
	}
	_, err = fmt.Fprintf(cmd.OutOrStdout(), "%s intact; %d recomputed, with identical bytes\n",
		results.Count(tally.Intact, "partial"), tally.Recomputed)
	return err
}
