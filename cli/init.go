package cli

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fivenines/fivenines/internal/base/plaintext"
	"github.com/fivenines/fivenines/internal/point/spreadsheet"
	"github.com/fivenines/fivenines/sweep"
	"github.com/fivenines/fivenines/sweeps"
)

const starterSweep = "starter"

func newInitCommand() *cobra.Command {
	names, catalogue := readySweeps()
	var table string
	cmd := &cobra.Command{
		Use:   "init [NAME]",
		Short: "Write a starter sweep file, or a ready one",
		Long: `Init writes a commented starter file, sweep.hcl, into the current folder. With a
name it writes that ready sweep as NAME.hcl. With --from it turns a table of
scenarios into a sweep file. It never overwrites a file.

` + catalogue,
		Example: `  fivenines init && fivenines run
  fivenines init capacity && fivenines run capacity.hcl
  fivenines init --from scenarios.csv`,
		Args:      cobra.MaximumNArgs(1),
		ValidArgs: names,
		RunE: func(cmd *cobra.Command, args []string) error {
			path, source, err := initialSweep(cmd.ErrOrStderr(), args, table, names)
			if err != nil {
				return usageError{err}
			}
			if err := writeNewFile(path, source); err != nil {
				return err
			}
			_, err = fmt.Fprintf(cmd.OutOrStdout(), "Wrote %[1]s. Edit it if you like, then:\n  fivenines plan %[1]s\n  fivenines run %[1]s\n", plaintext.Terminal(path))
			return err
		},
	}
	cmd.Flags().StringVar(&table, "from", "", "a CSV `file` with a column for each parameter and a row for each point")
	return cmd
}

func initialSweep(stderr io.Writer, args []string, table string, ready []string) (path string, source []byte, err error) {
	name, path := starterSweep, usualSweepFile
	if len(args) == 1 {
		name = strings.TrimSuffix(strings.ToLower(args[0]), ".hcl")
		path = name + ".hcl"
	}
	if table == "" {
		if source, err = sweeps.Files.ReadFile(name + ".hcl"); err != nil {
			err = fmt.Errorf("there is no ready sweep %q; choose from %s, or give no name for a starter file", args[0], strings.Join(ready, ", "))
		}
		return path, source, err
	}
	if len(args) == 1 {
		path = sweepStem(args[0]) + ".hcl"
	}
	if source, err = sweep.Read(table); err != nil {
		return "", nil, err
	}
	source, notices, err := spreadsheet.Convert(source)
	if err != nil {
		return "", nil, fmt.Errorf("%s: %w", table, err)
	}
	for _, notice := range notices {
		printWrapped(stderr, "notice: "+notice)
	}
	return path, source, nil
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
