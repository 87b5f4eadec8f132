package folder

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"

	"github.com/fivenines/fivenines/internal/store/pack"
)

// bystander matches what is in folders that their users think empty: hidden files,
// what systems put there, and the logs of shells and batch schedulers.
var bystander = regexp.MustCompile(`(?i)^\.|^(Thumbs\.db|desktop\.ini|lost\+found)$|` +
	`(^|[._-])(logs?|stdout|stderr|output)([._-]|\d|$)|\.(out|err|pid|[oe]\d+)$`)

// Check returns nil if dir is absent, as good as empty, or a result folder that this
// release can extend. It changes nothing.
func Check(dir string) error {
	if err := refuseFile(dir); err != nil {
		return err
	}
	entries, err := os.ReadDir(dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	if err != nil {
		return err
	}
	if _, err := ReadManifest(dir); !errors.Is(err, ErrForeign) {
		return err
	}
	if hasOurTraces(dir) {
		return nil
	}
	for _, entry := range entries {
		if !bystander.MatchString(entry.Name()) && !isOwnOutput(entry) {
			return fmt.Errorf("%s is %w and holds other files, such as %q: choose a new or empty folder",
				dir, ErrForeign, entry.Name())
		}
	}
	return nil
}

// CheckHasShards returns nil if this release can read shards from dir.
func CheckHasShards(dir string) error {
	_, err := ReadManifest(dir)
	if errors.Is(err, ErrForeign) && hasOurTraces(dir) {
		return nil
	}
	return err
}

// hasOurTraces recognises a folder before it has a manifest, or after a purge of old
// files has taken it.
func hasOurTraces(dir string) bool {
	has := func(name string) bool { return exists(filepath.Join(dir, name)) }
	stored, _ := os.ReadDir(filepath.Join(dir, partialsDir))
	status, _ := ReadStatus(dir)
	return has(lockName) || status.State != "" && status.Points > 0 ||
		slices.ContainsFunc(stored, func(e fs.DirEntry) bool { return e.Name() == looseDir || pack.Owns(e.Name()) }) ||
		has(partialsDir) && (has("results.parquet") || has(hclCopyName) || has("figures"))
}

// isOwnOutput reports whether this process prints to the file.
func isOwnOutput(entry fs.DirEntry) bool {
	info, err := entry.Info()
	return err == nil && slices.ContainsFunc([]*os.File{os.Stdout, os.Stderr}, func(stream *os.File) bool {
		own, err := stream.Stat()
		return err == nil && os.SameFile(own, info)
	})
}

// refuseFile asks outright, since systems differ in how they fail to list a file.
func refuseFile(dir string) error {
	if info, err := os.Stat(dir); err == nil && !info.IsDir() {
		return fmt.Errorf("%s is %w but a file", dir, ErrForeign)
	}
	return nil
}
