package cli

import (
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/fivenines/fivenines/internal/point/spreadsheet"
)

// quickSweepFile names the sweep that parameter flags describe.
const quickSweepFile = "quick.hcl"

// parameterFlags are one flag for each parameter, which takes a list.
type parameterFlags map[string]*[]string

// addParameterFlags hides them, since --help would be nothing else.
func addParameterFlags(cmd *cobra.Command) parameterFlags {
	flags := parameterFlags{}
	for _, name := range spreadsheet.Parameters() {
		flags[name] = cmd.Flags().StringSlice(name, nil, "one or more values, with commas")
		cobra.CheckErr(cmd.Flags().MarkHidden(name))
	}
	cmd.Flags().SetNormalizeFunc(func(_ *pflag.FlagSet, name string) pflag.NormalizedName {
		if underscored := strings.ReplaceAll(name, "-", "_"); flags[underscored] != nil {
			name = underscored
		}
		return pflag.NormalizedName(name)
	})
	return flags
}

func (f *sweepFlags) given() map[string][]string {
	given := map[string][]string{}
	for name, values := range f.parameters {
		if len(*values) > 0 {
			given[name] = *values
		}
	}
	return given
}

// quickSweep returns the sweep file of every combination of the given values.
func quickSweep(given map[string][]string) []byte {
	var lines []string
	for _, name := range spreadsheet.Parameters() {
		var literals []string
		for _, value := range given[name] {
			literals = append(literals, spreadsheet.Literal(value))
		}
		if list := "[" + strings.Join(literals, ", ") + "]"; (name == "distances" || name == "pathlosses_db") && literals != nil {
			lines = append(lines, "    "+name+" = ["+list+"]\n")
		} else if literals != nil {
			lines = append(lines, "    "+name+" = "+list+"\n")
		}
	}
	return []byte("# Written from the command line's flags.\n\nsweep \"quick\" {\n  grid {\n" + strings.Join(lines, "") + "  }\n" + spreadsheet.UsualRule + "}\n")
}
