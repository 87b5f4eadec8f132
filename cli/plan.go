package cli

import (
	"context"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/fivenines/fivenines/internal/base/cores"
	"github.com/fivenines/fivenines/internal/campaign/schedule"
	"github.com/fivenines/fivenines/internal/present/progress"
	"github.com/fivenines/fivenines/internal/present/results"
	"github.com/fivenines/fivenines/internal/store/pack"
	"github.com/fivenines/fivenines/sweep"
)

// fixedFiles are the manifest, the results and the like, without the figures.
const fixedFiles = 12

// pilotPatience cuts the pilot short on a slow or busy machine.
const pilotPatience = 4 * time.Second

func newPlanCommand() *cobra.Command {
	var slots int
	var all bool
	cmd := &cobra.Command{
		Use:   "plan [FILE]",
		Short: "Check a sweep file; list its points and estimate time and disk",
		Long: `Plan checks a sweep file, lists its points, and estimates what a run into an
empty folder would take. Where points stop by a rule, it tries some of them for
a second or two. It writes nothing. Without FILE it takes sweep.hcl, or the only
sweep file in this folder.`,
		Example: `  fivenines plan
  fivenines plan overnight.hcl --workers 256
  fivenines plan sweep.hcl --var rate=2 --all`,
	}
	flags := addSweepFlags(cmd)
	cmd.Flags().IntVar(&slots, "workers", cores.Allotted(), "estimate the time on `N` cores")
	cmd.Flags().BoolVar(&all, "all", false, "list every point, however many there are")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if slots < 1 {
			return usageError{fmt.Errorf("--workers must be at least 1, not %d", slots)}
		}
		campaign, err := flags.load(args)
		if err != nil {
			return err
		}
		for _, notice := range campaign.Notices {
			fmt.Fprintln(cmd.ErrOrStderr(), "notice:", notice)
		}
		var out strings.Builder
		for _, sw := range campaign.Sweeps {
			listPoints(&out, sw, all)
		}
		pilot, cancel := context.WithTimeout(cmd.Context(), pilotPatience)
		defer cancel()
		printCost(&out, campaign, schedule.NewPlan(pilot, campaign), slots)
		if err := cmd.Context().Err(); err != nil {
			return err
		}
		_, err = io.WriteString(cmd.OutOrStdout(), out.String())
		return err
	}
	return cmd
}

func printCost(w io.Writer, campaign *sweep.Campaign, plan schedule.Plan, slots int) {
	distinct, searches, optima := map[string]bool{}, 0, 0
	for _, sw := range campaign.Sweeps {
		if sw.Optimize != nil {
			optima += len(sw.Points)
			continue
		}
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
	if optima > 0 {
		work = append(work, results.Count(optima, "optimisation"))
	}
	fmt.Fprintf(w, "In all, with seed %d: %s\n\n", campaign.Seed, strings.Join(work, " and "))

	size := sizeOf(campaign)
	rows := [][]string{{"", "shards", "CPU time", "time on " + results.Count(slots, "core"), "disk", "files"}}
	row := func(name string, c schedule.Cost) {
		rows = append(rows, []string{name, progress.Quantity(c.Shards, ""),
			progress.Duration(c.Seconds), progress.Duration(c.Seconds / min(float64(slots), c.Shards)),
			progress.Quantity(c.Bytes+size.tableBytes, "B"),
			fmt.Sprint(fixedFiles + 1 + int64(c.Bytes/pack.FullSize))})
	}
	if plan.Least == plan.Most {
		row("about", plan.Most)
	} else {
		row("at least", plan.Least)
		if plan.Tried > 0 || optima > 0 {
			row("likely", plan.Likely)
		}
		row("at most", plan.Most)
	}
	printTable(w, rows)
	fmt.Fprintf(w, "\nThe coordinator needs up to about %s of memory.\n", progress.Quantity(size.memoryBytes, "B"))
	if optima > 0 {
		fmt.Fprintln(w, "\"Likely\" has each optimisation scout all its candidates, and confirm one.")
	}
	printCaveats(w, plan, searches > 0)
}

func printCaveats(w io.Writer, plan schedule.Plan, searches bool) {
	fmt.Fprintln(w, "Times are nominal: allow a factor of two or three either way.\nEach figure adds four files.")
	if plan.Least == plan.Most {
		return
	}
	if plan.Tried > 0 {
		fmt.Fprintf(w, "\"Likely\" rests on a short trial of %s.\n", results.Count(plan.Tried, "point"))
		if searches {
			fmt.Fprintln(w, "It counts each search at its least, since only a run finds its probes.")
		}
	}
	fmt.Fprintln(w, `"At most" is an upper bound, with every budget used up.
A run shows its time left, can be capped with --max-time, and can be resumed.`)
}
