package cli

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"github.com/fivenines/fivenines/internal/present/progress"
	"github.com/fivenines/fivenines/internal/present/results"
	"github.com/fivenines/fivenines/internal/store/folder"
)

const mostStatusRows = 20

func newStatusCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "status DIR",
		Short: "Show the progress of a running or stopped campaign",
		Long: `Status shows how far the campaign in a result folder has come: its workers,
rate and time left, and the points still open. It reads only the folder.`,
		Example: `  fivenines status results/sweep
  watch fivenines status results/overnight`,
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs),
		RunE: func(cmd *cobra.Command, args []string) error {
			manifest, err := openResults(args[0])
			if err != nil {
				return err
			}
			running := folder.Running(args[0]) // first, or a run that just ended would seem killed
			status, err := folder.ReadStatus(args[0])
			if err != nil && !errors.Is(err, fs.ErrNotExist) {
				printWrapped(cmd.ErrOrStderr(), "warning: "+err.Error())
			}
			printStatus(cmd.OutOrStdout(), manifest, status, running)
			return nil
		},
	}
}

func printStatus(w io.Writer, m folder.Manifest, s folder.Status, running bool) {
	line := func(name, format string, args ...any) {
		fmt.Fprintf(w, "%-10s %s\n", name, fmt.Sprintf(format, args...))
	}
	printWrapped(w, fmt.Sprintf("%s, seed %d, model version %d", m.Name, m.Seed, m.ModelVersion))
	fmt.Fprintln(w)
	line("state", "%s", progress.State(m, s, running))
	if s.Points > 0 {
		line("progress", "%s: %d of %s ended, %s counted", progress.Percent(s.Fraction),
			s.PointsEnded, results.Count(s.Points, "point"), results.Count(s.Shards, "shard"))
		line("as of", "%s", s.Updated.Local().Format(time.DateTime))
	}
	if s.PointsFailed > 0 {
		line("failed", "%s", results.Count(s.PointsFailed, "point"))
	}
	running = running && s.State == folder.StateRunning
	if running {
		usable, slots := 0, 0
		for _, worker := range s.Workers {
			if worker.ModelVersion == m.ModelVersion && worker.Trouble == "" {
				usable, slots = usable+1, slots+worker.Slots
			}
		}
		line("workers", "%d usable, with %s", usable, results.Count(slots, "slot"))
		line("rate", "%s packets/s", progress.Quantity(s.PacketsPerSecond, ""))
	}
	if s.SecondsLeft > 0 {
		line("time left", "about %s", progress.Duration(s.SecondsLeft))
	} else if running {
		line("time left", "not known yet")
	}
	if running && s.StopsEarly() {
		line("limit", "--max-time stops it in %s, with partial results", progress.Duration(s.SecondsToLimit))
	}
	line("cost", "%s of CPU, %s of sums, in %s", progress.Duration(m.Cost.CPUSeconds),
		progress.Quantity(float64(m.Cost.Bytes), "B"), results.Count(m.Cost.Runs, "run"))
	if m.Cost.UnusedSeconds+m.Cost.CheckSeconds > 0 {
		line("", "of which %s unused, and %s on checks", progress.Duration(m.Cost.UnusedSeconds), progress.Duration(m.Cost.CheckSeconds))
	}

	if running {
		rows := [][]string{{"worker", "slots", "model version"}}
		for _, worker := range s.Workers {
			rows = append(rows, []string{worker.Name, strconv.Itoa(worker.Slots), strconv.Itoa(worker.ModelVersion)})
		}
		printFirstRows(w, rows, len(s.Workers))
		if i := slices.IndexFunc(s.Workers, func(w folder.Worker) bool { return w.Trouble != "" }); i >= 0 {
			printWrapped(w, s.Workers[i].Name+" does no work: "+s.Workers[i].Trouble)
		}
	}
	for _, best := range s.Best {
		printWrapped(w, fmt.Sprintf("The best so far in %s: %s", best.Sweep, best.Label))
	}
	rows := [][]string{{"sweep", "open point", "shards"}}
	for _, point := range s.Open {
		rows = append(rows, []string{point.Sweep, point.Label, strconv.Itoa(point.Shards)})
	}
	printFirstRows(w, rows, s.Points-s.PointsEnded)
}

func printFirstRows(w io.Writer, rows [][]string, total int) {
	shown := min(len(rows)-1, mostStatusRows)
	if shown == 0 {
		return
	}
	fmt.Fprintln(w)
	printTable(w, rows[:1+shown])
	if total > shown {
		fmt.Fprintf(w, "and %d more\n", total-shown)
	}
}
