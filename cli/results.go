package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/fivenines/fivenines/internal/base/plaintext"
	"github.com/fivenines/fivenines/internal/campaign/findings"
	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/internal/present/results"
	"github.com/fivenines/fivenines/internal/store/folder"
	"github.com/fivenines/fivenines/internal/store/pack"
)

var tableNames = append(slices.Clone(results.TableNames), results.Sums)

func newResultsCommand() *cobra.Command {
	var options results.Options
	var boundaries bool
	cmd := &cobra.Command{
		Use:   "results DIR",
		Short: "Print the estimates in a result folder",
		Long: `Print the estimates in a result folder.

The formats table, markdown and latex show the parameters that vary and the
metrics that the sweep names. The others have every column: csv and json a row
for each point and metric, wide a row for each point, and excel is CSV with
semicolons and decimal commas.`,
		Example: `  fivenines results results/quickstart
  fivenines results results/quickstart --metrics power_dbm,mean_delay
  fivenines results results/quickstart --format latex > table.tex
  fivenines results results/quickstart --format excel --wide > points.csv
  fivenines results results/policies --table comparisons --format json`,
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs),
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			if boundaries {
				options.Table = results.Boundaries
			}
			if err := tidyResultOptions(&options); err != nil {
				return usageError{err}
			}
			return printResults(cmd, args[0], options)
		},
	}
	cmd.Flags().StringVar(&options.Format, "format", results.Table, strings.Join(results.Formats, ", "))
	cmd.Flags().StringVar(&options.Table, "table", "", "the table's `name`: "+strings.Join(tableNames, ", "))
	cmd.Flags().StringSliceVar(&options.Metrics, "metrics", nil, "the `names` of the metrics to show, with commas, or all")
	cmd.Flags().BoolVar(&options.Wide, "wide", false, "in csv, json or excel, put the metrics side by side")
	cmd.Flags().BoolVar(&boundaries, "boundaries", false, "print the answers of find blocks, as --table boundaries does")
	cmd.MarkFlagsMutuallyExclusive("table", "boundaries")
	for flag, values := range map[string][]string{"format": results.Formats, "table": tableNames, "metrics": metricNames(metric.All, metric.Optional)} {
		_ = cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp)) // the flags exist
	}
	return cmd
}

func tidyResultOptions(o *results.Options) (err error) {
	o.Format, o.Table = strings.ToLower(o.Format), strings.ToLower(o.Table)
	o.Format = cmp.Or(map[string]string{"md": results.Markdown, "tex": results.LaTeX}[o.Format], o.Format)
	o.Table = cmp.Or(map[string]string{"estimates": results.Estimates}[o.Table], o.Table)
	if o.Format == results.Table && (o.Wide || o.Table == results.Sums) {
		o.Format = results.CSV
	}
	switch {
	case !slices.Contains(results.Formats, o.Format):
		return fmt.Errorf("--format must be one of %s, not %q", strings.Join(results.Formats, ", "), o.Format)
	case o.Table != "" && !slices.Contains(tableNames, o.Table):
		return fmt.Errorf("--table must be one of %s, not %q", strings.Join(tableNames, ", "), o.Table)
	case o.Table == results.Evidence && (o.Wide || o.Format == results.Wide):
		return errors.New("the evidence has a row for each part, and no wide form")
	case o.Table == results.Sums && results.ForReaders(o.Format):
		return errors.New("the sums come as csv, json or excel")
	}
	o.Metrics, err = chosenMetrics(o.Metrics)
	return err
}

