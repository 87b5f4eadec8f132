package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fivenines/fivenines/internal/base/build"
	"github.com/fivenines/fivenines/internal/base/plaintext"
	"github.com/fivenines/fivenines/internal/store/folder"
	"github.com/fivenines/fivenines/model"
)

func newRootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "fivenines",
		Short: "Simulate an uplink URLLC cell, with intervals you can trust",
		Long: `Fivenines simulates an uplink URLLC cell (HARQ with OMA or NOMA) at every point
of a sweep file, on this machine or a cluster, and reports each metric with a
confidence interval. A seed gives the same bytes anywhere.

Results go to standard output, progress and logs to standard error.
Exit status: 0 done, 1 failed, 2 bad usage or sweep file, 3 a require did not
pass, 130 interrupted.`,
		Example: `  fivenines init                   # write a starter sweep file
  fivenines plan                   # check it; estimate time and disk
  fivenines run                    # simulate; the same command resumes
  fivenines status results/sweep   # watch from another terminal`,
		Version: fmt.Sprintf("%s (model version %d, folder format %d)",
			build.Version(), model.Version, folder.FormatVersion),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetVersionTemplate("fivenines {{.Version}}\n")
	root.SetUsageTemplate(strings.ReplaceAll(root.UsageTemplate(), ".FlagUsages ", fmt.Sprintf(".FlagUsagesWrapped %d ", plaintext.ScreenWidth)))
	root.AddCommand(
		newInitCommand(), newPlanCommand(), newRunCommand(), newStatusCommand(), newServeCommand(), newVerifyCommand(),
		newResultsCommand(), newReportCommand(), newTraceCommand(), newExplainCommand(),
		newPolicyCommand(), newWorkerCommand(), newBrokerCommand(),
	)
	return root
}

// addCompletion adds cobra's completion command, which takes root's output as it is now.
func addCompletion(root *cobra.Command) {
	root.InitDefaultCompletionCmd()
	if completion, _, err := root.Find([]string{"completion"}); err == nil {
		completion.Example = `  source <(fivenines completion bash)
  fivenines completion powershell | Out-String | Invoke-Expression`
		// Only a command that can run has its arguments checked.
		completion.RunE = func(cmd *cobra.Command, _ []string) error { return cmd.Help() }
	}
}
