package folder

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fivenines/fivenines/internal/store/atomicfile"
	"github.com/fivenines/fivenines/internal/store/pack"
)

// migrationBatch is how many loose partials are copied before they are removed, so
// that a nearly full disk has room for the move.
const migrationBatch = 256

// migrate moves format 1's loose partials into packs. Each is removed only once its
// copy is durable, so the move can be cut short anywhere and taken up again.
func (s *Store) migrate(ctx context.Context) error {
	var copied []string
	release := func() error {
		if err := s.packs.Flush(); err != nil {
			return err
		}
		for _, path := range copied {
			// The counts go first, or a moved partial would pass for a lost one.
			os.Remove(filepath.Join(filepath.Dir(filepath.Dir(path)), looseCountName))
			if err := os.Remove(path); err != nil {
				return err
			}
		}
		copied = copied[:0]
		return nil
	}
	err := walkLoose(s.dir, func(path string, one pack.Shard, problem error) error {
		switch {
		case problem == nil:
			if _, err := s.packs.Put(one, func() {}); err != nil {
				return errors.Join(err, release())
			}
			if copied = append(copied, path); len(copied) == migrationBatch {
				return errors.Join(release(), ctx.Err())
			}
		case errors.Is(problem, errDamaged):
			s.problem(path, problem)
			return s.setAside(path)
		default:
			s.problem(path, problem)
		}
		return nil
	})
	if err == nil {
		err = release()
	}
	if err == nil {
		removeLeftovers(looseRoot(s.dir))
	}
	return err
}

// removeLeftovers clears away what only served loose partials. A file that the
// user put there stays, with its folders.
func removeLeftovers(root string) {
	var paths []string
	_ = filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error { // never fails
		if err == nil && (entry.IsDir() || entry.Name() == looseScenario || entry.Name() == looseCountName ||
			strings.HasPrefix(entry.Name(), atomicfile.TempPrefix)) {
			paths = append(paths, path)
		}
		return nil
	})
	for _, path := range slices.Backward(paths) {
		os.Remove(path)
	}
}
