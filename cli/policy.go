package cli

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/fivenines/fivenines/internal/base/plaintext"
	"github.com/fivenines/fivenines/internal/point/parameter"
	"github.com/fivenines/fivenines/internal/present/powerplan"
	"github.com/fivenines/fivenines/model"
)

func newPolicyCommand() *cobra.Command {
	var out string
	var variables []string
	cmd := &cobra.Command{
		Use:   "policy [FILE]",
		Short: "Print what the paper's policy would do, without simulating",
		Long: `Print what the base station would do with a new packet: the error targets under
cc and ir, and under finite_ir the power and error probability against channel
gain. The scenarios come from flags, which take lists, or from a sweep file.

Unless told otherwise it shows cc, ir at five rates, and finite_ir with 0, 1 and
2 retransmissions. No parameter but those below changes the paper's policy.`,
		Example: `  fivenines policy
  fivenines policy --harq cc --retransmissions 1,2,3 --target_bler 1e-7
  fivenines policy --harq finite_ir --rate 2 --out figures
  fivenines policy sweep.hcl`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			scenarios, err := policyScenarios(cmd, args, variables)
			if err != nil {
				return usageError{err}
			}
			if out != "" && !powerplan.HasFigures(scenarios) {
				return usageError{errors.New("--out has nothing to draw: only a finite_ir policy depends on the channel gain")}
			}
			if err := powerplan.Print(cmd.OutOrStdout(), scenarios); err != nil {
				return err
			}
			return savePolicyFigures(cmd, out, scenarios)
		},
	}
	cmd.Flags().SetNormalizeFunc(func(_ *pflag.FlagSet, name string) pflag.NormalizedName {
		return pflag.NormalizedName(strings.ReplaceAll(name, "-", "_"))
	})
	for _, name := range powerplan.Parameters {
		p, _ := parameter.Named(name)
		cmd.Flags().StringSlice(name, nil, p.Label+": one or more `values`, with commas")
	}
	cmd.Flags().StringArrayVar(&variables, "var", nil, "set a variable of the sweep file: `name=value`")
	cmd.Flags().StringVar(&out, "out", "", "write the finite_ir figures to this `folder`")
	return cmd
}

func policyScenarios(cmd *cobra.Command, args, variables []string) ([]model.Scenario, error) {
	given := map[string][]string{}
	for _, name := range powerplan.Parameters {
		if values, _ := cmd.Flags().GetStringSlice(name); len(values) > 0 {
			given[name] = values
		}
	}
	switch {
	case len(args) == 0 && len(variables) > 0:
		return nil, errors.New("--var needs a sweep file")
	case len(args) == 0:
		return powerplan.FromValues(given)
	case len(given) > 0:
		return nil, errors.New("give either a sweep file or parameter flags, not both")
	}
	campaign, err := (&sweepFlags{variables: variables}).load(args)
	if err != nil {
		return nil, err
	}
	var scenarios []model.Scenario
	for _, s := range campaign.Sweeps {
		for _, p := range s.Points {
			if p.Scenario.Access != model.GrantFree {
				scenarios = append(scenarios, p.Scenario.ByClass()...)
			}
		}
	}
	if scenarios == nil {
		return nil, errors.New("the paper has no plan for grant-free access, and the file has no other")
	}
	if slices.ContainsFunc(scenarios, func(s model.Scenario) bool { return !s.Policy.IsPaper() }) {
		fmt.Fprintln(cmd.ErrOrStderr(), "This is the paper's plan. `fivenines trace` shows what your own policies decide.")
	}
	return powerplan.Distinct(scenarios)
}

func savePolicyFigures(cmd *cobra.Command, dir string, scenarios []model.Scenario) error {
	if dir == "" {
		if powerplan.HasFigures(scenarios) {
			fmt.Fprintln(cmd.ErrOrStderr(), "\nAdd --out DIR to draw power and error probability as figures.")
		}
		return nil
	}
	stems, err := powerplan.SaveFigures(dir, scenarios)
	for _, stem := range stems {
		fmt.Fprintf(cmd.ErrOrStderr(), "Wrote %s.svg, .pdf, .eps and .png\n", plaintext.Terminal(stem))
	}
	return err
}
