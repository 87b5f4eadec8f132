package folder

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/gofrs/flock"

	"github.com/fivenines/fivenines/internal/store/atomicfile"
)

const lockName = ".fivenines.lock"

// lockPatience outlasts the moment for which Running holds the lock.
const lockPatience = 300 * time.Millisecond

// ErrLocked is returned while another coordinator has the folder.
var ErrLocked = errors.New("in use by another fivenines run")

// Folder is a result folder that this process alone may write.
type Folder struct {
	Dir   string
	lock  *flock.Flock
	claim *claim
}

// Open takes the result folder dir, which it creates if need be. It holds both a
// lock and a claim, since a shared file system may have no locks, or only local ones.
func Open(dir string) (*Folder, error) {
	if err := Check(dir); err != nil {
		return nil, err
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, fmt.Errorf("%w; name a folder that you may write with --out", err)
	}
	ctx, cancel := context.WithTimeout(context.Background(), lockPatience)
	defer cancel()
	lock := flock.New(filepath.Join(dir, lockName), flock.SetFlag(os.O_CREATE|os.O_RDWR), flock.SetPermissions(0o666))
	locked, err := lock.TryLockContext(ctx, lockPatience/10)
	if errors.Is(err, context.DeadlineExceeded) {
		return nil, fmt.Errorf("%s is %w", dir, ErrLocked)
	}
	claim, err := stakeClaim(dir, locked)
	if err != nil {
		lock.Close()
		return nil, err
	}
	atomicfile.RemoveUnfinished(dir)
	return &Folder{Dir: dir, lock: lock, claim: claim}, nil
}

// Lost is closed if another coordinator took the folder while this one was frozen.
func (f *Folder) Lost() <-chan struct{} { return f.claim.lost }

// Close gives the folder up.
func (f *Folder) Close() error {
	f.claim.drop()
	return f.lock.Unlock()
}

// Running reports whether a coordinator has the folder dir. If that one is on
// another machine, it takes a moment to tell.
func Running(dir string) bool {
	lock := flock.New(filepath.Join(dir, lockName), flock.SetFlag(os.O_RDONLY))
	free, err := lock.TryRLock()
	lock.Close()
	return err == nil && !free || claimed(dir, free)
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
