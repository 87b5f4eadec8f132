package cli

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fivenines/fivenines/internal/base/plaintext"
	"github.com/fivenines/fivenines/internal/point/spreadsheet"
	"github.com/fivenines/fivenines/internal/store/folder"
	"github.com/fivenines/fivenines/sweep"
)

const usualSweepFile = "sweep.hcl"

// sweepFlags choose and adjust the sweep file of a command.
type sweepFlags struct {
	variables  []string
	seed       string // text, since pflag would read 010 as octal
	parameters parameterFlags
}

func addSweepFlags(cmd *cobra.Command) *sweepFlags {
	f := &sweepFlags{parameters: addParameterFlags(cmd)}
	cmd.Flags().StringArrayVar(&f.variables, "var", nil, "set a variable of the sweep file, as `name=value`; may be repeated")
	cmd.Flags().StringVar(&f.seed, "seed", "", "use the seed `N` in place of the file's")
	cmd.Args = cobra.MaximumNArgs(1)
	cmd.ValidArgsFunction = cobra.FixedCompletions([]string{"hcl", "json"}, cobra.ShellCompDirectiveFilterFileExt)
	return f
}

// load returns the campaign. Its errors are usage errors.
func (f *sweepFlags) load(args []string) (*sweep.Campaign, error) {
	file, source, options, err := f.resolve(args)
	if err != nil {
		return nil, err
	}
	campaign, err := sweep.Load(file, source, options)
	if err != nil {
		return nil, usageError{err}
	}
	return campaign, nil
}

// resolve returns the sweep file and how to load it. Its errors are usage errors.
func (f *sweepFlags) resolve(args []string) (file string, source []byte, o sweep.Options, err error) {
	o, err = f.options()
	switch given := f.given(); {
	case err != nil:
	case len(given) > 0 && len(args) > 0:
		err = fmt.Errorf("give a sweep file or parameter flags such as --%s, not both; --var sets a file's variables", slices.Min(slices.Collect(maps.Keys(given))))
	case len(given) > 0:
		file, source = quickSweepFile, quickSweep(given)
		if _, err = sweep.Load(file, source, o); err != nil {
			err = spreadsheet.WithoutPlaces(err)
		}
	case len(args) > 0 && args[0] == "-":
		file, source, err = readStandardInput()
	case len(args) > 0:
		file = args[0]
	default:
		file, err = onlySweepFile()
	}
	if err == nil && source == nil {
		source, err = sweep.Read(file)
	}
	if err != nil {
		return "", nil, o, usageError{err}
	}
	o.Folder = folder.TablesOf(file)
	return file, source, o, nil
}

// readStandardInput names the sweep as if it were a file in this folder.
func readStandardInput() (file string, source []byte, err error) {
	const beyondTheLimit = 2 << 20 // which loading refuses
	if source, err = io.ReadAll(io.LimitReader(os.Stdin, beyondTheLimit)); err == nil && len(source) == 0 {
		err = errors.New("standard input is empty; pipe a sweep file into it")
	}
	if file = "stdin.hcl"; bytes.HasPrefix(bytes.TrimSpace(source), []byte("{")) {
		file += ".json"
	}
	return file, source, err
}

func (f *sweepFlags) options() (o sweep.Options, err error) {
	o.Variables = map[string]string{}
	for _, setting := range f.variables {
		name, value, found := strings.Cut(setting, "=")
		if name = strings.TrimSpace(name); !found || name == "" {
			return o, fmt.Errorf("--var takes name=value, not %q", setting)
		}
		o.Variables[name] = value
	}
	if f.seed != "" {
		seed, err := strconv.ParseUint(f.seed, 10, 64)
		if err != nil {
			return o, fmt.Errorf("--seed takes a whole number from 0 to 2^64 - 1, not %q", f.seed)
		}
		o.Seed = &seed
	}
	return o, nil
}

func onlySweepFile() (string, error) {
	entries, err := os.ReadDir(".")
	if err != nil {
		return "", err
	}
	var files []string
	for _, entry := range entries {
		if name := entry.Name(); !entry.IsDir() && name[0] != '.' && sweepStem(name) != name {
			files = append(files, name)
		}
	}
	switch {
	case slices.Contains(files, usualSweepFile):
		return usualSweepFile, nil
	case len(files) == 0:
		return "", errors.New("there is no sweep file in this folder: name one, write one with `fivenines init`, or give parameters as in --load 6")
	case len(files) > 1:
		return "", fmt.Errorf("name one of the sweep files here: %s", plaintext.Terminal(strings.Join(files, ", ")))
	}
	return files[0], nil
}

// sweepStem returns a file's name without a sweep file's extension.
func sweepStem(name string) string {
	for _, extension := range []string{".hcl.json", ".hcl"} {
		if cut := len(name) - len(extension); cut > 0 && strings.EqualFold(name[cut:], extension) {
			return name[:cut]
		}
	}
	return name
}

func defaultResultFolder(file string) string {
	stem := sweepStem(filepath.Base(file))
	if strings.Trim(stem, ".") == "" {
		stem = "sweep"
	}
	return filepath.Join("results", stem)
}
