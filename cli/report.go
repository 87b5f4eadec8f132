package cli

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/fivenines/fivenines/internal/base/plaintext"
	"github.com/fivenines/fivenines/internal/present/report"
	"github.com/fivenines/fivenines/internal/store/folder"
)

func newReportCommand() *cobra.Command {
	var out string
	cmd := &cobra.Command{
		Use:   "report DIR...",
		Short: "Draw the figures and write report.html",
		Long: `Draw a result folder's figures as SVG, PDF, EPS and PNG, and write report.html,
one page that works offline. It simulates nothing, and a partial campaign will
do. Given several folders, it draws their campaigns together.

Every run ends with this. To change a figure, edit the plot block and run the
sweep file again: the stored shards are reused.`,
		Example: `  fivenines report results/quickstart
  fivenines report results/mine ../theirs --out both`,
		Args:              cobra.MinimumNArgs(1),
		ValidArgsFunction: cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs),
		RunE: func(cmd *cobra.Command, dirs []string) error {
			if out == "" && len(dirs) > 1 {
				return usageError{errors.New("a report of several folders needs a folder of its own: add --out DIR")}
			}
			campaigns, err := readCampaigns(cmd, dirs)
			if err != nil {
				return err
			}
			out = cmp.Or(out, dirs[0])
			if folder.CheckHasShards(out) == nil && (len(dirs) > 1 || !sameFile(out, dirs[0])) {
				return usageError{fmt.Errorf("%s is a result folder, whose own report this would replace; give --out another folder", out)}
			}
			if err := cmp.Or(os.MkdirAll(out, 0o777), report.Write(out, campaigns...)); err != nil {
				return fmt.Errorf("%w; --out names another folder for the report", err)
			}
			_, err = fmt.Fprintln(cmd.OutOrStdout(), plaintext.Terminal(filepath.Join(out, report.PageName)))
			return err
		},
	}
	cmd.Flags().StringVarP(&out, "out", "o", "", "write to the folder `DIR`, and leave the result folders as they are")
	return cmd
}

func sameFile(a, b string) bool {
	first, errFirst := os.Stat(a)
	second, errSecond := os.Stat(b)
	return errFirst == nil && errSecond == nil && os.SameFile(first, second)
}

func readCampaigns(cmd *cobra.Command, dirs []string) (campaigns []report.Campaign, err error) {
	for i, dir := range dirs {
		if _, err := openResults(dir); err != nil {
			return nil, err
		}
		c, err := report.Read(dir)
		if err != nil {
			return nil, err
		}
		if c.Sweeps = loadSweeps(cmd, dir); len(dirs) > 1 {
			c.Label = labelOf(i, dirs)
		}
		campaigns = append(campaigns, c)
	}
	return campaigns, nil
}

// labelOf is a folder's name, or its path if another has that name too.
func labelOf(i int, dirs []string) string {
	name := func(dir string) string {
		absolute, _ := filepath.Abs(dir) // if that fails, the paths are used
		return filepath.Base(absolute)
	}
	for j, other := range dirs {
		if j != i && name(other) == name(dirs[i]) {
			return filepath.Clean(dirs[i])
		}
	}
	return name(dirs[i])
}
