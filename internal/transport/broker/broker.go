// Package broker runs a nats-server with JetStream inside this process.
package broker

import (
	"cmp"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/gofrs/flock"
	"github.com/nats-io/nats-server/v2/server"
)

// ErrStoreInUse means that another broker has the store folder. Two servers on
// one store would lose each other's messages.
var ErrStoreInUse = errors.New("another broker is using the store")

// A Broker is a running server.
type Broker struct {
	server    *server.Server
	lock      *flock.Flock
	temporary string      // the store, if it is to be removed
	admitted  atomic.Bool // its cluster has given it a vote
}

// Start returns once the server accepts clients. In a cluster, JetStream
// follows when most of the brokers have met, or all of them if their stores are new.
func Start(o Options) (_ *Broker, err error) {
	b := &Broker{}
	defer func() {
		if err != nil {
			b.Close()
		}
	}()
	options, err := b.configure(o)
	if err != nil {
		return nil, err
	}
	if b.temporary == "" {
		if b.lock, err = lockStore(options.StoreDir); err != nil {
			return nil, err
		}
	}
	log := &serverLog{log: cmp.Or(o.Logger, slog.New(slog.DiscardHandler)), fatal: make(chan error, 1)}
	b.server.SetLoggerV2(log, false, false, false)
	b.server.Start()
	if err := b.awaitReady(log.fatal); err != nil {
		return nil, err
	}
	if options.DontListen && b.temporary != "" {
		// Its only client keeps streams in memory. Now even kill -9 leaves nothing.
		_ = os.RemoveAll(b.temporary) // Close tries again
	}
	return b, nil
}

// configure makes the server, but does not start it.
func (b *Broker) configure(o Options) (*server.Options, error) {
	options, err := o.serverOptions()
	if err != nil {
		return nil, OptionError{err}
	}
	if options.StoreDir == "" {
		if b.temporary, err = temporaryFolder(); err != nil {
			return nil, fmt.Errorf("the broker needs a temporary folder: %w; set TMPDIR to one that you may write", err)
		}
		options.StoreDir = b.temporary
	}
	if b.server, err = server.NewServer(options); err != nil {
		return nil, OptionError{err}
	}
	// NewServer has filled in the default hosts, and any user for anonymous clients.
	if err := checkExposure(options); err != nil && !o.AllowUnauthenticated {
		return nil, OptionError{err}
	}
	return options, nil
}

// temporaryFolder looks further than TMPDIR, which a batch job may find missing or full.
func temporaryFolder() (dir string, first error) {
	cache, _ := os.UserCacheDir() // without one, TMPDIR is tried again
	for _, parent := range []string{"", cache, "/tmp", "/var/tmp", "/dev/shm", "."} {
		dir, err := os.MkdirTemp(parent, "fivenines-broker-")
		if err == nil {
			return dir, nil
		}
		first = cmp.Or(first, err)
	}
	return "", first
}

func (b *Broker) awaitReady(fatal <-chan error) error {
	for deadline := time.Now().Add(30 * time.Second); time.Now().Before(deadline); time.Sleep(time.Millisecond) {
		select {
		case err := <-fatal:
			return fmt.Errorf("the broker cannot start: %w", err)
		default:
		}
		if b.server.ReadyForConnections(100 * time.Microsecond) {
			return nil
		}
	}
	return errors.New("the broker did not start within 30 s")
}

func lockStore(dir string) (*flock.Flock, error) {
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return nil, err
	}
	lock := flock.New(filepath.Join(dir, "fivenines.lock"))
	locked, err := lock.TryLock()
	if errors.Is(err, errors.ErrUnsupported) || errors.Is(err, syscall.ENOLCK) {
		return lock, nil // the file system has no locks, and the broker can do without
	}
	if err != nil {
		return nil, fmt.Errorf("locking the store: %w", err)
	}
	if !locked {
		return nil, fmt.Errorf("%w %s", ErrStoreInUse, dir)
	}
	return lock, nil
}

// InProcessConn connects to the broker without a socket.
func (b *Broker) InProcessConn() (net.Conn, error) { return b.server.InProcessConn() }

// URL returns where clients connect, or "" if the broker opens no port.
func (b *Broker) URL() string {
	address, listening := b.server.Addr().(*net.TCPAddr)
	if !listening {
		return ""
	}
	if host, err := os.Hostname(); err == nil && address.IP.IsUnspecified() {
		return strings.Replace(b.server.ClientURL(), "0.0.0.0", host, 1)
	}
	return b.server.ClientURL()
}

// Close stops the server and frees its store.
func (b *Broker) Close() {
	if b.server != nil {
		b.server.Shutdown()
		b.server.WaitForShutdown()
	}
	if b.lock != nil {
		_ = b.lock.Unlock() // the lock ends with the process in any case
	}
	if b.temporary != "" {
		_ = os.RemoveAll(b.temporary) // the system clears temporary files
	}
}
