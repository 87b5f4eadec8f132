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

// ErrLost is returned once this process may no longer write the folder.
var ErrLost = errors.New("another fivenines run took over the result folder while this one was frozen")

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
	lock, busy := takeLock(dir)
	if busy && lockIsStale(dir) && os.Remove(lock.Path()) == nil { // a new file has no lock
		lock, busy = takeLock(dir)
	}
	if busy {
		return nil, InUse(dir)
	}
	claim, err := stakeClaim(dir, lock.Locked())
	if err != nil {
		lock.Close()
		return nil, err
	}
	atomicfile.RemoveUnfinished(dir)
	return &Folder{Dir: dir, lock: lock, claim: claim}, nil
}

// takeLock is not busy either where the file system has no locks.
func takeLock(dir string) (lock *flock.Flock, busy bool) {
	ctx, cancel := context.WithTimeout(context.Background(), lockPatience)
	defer cancel()
	lock = flock.New(filepath.Join(dir, lockName), flock.SetFlag(os.O_CREATE|os.O_RDWR), flock.SetPermissions(0o666))
	_, err := lock.TryLockContext(ctx, lockPatience/10)
	return lock, errors.Is(err, context.DeadlineExceeded)
}

// InUse is the error for a folder that a coordinator has.
func InUse(dir string) error {
	return fmt.Errorf("%s is %w. If you are sure that none is left, delete %s in it", dir, ErrLocked, lockName)
}

// Held returns [ErrLost] if another coordinator has had the folder since it was opened.
func (f *Folder) Held() error {
	if f.claim.taken() {
		return ErrLost
	}
	return nil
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
	if err == nil && !free {
		return !lockIsStale(dir)
	}
	return claimed(dir, free)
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
