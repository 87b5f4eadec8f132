package folder

import (
	"context"
	"errors"
	"io/fs"
	"path/filepath"

	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/internal/store/pack"
)

const partialsDir = "partials"

// Reader reads the shards of a folder of any format, and writes nothing.
type Reader struct {
	dir      string
	problem  func(path string, problem error)
	index    *pack.Index
	hasLoose bool
}

// OpenReader indexes the result folder dir. The reader tells of what it finds
// damaged or missing, and makes do without.
func OpenReader(ctx context.Context, dir string, problem func(path string, problem error)) (*Reader, error) {
	if err := CheckHasShards(dir); err != nil {
		return nil, err
	}
	index, err := pack.Read(ctx, filepath.Join(dir, partialsDir), problem)
	if err != nil {
		return nil, err
	}
	return &Reader{dir, problem, index, exists(looseRoot(dir))}, nil
}

// Load returns the checked rows of a shard, or nil.
func (r *Reader) Load(spec shard.Spec) []shard.Row {
	name := spec.Name()
	if rows := r.index.Load(name, spec.Rows()); rows != nil {
		return rows
	}
	return r.loadLoose(name, spec.Rows())
}

func (r *Reader) loadLoose(name shard.Name, rows int) []shard.Row {
	if !r.hasLoose {
		return nil
	}
	path := loosePath(r.dir, name)
	s, err := readLoose(r.dir, path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		r.problem(path, err)
	}
	if err != nil || s.Name != name || len(s.Rows) != rows {
		return nil
	}
	return s.Rows
}

// Walk visits each intact shard of every seed and method, with its file, until visit
// returns an error.
func (r *Reader) Walk(visit func(path string, s pack.Shard) error) error {
	if err := r.index.Walk(visit); err != nil {
		return err
	}
	return walkLoose(r.dir, func(path string, s pack.Shard, problem error) error {
		if problem != nil {
			r.problem(path, problem)
			return nil
		}
		return visit(path, s)
	})
}

// Close ends the use of the reader.
func (r *Reader) Close() { r.index.Close() }
