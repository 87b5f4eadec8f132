package folder

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"time"

	"github.com/fivenines/fivenines/internal/base/pulse"
)

// A claim is a file that names the coordinator, which keeps rewriting it. Another
// that sees it change stays out.
const (
	claimName     = ".fivenines.owner"
	claimPattern  = "%s host %q process %d lock %t beat %012d\n"
	claimInterval = 500 * time.Millisecond
	claimExpiry   = 10 * time.Second
	// leastWatch applies to a claim that looks old, as the two clocks may differ.
	leastWatch = 3 * claimInterval
)

type claim struct {
	path, token string
	locked      bool
	lost, done  chan struct{}
	beating     sync.WaitGroup
	drop        func()

	mu       sync.Mutex
	lastSeen time.Time // when the file was last found to be ours
	isLost   bool
}

// stakeClaim is told whether this process holds the folder's lock.
func stakeClaim(dir string, locked bool) (*claim, error) {
	c := &claim{path: filepath.Join(dir, claimName), token: rand.Text(), locked: locked, lost: make(chan struct{}), done: make(chan struct{}), lastSeen: time.Now()}
	err := c.write(os.O_EXCL, 0)
	if errors.Is(err, fs.ErrExist) && !claimed(dir, locked) {
		os.Remove(c.path)
		err = c.write(os.O_EXCL, 0)
	}
	switch {
	case errors.Is(err, fs.ErrExist):
		return nil, fmt.Errorf("%s is %w", dir, ErrLocked)
	case err != nil && !locked:
		return nil, fmt.Errorf("%w; name a folder that you may write with --out", err)
	}
	c.beating.Go(c.beat)
	c.drop = sync.OnceFunc(func() {
		close(c.done)
		if c.beating.Wait(); !c.taken() {
			os.Remove(c.path)
		}
	})
	return c, nil
}

// write opens the file anew each time, which is what makes a network file system
// show the change to other machines.
func (c *claim) write(flag, beat int) error {
	file, err := os.OpenFile(c.path, os.O_WRONLY|os.O_CREATE|flag, 0o666)
	if err != nil {
		return err
	}
	host, _ := os.Hostname()
	_, err = fmt.Fprintf(file, claimPattern, c.token, host, os.Getpid(), c.locked, beat)
	return errors.Join(err, file.Close())
}

func (c *claim) beat() {
	for beat := 1; ; beat++ {
		select {
		case <-c.done:
			return
		case <-time.After(pulse.Next(claimInterval)):
		}
		if c.taken() {
			return
		}
		_ = c.write(0, beat) // a missed beat harms nobody, and the next may get through
	}
}

// taken reports whether another coordinator has had the folder. One that has finished leaves no
// claim, so after a freeze that was long enough for that, a missing one is lost too.
func (c *claim) taken() bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	text, err := os.ReadFile(c.path)
	frozen := time.Since(c.lastSeen.Round(0)) > leastWatch // by the wall clock, which goes on during a suspend
	others := strings.Contains(string(text), " beat ") && !strings.HasPrefix(string(text), c.token)
	if !c.isLost && (others || frozen && errors.Is(err, fs.ErrNotExist)) {
		c.isLost = true
		close(c.lost)
	}
	c.lastSeen = time.Now()
	return c.isLost
}

// owner is what a claim says of its coordinator.
type owner struct {
	isHere, locked bool
	process        int
}

func parseClaim(text []byte) (o owner, ok bool) {
	var token, host string
	var beat int
	_, err := fmt.Sscanf(string(text), strings.Replace(claimPattern, "012", "", 1), &token, &host, &o.process, &o.locked, &beat)
	here, _ := os.Hostname()
	o.isHere = host == here
	return o, err == nil
}

// lockIsStale reports whether a lock that is held belongs to a coordinator that is gone. A network
// file system can keep the lock of a machine that crashed for good.
func lockIsStale(dir string) bool {
	text, _ := os.ReadFile(filepath.Join(dir, claimName))
	o, ok := parseClaim(text)
	return ok && o.locked && (!o.isHere || hasEnded(o.process)) && !claimed(dir, false)
}

// claimed reports whether a live coordinator claims dir. lockFree says that none on
// this machine holds its lock.
func claimed(dir string, lockFree bool) bool {
	path := filepath.Join(dir, claimName)
	first, err := os.ReadFile(path)
	info, statErr := os.Stat(path)
	if err != nil || statErr != nil {
		return false
	}
	if o, ok := parseClaim(first); ok && o.isHere && (o.locked && lockFree || hasEnded(o.process)) {
		return false
	}
	deadline := time.Now().Add(min(max(claimExpiry-time.Since(info.ModTime()), leastWatch), claimExpiry))
	for time.Now().Before(deadline) {
		time.Sleep(claimInterval / 5)
		if now, err := os.ReadFile(path); err != nil || string(now) != string(first) {
			return err == nil
		}
	}
	return false
}

func hasEnded(id int) bool {
	process, err := os.FindProcess(id)
	if err != nil {
		return true
	}
	defer func() { _ = process.Release() }()
	return errors.Is(process.Signal(syscall.Signal(0)), os.ErrProcessDone)
}