func printResults(cmd *cobra.Command, dir string, options results.Options) error {
	manifest, err := openResults(dir)
	if err != nil {
		return err
	}
	set, err := results.Read(dir)
	if options.Running = manifest.Partial && folder.Running(dir); errors.Is(err, fs.ErrNotExist) && options.Running {
		return fmt.Errorf("%s has no results yet: its run is still going, and writes the first soon", dir)
	} else if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("%s has no results yet: a run writes them when it ends or is interrupted", dir)
	} else if err != nil {
		return err
	}
	if err := checkPresent(set, &options); err != nil {
		return usageError{fmt.Errorf("%s %w", dir, err)}
	}
	if results.ForReaders(options.Format) {
		options.Campaign = loadSweeps(cmd, dir)
	}
	if options.Format != results.Table {
		for _, failure := range results.SelfCheckFailures(set) {
			fmt.Fprintln(cmd.ErrOrStderr(), plaintext.Terminal(failure))
		}
	}
	if options.Running {
		fmt.Fprintf(cmd.ErrOrStderr(), "The run is still going. These are its results as of %s.\n", manifest.Updated.Local().Format(time.DateTime))
	} else if manifest.Partial {
		fmt.Fprintln(cmd.ErrOrStderr(), "These results are partial: the campaign has not finished.")
	}
	if options.Table == results.Sums {
		reader, err := folder.OpenReader(cmd.Context(), dir, func(string, error) {}) // a shard that is needed is missed below
		if err != nil {
			return err
		}
		defer reader.Close()
		options.Shards = func(visit func(shard.Name, []shard.Row) error) error {
			return reader.Walk(func(_ string, s pack.Shard) error {
				if s.Name.Seed != manifest.Seed {
					return nil
				}
				return cmp.Or(cmd.Context().Err(), visit(s.Name, s.Rows))
			})
		}
	}
	return results.Print(cmd.OutOrStdout(), set, options)
}

// checkPresent says how to get what the folder lacks. It spells out "all" metrics.
func checkPresent(set findings.Set, o *results.Options) error {
	measured := func(name string) bool {
		return slices.ContainsFunc(set.Points, func(p findings.Point) bool { return p.Estimate(name).Method != "" })
	}
	if slices.Contains(o.Metrics, allMetrics) {
		o.Metrics = append(metricNames(metric.All), slices.DeleteFunc(metricNames(metric.Optional), func(name string) bool { return !measured(name) })...)
	}
	lacking := ""
	for _, name := range o.Metrics {
		if slices.Contains(metricNames(metric.Optional), name) && !measured(name) {
			lacking = name
		}
	}
	switch missing := o.Table != "" && o.Table != results.Sums && o.Table != results.Estimates && !results.Has(set, o.Table); {
	case missing && o.Table == results.Boundaries:
		return errors.New("has no boundaries: no sweep has a find block")
	case missing && o.Table == results.Comparisons:
		return errors.New(`has no comparisons: add compare { against = { access = "oma" } } or the like to a sweep, and run again`)
	case missing && o.Table == results.Classes:
		return errors.New("has no classes: no sweep has a class block")
	case missing && o.Table == results.Optima:
		return errors.New("has no optima: no sweep has an optimize block, or none has a candidate yet")
	case missing && o.Table == results.Evidence:
		return errors.New("has no evidence: no point has an estimate yet, or an earlier release wrote them. Run the campaign again")
	case missing:
		lacking = o.Table
	case lacking == "":
		return nil
	}
	return fmt.Errorf("has no %s: add measure = [%[1]q] to a sweep, and run again", lacking)
}

const allMetrics = "all"

func metricNames(lists ...[]metric.Metric) (names []string) {
	for _, m := range slices.Concat(lists...) {
		names = append(names, m.Name)
	}
	return names
}

func chosenMetrics(asked []string) ([]string, error) {
	var chosen []string
	for _, name := range asked {
		name = strings.ToLower(strings.TrimSpace(name))
		if metric.IsTable(name) {
			return nil, fmt.Errorf("%s is a table, which --table %[1]s prints", name)
		}
		if _, known := metric.Named(name); !known && name != allMetrics {
			return nil, fmt.Errorf("--metrics: there is no metric %q; there are %s", name, strings.Join(metricNames(metric.All, metric.Optional), ", "))
		}
		if !slices.Contains(chosen, name) {
			chosen = append(chosen, name)
		}
	}
	return chosen, nil
}
