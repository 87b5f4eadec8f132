package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fivenines/fivenines/sweeps"
)

const starterSweep = "starter"

func newInitCommand() *cobra.Command {
	names, catalogue := readySweeps()
	return &cobra.Command{
		Use:   "init [NAME]",
		Short: "Write a starter sweep file, or a ready one",
		Long: `Init writes a commented starter file, sweep.hcl, into the current folder. With a
name it writes that ready sweep as NAME.hcl. It never overwrites a file.

` + catalogue,
		Example: `  fivenines init && fivenines run
  fivenines init capacity && fivenines run capacity.hcl`,
		Args:      cobra.MaximumNArgs(1),
		ValidArgs: names,
		RunE: func(cmd *cobra.Command, args []string) error {
			name, path := starterSweep, "sweep.hcl"
			if len(args) == 1 {
				name = strings.TrimSuffix(strings.ToLower(args[0]), ".hcl")
				path = name + ".hcl"
			}
			source, err := sweeps.Files.ReadFile(name + ".hcl")
			if err != nil {
				return usageError{fmt.Errorf("there is no ready sweep %q; choose from %s, or give no name for a starter file", args[0], strings.Join(names, ", "))}
			}
			if err := writeNewFile(path, source); err != nil {
				return err
			}
			_, err = fmt.Fprintf(cmd.OutOrStdout(), "Wrote %[1]s. Edit it if you like, then:\n  fivenines plan %[1]s\n  fivenines run %[1]s\n", path)
			return err
		},
	}
}

// readySweeps returns the embedded sweeps' names, and a list of them with the
// first line of each.
func readySweeps() (names []string, catalogue string) {
	files, _ := fs.Glob(sweeps.Files, "*.hcl") // embedded files cannot fail to read
	var list strings.Builder
	for _, file := range files {
		source, _ := sweeps.Files.ReadFile(file)
		summary, _, _ := strings.Cut(strings.TrimPrefix(string(source), "# "), "\n")
		name := strings.TrimSuffix(file, ".hcl")
		names = append(names, name)
		printWrapped(&list, name+": "+strings.TrimSpace(summary))
	}
	return names, list.String()
}

func writeNewFile(path string, data []byte) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if errors.Is(err, fs.ErrExist) {
		return usageError{fmt.Errorf("%s already exists and was left as it is; rename it, or use another folder", path)}
	}
	if err != nil {
		return err
	}
	_, err = file.Write(data)
	if err = errors.Join(err, file.Close()); err != nil {
		return errors.Join(err, os.Remove(path))
	}
	return nil
}
