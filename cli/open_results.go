package cli

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fivenines/fivenines/internal/store/folder"
	"github.com/fivenines/fivenines/sweep"
)

// openResults reads a result folder's manifest. Given the sweep file, a file in
// the folder or the folder above, it names the folder that was probably meant.
func openResults(dir string) (folder.Manifest, error) {
	manifest, err := folder.ReadManifest(dir)
	if !errors.Is(err, folder.ErrForeign) {
		return manifest, err
	}
	guesses := []string{defaultResultFolder(dir), filepath.Dir(dir)}
	entries, _ := os.ReadDir(dir) // only for the hint
	for _, entry := range entries {
		guesses = append(guesses, filepath.Join(dir, entry.Name()))
	}
	for _, guess := range guesses {
		if _, fault := folder.ReadManifest(guess); fault == nil {
			return manifest, usageError{fmt.Errorf("%s is not a result folder; did you mean %s?", dir, guess)}
		}
	}
	if info, fault := os.Stat(dir); fault == nil && !info.IsDir() {
		err = fmt.Errorf("%s is a file; name the folder that run wrote its results to", dir)
	}
	if folder.CheckHasShards(dir) == nil {
		err = fmt.Errorf("%w; running its sweep file into it again restores that, and reuses the shards", err)
	}
	return manifest, usageError{err}
}

// loadSweeps returns nil if the folder's sweep file is lost. The estimates stand without it.
func loadSweeps(cmd *cobra.Command, dir string) *sweep.Campaign {
	campaign, err := folder.LoadCampaign(dir)
	if err != nil {
		cause, _, _ := strings.Cut(err.Error(), "\n")
		printWrapped(cmd.ErrOrStderr(), "The folder's sweep file cannot be read, so its plots and rules are not shown: "+cause)
	}
	return campaign
}
