package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/fivenines/fivenines/internal/store/folder"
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
	return manifest, usageError{err}
}
