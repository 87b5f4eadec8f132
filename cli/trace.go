package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fivenines/fivenines/internal/base/detach"
	"github.com/fivenines/fivenines/internal/present/results"
	"github.com/fivenines/fivenines/internal/present/trace"
)

func newTraceCommand() *cobra.Command {
	var options trace.Options
	cmd := &cobra.Command{
		Use:   "trace [FILE]",
		Short: "Show one point phase by phase",
		Long: `Trace shows what happens at one point of a sweep file, phase by phase: who
arrived, waited and was paired, at what power and SINR, and what became of each
packet. These are the very phases that a run with this seed counts.

Parameter flags, such as --load 6, choose among the file's points. Without a
file they describe the point.`,
		Example: `  fivenines trace --access pc_noma --load 12
  fivenines trace sweep.hcl --load 5 --access oma --until loss
  fivenines trace sweep.hcl --point 3 --phases 1000 --format csv`,
	}
	choice := addPointFlags(cmd)
	cmd.Flags().IntVar(&options.Phases, "phases", 10, "show `N` phases")
	cmd.Flags().Int64Var(&options.Skip, "skip", 0, "pass over the first `N` phases")
	cmd.Flags().Int64Var(&options.Replication, "replication", 0, "start with replication `N`, from 0")
	cmd.Flags().StringVar(&options.Until, "until", "", "skip ahead, and end with the first `loss` or outage")
	cmd.Flags().Int64Var(&options.MostSearch, "search", 2e7, "give up --until after `N` phases")
	cmd.Flags().StringVar(&options.Format, "format", results.Table, "table, csv or json")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		options.Format, options.Until = strings.ToLower(options.Format), strings.ToLower(options.Until)
		if err := checkTrace(options); err != nil {
			return usageError{err}
		}
		campaign, point, err := choice.choose(cmd, args)
		if err != nil {
			return err
		}
		options.Seed = campaign.Seed
		_, err = detach.Run(cmd.Context(), 0, func(ctx context.Context) (struct{}, error) {
			return struct{}{}, trace.Print(ctx, cmd.OutOrStdout(), point.Scenario, options)
		})
		return err
	}
	return cmd
}

func checkTrace(o trace.Options) error {
	switch {
	case !slices.Contains([]string{results.Table, results.CSV, results.JSON}, o.Format):
		return fmt.Errorf("--format must be table, csv or json, not %q", o.Format)
	case o.Until != "" && trace.Events[o.Until] == nil:
		return fmt.Errorf("--until must be loss or outage, not %q", o.Until)
	case o.Phases < 1 || o.MostSearch < 1 || o.Skip < 0 || o.Replication < 0 || o.Replication > 1<<60:
		return errors.New("--phases and --search must be at least 1, and --skip and --replication at least 0")
	}
	return nil
}
