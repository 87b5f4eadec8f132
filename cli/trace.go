package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fivenines/fivenines/internal/base/detach"
	"github.com/fivenines/fivenines/internal/point/parameter"
	"github.com/fivenines/fivenines/internal/point/spreadsheet"
	"github.com/fivenines/fivenines/internal/present/results"
	"github.com/fivenines/fivenines/internal/present/trace"
	"github.com/fivenines/fivenines/model"
	"github.com/fivenines/fivenines/sweep"
)

func newTraceCommand() *cobra.Command {
	var options trace.Options
	var sweepName, point string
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
	flags := addSweepFlags(cmd)
	cmd.Flags().StringVar(&sweepName, "sweep", "", "take the point from the sweep of this `name`")
	cmd.Flags().StringVar(&point, "point", "", "the point's `number` from 1, or its point_id (default the first)")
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
		var wanted map[string][]string
		if len(args) > 0 {
			wanted, flags.parameters = flags.given(), nil
		}
		campaign, err := flags.load(args)
		if err != nil {
			return err
		}
		points := matchingPoints(campaign, sweepName, point, wanted)
		if len(points) == 0 {
			return usageError{errors.New("no point of the file fits --sweep, --point and the parameter flags; `fivenines plan` lists them")}
		}
		printWrapped(cmd.ErrOrStderr(), fmt.Sprintf("Point %s, with seed %d: %s", points[0].ID, campaign.Seed, describePoint(&points[0].Scenario)))
		if len(points) > 1 {
			fmt.Fprintf(cmd.ErrOrStderr(), "It is the first of %d; --point or parameter flags choose another.\n", len(points))
		}
		options.Seed = campaign.Seed
		_, err = detach.Run(cmd.Context(), 0, func(ctx context.Context) (struct{}, error) {
			return struct{}{}, trace.Print(ctx, cmd.OutOrStdout(), points[0].Scenario, options)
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

func matchingPoints(campaign *sweep.Campaign, sweepName, choice string, wanted map[string][]string) (points []sweep.Point) {
	for _, sw := range campaign.Sweeps {
		if sweepName == "" || sweepName == sw.Name {
			points = append(points, sw.Points...)
		}
	}
	for name, values := range wanted {
		points = slices.DeleteFunc(points, func(p sweep.Point) bool {
			value := results.FormatParameter(results.ParameterIn(&p.Scenario, name), &p.Scenario)
			return !slices.ContainsFunc(values, func(text string) bool { return spreadsheet.Literal(text) == spreadsheet.Literal(value) })
		})
	}
	if n, err := strconv.Atoi(choice); err == nil && n >= 1 && n <= len(points) {
		return points[n-1 : n]
	}
	const leastID = 4
	return slices.DeleteFunc(points, func(p sweep.Point) bool {
		return choice != "" && (len(choice) < leastID || !strings.HasPrefix(p.ID, choice))
	})
}

// describePoint names the scheme and the load, and whatever else is not as usual.
func describePoint(s *model.Scenario) string {
	usual := model.Default()
	var settings []string
	for i, p := range parameter.All {
		if value := results.FormatParameter(p, s); p.AppliesTo(s) && (i < 3 || p.Format(s) != p.Format(&usual) || p.Optional) {
			settings = append(settings, p.Name+"="+value)
		}
	}
	for _, setting := range s.Policy.Settings {
		settings = append(settings, fmt.Sprint(setting.Name, "=", setting.Value))
	}
	return strings.Join(settings, " ")
}
