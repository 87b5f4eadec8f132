package folder

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/fivenines/fivenines/internal/point/parameter"
	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/internal/store/atomicfile"
	"github.com/fivenines/fivenines/internal/store/partial"
	"github.com/fivenines/fivenines/model"
)

// Store holds the partials of one seed under this model version. It is for use
// by one goroutine.
type Store struct {
	folder   string
	dir      string
	lost     func(problem string)
	named    map[string]bool // the paths that lost was told of
	prepared map[string]bool // the points whose folder is known to be in order
	ledger   ledger
	unsaved  bool // the ledger has changed
	syncer   *syncer
}

// OpenStore returns the store of a seed. It calls lost once for each partial that
// it finds damaged or missing.
func (f *Folder) OpenStore(seed uint64, lost func(problem string)) *Store {
	dir := seedDir(f.Dir, seed)
	return &Store{
		folder: f.Dir, dir: dir, lost: lost,
		named: map[string]bool{}, prepared: map[string]bool{},
		ledger: readLedger(dir), syncer: startSyncer(),
	}
}

// Load returns the rows of a shard, or nil if it has to be computed. A damaged
// partial is moved aside.
func (s *Store) Load(spec shard.Spec) ([]shard.Row, error) {
	point := parameter.ID(spec.Scenario)
	path := filepath.Join(s.dir, point, partialName(spec.Estimator, spec.Index))
	series := seriesName(point, spec.Estimator)
	data, err := readPartial(path)
	if errors.Is(err, fs.ErrNotExist) {
		if spec.Index < s.ledger[series] && !s.named[path] {
			s.named[path] = true
			s.lost(path + " is missing")
		}
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	rows, err := partial.Decode(spec, data)
	if err != nil {
		return nil, s.moveAside(path, point, err)
	}
	if spec.Index == s.ledger[series] {
		s.ledger[series]++
		s.unsaved = true
	}
	return rows, s.prepare(point, spec.Scenario)
}

func (s *Store) moveAside(path, point string, damage error) error {
	target := unusedPath(func(n int) string {
		return filepath.Join(s.folder, damagedDir, fmt.Sprintf("%s-%s.%d", point, filepath.Base(path), n))
	})
	if err := os.MkdirAll(filepath.Dir(target), 0o777); err != nil {
		return err
	}
	if err := os.Rename(path, target); err != nil {
		return err
	}
	s.named[path] = true
	s.lost(fmt.Sprintf("%s is damaged (%v) and was moved to %s", path, damage, target))
	return nil
}

// Put stores a checked partial unless the shard is there already, and reports
// whether it was new. Load finds it at once. When it is safe from a power cut,
// durable is called, on another goroutine.
func (s *Store) Put(spec shard.Spec, data []byte, durable func()) (stored bool, err error) {
	if err := s.syncer.failure(); err != nil {
		return false, err
	}
	point := parameter.ID(spec.Scenario)
	if err := s.prepare(point, spec.Scenario); err != nil {
		return false, err
	}
	pathOf := func(index int) string { return filepath.Join(s.dir, point, partialName(spec.Estimator, index)) }
	path := pathOf(spec.Index)
	if stored = !exists(path); stored {
		if err := atomicfile.WriteUnsynced(path, data); err != nil {
			return false, err
		}
	}
	s.syncer.add(path, durable)
	if series := seriesName(point, spec.Estimator); spec.Index == s.ledger[series] {
		next := spec.Index + 1
		for exists(pathOf(next)) {
			next++
		}
		s.ledger[series], s.unsaved = next, true
	}
	return stored, nil
}

// prepare gives a point its folder and the text of its scenario.
func (s *Store) prepare(point string, scenario model.Scenario) error {
	if s.prepared[point] {
		return nil
	}
	dir := filepath.Join(s.dir, point)
	path, text := filepath.Join(dir, scenarioName), parameter.Canonical(scenario)+"\n"
	if old, _ := os.ReadFile(path); string(old) != text {
		if err := s.makeDir(dir); err != nil {
			return err
		}
		if err := atomicfile.WriteUnsynced(path, []byte(text)); err != nil {
			return err
		}
		s.syncer.add(path, nil)
	}
	s.prepared[point] = true
	return nil
}

func (s *Store) makeDir(dir string) error {
	if exists(dir) {
		return nil
	}
	if err := s.makeDir(filepath.Dir(dir)); err != nil {
		return err
	}
	if err := os.Mkdir(dir, 0o777); err != nil {
		return err
	}
	s.syncer.addDir(filepath.Dir(dir))
	return nil
}

// Flush waits until all that was put is durable, and records what is stored.
func (s *Store) Flush() error {
	if err := s.syncer.wait(); err != nil || !s.unsaved {
		return err
	}
	data, err := json.MarshalIndent(s.ledger, "", "")
	if err != nil {
		return err
	}
	err = atomicfile.Write(filepath.Join(s.dir, ledgerName), append(data, '\n'))
	s.unsaved = err != nil
	return err
}

// Close flushes the store and ends its use.
func (s *Store) Close() error {
	defer s.syncer.stop()
	return s.Flush()
}
