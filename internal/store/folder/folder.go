package folder

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/gofrs/flock"

	"github.com/fivenines/fivenines/internal/store/atomicfile"
)

// lockName is also the mark of a folder that is ours before it has a manifest.
const lockName = ".fivenines.lock"

// lockPatience outlasts the moment for which Running holds the lock.
const lockPatience = 300 * time.Millisecond

// ErrLocked is returned while another coordinator has the folder.
var ErrLocked = errors.New("in use by another fivenines run")

// systemLitter is what systems put in folders that their users think empty.
var systemLitter = []string{".DS_Store", "Thumbs.db", "desktop.ini", "lost+found"}

// Folder is a result folder that this process alone may write.
type Folder struct {
	Dir  string
	lock *flock.Flock
}

// Check returns nil if dir is absent, empty, or a result folder that this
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
	if slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return e.Name() == lockName }) {
		return nil
	}
	for _, entry := range entries {
		if !slices.Contains(systemLitter, entry.Name()) {
			return fmt.Errorf("%s is %w and holds other files, such as %q: choose a new or empty folder",
				dir, ErrForeign, entry.Name())
		}
	}
	return nil
}

// refuseFile asks outright, since systems differ in how they fail to list a file.
func refuseFile(dir string) error {
	if info, err := os.Stat(dir); err == nil && !info.IsDir() {
		return fmt.Errorf("%s is %w but a file", dir, ErrForeign)
	}
	return nil
}

// Open locks the result folder dir, which it creates if need be.
func Open(dir string) (*Folder, error) {
	if err := Check(dir); err != nil {
		return nil, err
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(context.Background(), lockPatience)
	defer cancel()
	lock := flock.New(filepath.Join(dir, lockName), flock.SetFlag(os.O_CREATE|os.O_RDWR), flock.SetPermissions(0o666))
	if _, err := lock.TryLockContext(ctx, lockPatience/10); errors.Is(err, context.DeadlineExceeded) {
		return nil, fmt.Errorf("%s is %w", dir, ErrLocked)
	} else if err != nil {
		return nil, fmt.Errorf("lock %s: %w", dir, err)
	}
	removeUnfinished(dir)
	return &Folder{Dir: dir, lock: lock}, nil
}

// Close releases the lock.
func (f *Folder) Close() error { return f.lock.Unlock() }

// Running reports whether a coordinator has the folder dir.
func Running(dir string) bool {
	lock := flock.New(filepath.Join(dir, lockName), flock.SetFlag(os.O_RDONLY))
	defer lock.Close()
	free, err := lock.TryRLock()
	return err == nil && !free
}

// removeUnfinished frees the space of files that a killed run was writing.
func removeUnfinished(dir string) {
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), atomicfile.TempPrefix) {
			os.Remove(filepath.Join(dir, entry.Name()))
		}
	}
}

// unusedPath returns the first of the numbered paths that does not exist.
func unusedPath(numbered func(n int) string) string {
	for n := 1; ; n++ {
		if !exists(numbered(n)) {
			return numbered(n)
		}
	}
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}
