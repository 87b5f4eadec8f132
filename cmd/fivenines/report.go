package main

import (
	"fmt"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/fivenines/fivenines/internal/base/plaintext"
	"github.com/fivenines/fivenines/internal/present/report"
)

func newReportCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "report DIR",
		Short: "Draw the figures and write report.html",
		Long: `Draw a result folder's figures as SVG, PDF and PNG, and write report.html, one
page that works offline. It simulates nothing, and a partial campaign will do.

Every run ends with this. To change a figure, edit the plot block and run the
sweep file again: the stored shards are reused.`,
		Example: `  fivenines report results/quickstart`,
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if _, err := openResults(args[0]); err != nil {
				return err
			}
			if err := report.Write(args[0]); err != nil {
				return err
			}
			_, err := fmt.Fprintln(cmd.OutOrStdout(), plaintext.Terminal(filepath.Join(args[0], report.PageName)))
			return err
		},
	}
}
