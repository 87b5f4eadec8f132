package pack

import (
	"context"
	"crypto/rand"
	"os"
	"path/filepath"

	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/internal/store/atomicfile"
)

// FullSize is the size of the sums at which a pack is complete.
const FullSize = 64 << 20

// Options say how a store deals with trouble.
type Options struct {
	Problem  func(path string, problem error) // as for [Read]
	SetAside func(path string) error          // disposes of a damaged file, once its intact shards are safe
	Held     func() error                     // fails once the folder is another's; may be nil
	Unpacked func(error)                      // packing failed; the shards stay where they were
}

// Store is an [Index] that its one owner can add to.
type Store struct {
	*Index
	options  Options
	fullSize int
	asked    int // points
	journal  *file
	syncer   *syncer
	pending  int // bytes of sums in the journal
}

// Open takes over the folder dir, and mends what a kill or damage has left in it.
func Open(ctx context.Context, dir string, o Options) (*Store, error) {
	atomicfile.RemoveUnfinished(dir)
	x, err := Read(ctx, dir, o.Problem)
	if err != nil {
		return nil, err
	}
	s := &Store{Index: x, options: o, fullSize: FullSize}
	s.tidy()
	return s, nil
}

// Load is [Index.Load]. Later packs keep the points in the order of these calls.
func (s *Store) Load(name shard.Name, rows int) []shard.Row {
	if p := s.point(name); p.order == 0 {
		s.asked++
		p.order = s.asked
	}
	return s.Index.Load(name, rows)
}

// Put stores a shard unless it is there already, and returns the size of what it
// added. Load finds it at once. When it is safe from a power cut, durable is called,
// perhaps on another goroutine.
func (s *Store) Put(one Shard, durable func()) (bytes int, err error) {
	if s.Exactly(one.Name) != nil {
		if s.journal == nil {
			durable()
		} else {
			s.syncer.then(durable)
		}
		return 0, nil
	}
	if err := s.openJournal(); err != nil {
		return 0, err
	}
	var b frameBuilder
	b.add(one)
	data, _ := b.build(nil)
	if _, err := s.journal.handle.WriteAt(data, s.journal.size); err != nil {
		return 0, err
	}
	s.add(one.Name, &frame{s.journal, s.journal.size, len(data)}, 0)
	s.journal.size += int64(len(data))
	s.syncer.then(durable)
	if s.pending += b.bytes; s.pending >= s.fullSize {
		err = s.Pack()
	}
	return b.bytes, err
}

// Exactly returns the checked sums of that very shard, or nil.
func (s *Store) Exactly(name shard.Name) []shard.Row {
	if stored := s.point(name).under(name.Method); stored != nil {
		if at, found := stored.find(name.Index); found {
			return s.read(name, stored, at)
		}
	}
	return nil
}

func (s *Store) openJournal() error {
	if s.journal != nil {
		return s.syncer.failure()
	}
	if err := atomicfile.MakeDir(s.dir); err != nil {
		return err
	}
	f := &file{path: filepath.Join(s.dir, journalPrefix+rand.Text()[:10]), journal: true}
	var err error
	if f.handle, err = os.OpenFile(f.path, os.O_RDWR|os.O_CREATE|os.O_EXCL, 0o666); err != nil {
		return err
	}
	s.files, s.journal, s.syncer, s.pending = append(s.files, f), f, startSyncer(f.handle), 0
	return atomicfile.SyncDir(s.dir)
}

// Flush waits until all that was put is durable.
func (s *Store) Flush() error {
	if s.journal == nil {
		return nil
	}
	return s.syncer.wait()
}

// Pack flushes the journal and moves its shards to a pack.
func (s *Store) Pack() error {
	var err error
	if s.journal != nil {
		err, s.journal = s.syncer.stop(), nil
	}
	s.tidy()
	return err
}

// Close packs the journal and ends the use of the store.
func (s *Store) Close() error {
	defer s.Index.Close()
	return s.Pack()
}
