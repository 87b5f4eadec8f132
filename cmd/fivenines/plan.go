package main

import (
	"fmt"
	"io"
	"runtime"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/fivenines/fivenines/internal/progress"
	"github.com/fivenines/fivenines/internal/results"
	"github.com/fivenines/fivenines/internal/schedule"
	"github.com/fivenines/fivenines/sweep"
)

func init() { commands = append(commands, newPlanCommand) }

// What a result folder takes on a disk with blocks of 4 kB.
const (
	shardDiskBytes = 8192
	pointDiskBytes = 14_000 // its folder, its scenario and its result rows
)

func newPlanCommand() *cobra.Command {
	var cores int
	var all bool
	cmd := &cobra.Command{
		Use:   "plan [FILE]",
		Short: "Check a sweep file; list its points and estimate time and disk",
		Long: `Plan checks a sweep file, lists its points, and estimates what a run into an
empty folder would take. It simulates nothing and writes nothing. Without FILE
it takes sweep.hcl, or the only sweep file in this folder.`,
		Example: `  fivenines plan
  fivenines plan overnight.hcl --workers 256
  fivenines plan sweep.hcl --var rate=2 --all`,
	}
	flags := addSweepFlags(cmd)
	cmd.Flags().IntVar(&cores, "workers", runtime.GOMAXPROCS(0), "estimate the time on `N` cores")
	cmd.Flags().BoolVar(&all, "all", false, "list every point, however many there are")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if cores < 1 {
			return usageError{fmt.Errorf("--workers must be at least 1, not %d", cores)}
		}
		file, options, err := flags.resolve(args)
		if err != nil {
			return err
		}
		source, err := sweep.Read(file)
		if err != nil {
			return usageError{err}
		}
		campaign, err := sweep.Load(file, source, options)
		if err != nil {
			return usageError{err}
		}
		var out strings.Builder
		for _, sw := range campaign.Sweeps {
			listPoints(&out, sw, all)
		}
		printCost(&out, campaign, cores)
		_, err = io.WriteString(cmd.OutOrStdout(), out.String())
		return err
	}
	return cmd
}

func printCost(w io.Writer, campaign *sweep.Campaign, cores int) {
	distinct, searches := map[string]bool{}, 0
	for _, sw := range campaign.Sweeps {
		if sw.Find != nil {
			searches += len(sw.Points)
			continue
		}
		for _, point := range sw.Points {
			distinct[point.ID] = true
		}
	}
	var work []string
	if len(distinct) > 0 {
		work = append(work, results.Count(len(distinct), "distinct point"))
	}
	if searches > 0 {
		work = append(work, results.Count(searches, "value")+" to find")
	}
	fmt.Fprintf(w, "In all, with seed %d: %s\n\n", campaign.Seed, strings.Join(work, " and "))

	least, most := schedule.Bounds(campaign.Sweeps)
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintf(table, "\tshards\tCPU time\ttime on %s\tdisk\n", results.Count(cores, "core"))
	row := func(name string, c schedule.Cost) {
		fmt.Fprintf(table, "%s\t%s\t%s\t%s\t%s\n", name, progress.Quantity(c.Shards, ""),
			progress.Duration(c.Seconds), progress.Duration(c.Seconds/min(float64(cores), c.Shards)),
			progress.Quantity(c.Shards*shardDiskBytes+float64(len(distinct)+2*searches)*pointDiskBytes, "B"))
	}
	if least == most {
		row("about", most)
	} else {
		row("at least", least)
		row("at most", most)
	}
	table.Flush()
	fmt.Fprintln(w, "\nTimes are nominal: allow a factor of two or three either way.")
	if least != most {
		fmt.Fprintln(w, `Points stop once their rule is met, which only a run can tell. "At most" is an
upper bound, with every budget used up, and most runs stay far below it. A run
shows its time left, can be capped with --max-time, and can be resumed.`)
	}
}
