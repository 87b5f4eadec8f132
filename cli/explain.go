package cli

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/fivenines/fivenines/internal/base/detach"
	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/internal/present/explain"
	"github.com/fivenines/fivenines/internal/present/results"
	"github.com/fivenines/fivenines/internal/present/trace"
	"github.com/fivenines/fivenines/model"
)

const mostPaths = 100_000

func newExplainCommand() *cobra.Command {
	var options explain.Options
	var event, format string
	var effort time.Duration
	cmd := &cobra.Command{
		Use:   "explain [FILE]",
		Short: "Say how a rare loss, drop or outage comes about",
		Long: `Explain searches for an event at one point, however rare it is. It says how
likely the event is and what it is made of, and shows a typical history. With
--paths it gives that many histories instead, drawn from the law of the cell
given the event.

It chooses the point as trace does.`,
		Example: `  fivenines explain --load 6 --event loss
  fivenines explain hall.hcl --load 8 --event loss --class control
  fivenines explain hall.hcl --event outage --paths 200 --format json`,
	}
	choice, events := addPointFlags(cmd), strings.Join(slices.Sorted(maps.Keys(explain.Events)), ", ")
	cmd.Flags().StringVar(&event, "event", "loss", events)
	cmd.Flags().StringVar(&options.Class, "class", "", "explain it for the packets of the class of this `name`")
	cmd.Flags().IntVar(&options.Paths, "paths", 0, "give `N` histories of equal weight, in place of the summary")
	cmd.Flags().DurationVar(&effort, "effort", 10*time.Second, "search for about this much CPU time")
	cmd.Flags().StringVar(&format, "format", results.Table, "table, csv or json")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		format, options.Metric, options.Seconds = strings.ToLower(format), explain.Events[strings.ToLower(event)], effort.Seconds()
		switch {
		case !slices.Contains([]string{results.Table, results.CSV, results.JSON}, format):
			return usageError{fmt.Errorf("--format must be table, csv or json, not %q", format)}
		case options.Metric == "":
			return usageError{fmt.Errorf("--event must be one of %s, not %q", events, event)}
		case options.Paths < 0 || options.Paths > mostPaths || options.Paths == 0 && cmd.Flags().Changed("paths") || effort <= 0:
			return usageError{fmt.Errorf("--paths must be from 1 to %d, and --effort above 0", mostPaths)}
		}
		campaign, point, err := choice.choose(cmd, args)
		if err != nil {
			return err
		}
		if options.Class != "" && (options.Metric == metric.AvailabilityOutage || !slices.ContainsFunc(point.Scenario.Classes, func(c model.Class) bool { return c.Name == options.Class })) {
			return usageError{fmt.Errorf("--class needs a class of the point, and an event that is no outage; there is no %s of %q", event, options.Class)}
		}
		options.Seed, options.Confidence = campaign.Seed, campaign.Sweeps[0].Rule.Confidence
		found, err := detach.Run(cmd.Context(), 0, func(ctx context.Context) (*explain.Explanation, error) {
			return explain.Explain(ctx, point.Scenario, options)
		})
		if err != nil {
			return fmt.Errorf("no %s to show: %w", event, err)
		}
		if found.Warning != "" {
			printWrapped(cmd.ErrOrStderr(), "warning: "+found.Warning)
		}
		if options.Paths > 0 {
			return trace.PrintHistories(cmd.OutOrStdout(), point.Scenario, format, found.Paths)
		}
		return found.Print(cmd.OutOrStdout(), point.Scenario, options, format)
	}
	return cmd
}
