package folder

import (
	"context"
	"fmt"
	"os"
	"path/filepath"

	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/internal/store/atomicfile"
	"github.com/fivenines/fivenines/internal/store/pack"
)

const damagedDir = "damaged"

// Store holds the folder's shards. It is for use by one goroutine.
type Store struct {
	Reader
	packs       *pack.Store
	attribution *os.File // nil until it is written
}

// Events are what a store has to tell. None of them ends a run.
type Events struct {
	Problem   func(path string, problem error) // a file or a shard is damaged or missing
	Unpacked  func(error)                      // shards could not be moved to a pack, and stay where they are
	Migrating func()
}

// OpenStore returns the folder's store, in the current format if the disk allows.
// [Folder.Begin] must have marked the folder as being in that format.
func (f *Folder) OpenStore(ctx context.Context, events Events) (*Store, error) {
	s := &Store{Reader: Reader{dir: f.Dir, problem: events.Problem}}
	var err error
	s.packs, err = pack.Open(ctx, filepath.Join(f.Dir, partialsDir),
		pack.Options{Problem: events.Problem, SetAside: s.setAside, Unpacked: events.Unpacked, Held: f.Held})
	if err != nil {
		return nil, err
	}
	s.index = s.packs.Index
	if exists(looseRoot(f.Dir)) {
		events.Migrating()
		if err := s.migrate(ctx); err != nil && ctx.Err() == nil {
			events.Unpacked(err)
		}
		s.hasLoose = exists(looseRoot(f.Dir))
	}
	return s, nil
}

// Load returns the checked rows of a shard, or nil if it has to be computed.
func (s *Store) Load(spec shard.Spec) []shard.Row {
	name := spec.Name()
	if rows := s.packs.Load(name, spec.Rows()); rows != nil {
		return rows
	}
	return s.loadLoose(name, spec.Rows())
}

// Methods returns how many shards the folder has of a shard's point, under each method.
func (s *Store) Methods(spec shard.Spec) map[shard.Method]int { return s.packs.Methods(spec.Name()) }

// Put is [pack.Store.Put].
func (s *Store) Put(spec shard.Spec, rows []shard.Row, durable func()) (bytes int, err error) {
	return s.packs.Put(pack.Shard{Name: spec.Name(), Rows: rows}, durable)
}

// Close makes all that was put durable, and ends the use of the store.
func (s *Store) Close() error {
	s.attribution.Close()
	return s.packs.Close()
}

// Abandon ends the use of a store whose folder is now another's.
func (s *Store) Abandon() {
	s.attribution.Close()
	s.index.Close()
}

// setAside keeps a damaged file for its owner to look at.
func (s *Store) setAside(path string) error {
	target := unusedPath(func(n int) string {
		return filepath.Join(s.dir, damagedDir, fmt.Sprintf("%s.%d", filepath.Base(path), n))
	})
	if err := os.MkdirAll(filepath.Dir(target), 0o777); err != nil {
		return err
	}
	return atomicfile.Rename(path, target)
}

// LoadExactly is [Store.Load] for that very shard, and not one with more sums that serves for it.
func (s *Store) LoadExactly(spec shard.Spec) []shard.Row { return s.packs.Exactly(spec.Name()) }
