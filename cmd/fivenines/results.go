package main

import (
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fivenines/fivenines/internal/base/plaintext"
	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/internal/present/results"
	"github.com/fivenines/fivenines/internal/store/folder"
)

func newResultsCommand() *cobra.Command {
	var options results.Options
	formats := []string{results.Table, results.CSV, results.JSON}
	cmd := &cobra.Command{
		Use:   "results DIR",
		Short: "Print the estimates in a result folder",
		Long: `Print the estimates in a result folder.

The table shows the parameters that vary and the metrics that the sweep names.
CSV and JSON have every column, and a row for each sweep, point and metric.`,
		Example: `  fivenines results results/quickstart
  fivenines results results/quickstart --metrics power_dbm,mean_delay
  fivenines results results/quickstart --format json > estimates.json
  fivenines results results/capacity --boundaries --format csv`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			if options.Format = strings.ToLower(options.Format); !slices.Contains(formats, options.Format) {
				return usageError{fmt.Errorf("--format must be one of %s, not %q", strings.Join(formats, ", "), options.Format)}
			}
			if options.Metrics, err = chosenMetrics(options.Metrics); err != nil {
				return usageError{err}
			}
			return printResults(cmd, args[0], options)
		},
	}
	cmd.Flags().StringVar(&options.Format, "format", results.Table, "table, csv or json")
	cmd.Flags().StringSliceVar(&options.Metrics, "metrics", nil, "the `names` of the metrics to show, with commas, or all")
	cmd.Flags().BoolVar(&options.Boundaries, "boundaries", false, "in csv or json, print the answers of find blocks")
	_ = cmd.RegisterFlagCompletionFunc("format", cobra.FixedCompletions(formats, cobra.ShellCompDirectiveNoFileComp))
	_ = cmd.RegisterFlagCompletionFunc("metrics", cobra.FixedCompletions(allMetricNames(), cobra.ShellCompDirectiveNoFileComp))
	return cmd
}

func printResults(cmd *cobra.Command, dir string, options results.Options) error {
	manifest, err := openResults(dir)
	if err != nil {
		return err
	}
	set, err := results.Read(dir)
	if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("%s has no results yet: a run writes them when it ends or is interrupted", dir)
	} else if err != nil {
		return err
	}
	if options.Boundaries && len(set.Boundaries) == 0 {
		return usageError{fmt.Errorf("--boundaries: no sweep in %s has a find block", dir)}
	}
	if options.Format == results.Table {
		// The estimates stand without the sweep file, which only helps to show them.
		if options.Campaign, err = folder.LoadCampaign(dir); err != nil {
			fmt.Fprintln(cmd.ErrOrStderr(), "The folder's sweep file cannot be read, so shortfalls of precision are not marked.")
		}
	} else {
		for _, failure := range results.SelfCheckFailures(set) {
			fmt.Fprintln(cmd.ErrOrStderr(), plaintext.Terminal(failure))
		}
	}
	if manifest.Partial {
		fmt.Fprintln(cmd.ErrOrStderr(), "These results are partial: the campaign has not finished.")
	}
	return results.Print(cmd.OutOrStdout(), set, options)
}

func allMetricNames() []string {
	names := make([]string, len(metric.All))
	for i, m := range metric.All {
		names[i] = m.Name
	}
	return names
}

func chosenMetrics(asked []string) ([]string, error) {
	var chosen []string
	for _, name := range asked {
		name = strings.ToLower(strings.TrimSpace(name))
		if name == "all" {
			return allMetricNames(), nil
		}
		if _, known := metric.Named(name); !known {
			return nil, fmt.Errorf("--metrics: there is no metric %q; there are %s", name, strings.Join(allMetricNames(), ", "))
		}
		if !slices.Contains(chosen, name) {
			chosen = append(chosen, name)
		}
	}
	return chosen, nil
}
