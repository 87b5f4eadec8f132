// Package pack keeps any number of shards in a few files. New shards are appended
// to a journal, and move from there to packs: large Parquet files that never change.
// docs/folder.md describes both.
package pack

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fivenines/fivenines/internal/point/shard"
)

// ErrMissing is the problem of a file that was there once.
var ErrMissing = errors.New("missing")

// Index finds the shards in a folder of packs, and writes nothing. It is for use by
// one goroutine.
type Index struct {
	dir     string
	problem func(path string, problem error)
	files   []*file
	points  map[pointKey]*point
}

type pointKey struct {
	scenario string
	seed     uint64
}

type point struct {
	order  int // in which points were asked for, from 1. Packs keep it, for the next reading
	series []*series
}

// series holds the places of a point's shards under one method.
type series struct {
	method shard.Method
	places []place // sorted by index
}

type place struct {
	frame      *frame
	index, nth int32
}

// Read indexes the folder dir, which need not exist. It tells of each file and each
// shard that it finds damaged or missing, now or later, and makes do without.
func Read(ctx context.Context, dir string, problem func(path string, problem error)) (*Index, error) {
	x := &Index{dir: dir, problem: problem, points: map[pointKey]*point{}}
	// A running coordinator may pack meanwhile. It adds the new file, lists it, and then removes
	// the old, so nothing was missed once a listing brings no new file and the list stays as it is.
	seen, listed := map[string]bool{}, readList(dir)
	for settled := false; !settled; {
		before := len(seen)
		if err := x.openUnseen(ctx, seen); err != nil {
			x.Close()
			return nil, err
		}
		latest := readList(dir)
		settled, listed = len(seen) == before && maps.Equal(latest, listed), latest
	}
	for _, name := range slices.Sorted(maps.Keys(listed)) {
		if !seen[name] {
			problem(filepath.Join(dir, filepath.Base(name)), fmt.Errorf("%w, with its %d shards", ErrMissing, listed[name]))
		}
	}
	return x, nil
}

func (x *Index) openUnseen(ctx context.Context, seen map[string]bool) error {
	entries, err := os.ReadDir(x.dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	var reader *bufio.Reader
	// The newest first: after a kill, it is the one that the older were merged into.
	for _, entry := range slices.Backward(entries) {
		if name := entry.Name(); Owns(name) && name != listName && !seen[name] {
			if seen[name] = true; reader == nil {
				reader = bufio.NewReaderSize(nil, mostHead+leadSize+4)
			}
			if err := cmp.Or(ctx.Err(), x.open(name, reader)); err != nil {
				return err
			}
		}
	}
	return nil
}

func (x *Index) open(name string, reader *bufio.Reader) error {
	f := &file{path: filepath.Join(x.dir, name), journal: strings.HasPrefix(name, journalPrefix)}
	var err error
	if f.handle, err = os.Open(f.path); errors.Is(err, fs.ErrNotExist) {
		return nil // a running coordinator has packed it
	} else if err != nil {
		return err
	}
	x.files = append(x.files, f)
	info, err := f.handle.Stat()
	if err != nil {
		return err
	}
	f.size = info.Size()
	framed := int64(0) // the end of the last frame
	sum, err := f.scan(reader, func(fr *frame, h *head) {
		// A kill can cut off a journal's end, but leaves no hole.
		f.damaged, framed = f.damaged || f.journal && fr.offset != framed, fr.offset+int64(fr.size)
		for nth, e := range h.entries {
			if !x.add(e.name, fr, nth) {
				f.doubled = true
			}
		}
	})
	if err != nil {
		return err
	}
	if f.damaged = f.damaged || !f.journal && packName.FindStringSubmatch(name)[2] != fmt.Sprintf("%08x", sum); f.damaged {
		x.problem(f.path, errors.New("damaged, though its intact shards can be used"))
	}
	return nil
}

// add reports false for a shard that has a place already.
func (x *Index) add(name shard.Name, fr *frame, nth int) bool {
	p := x.point(name)
	s := p.under(name.Method)
	if s == nil {
		s = &series{method: name.Method}
		p.series = append(p.series, s)
	}
	at, found := s.find(name.Index)
	if !found {
		s.places = slices.Insert(s.places, at, place{fr, int32(name.Index), int32(nth)})
		fr.file.shards++
	}
	return !found
}

func (x *Index) point(name shard.Name) *point {
	key := pointKey{name.Scenario, name.Seed}
	if x.points[key] == nil {
		x.points[key] = &point{}
	}
	return x.points[key]
}

func (p *point) under(method shard.Method) *series {
	for _, s := range p.series {
		if s.method == method {
			return s
		}
	}
	return nil
}

func (s *series) find(index int) (at int, found bool) {
	return slices.BinarySearchFunc(s.places, index, func(p place, index int) int { return cmp.Compare(int(p.index), index) })
}

// Methods returns how many shards the point of that name has under each method.
func (x *Index) Methods(name shard.Name) map[shard.Method]int {
	p := x.points[pointKey{name.Scenario, name.Seed}]
	if p == nil || len(p.series) == 0 {
		return nil
	}
	methods := map[shard.Method]int{}
	for _, s := range p.series {
		methods[s.method] = len(s.places)
	}
	return methods
}

// Load returns the checked sums of a shard, or of one that serves for it and has that
// many rows. It returns nil if there is none.
func (x *Index) Load(name shard.Name, rows int) []shard.Row {
	p := x.points[pointKey{name.Scenario, name.Seed}]
	if p == nil {
		return nil
	}
	for _, s := range p.series {
		if at, found := s.find(name.Index); found && s.method.Serves(name.Method) {
			stored := name
			stored.Method = s.method
			if got := x.read(stored, s, at); len(got) == rows {
				return got
			}
		}
	}
	return nil
}

// read forgets a shard that turns out damaged.
func (x *Index) read(name shard.Name, s *series, at int) []shard.Row {
	place := s.places[at]
	got, err := place.frame.read(int(place.nth))
	if err == nil && got.Name != name {
		err = errHash
	}
	if err == nil {
		return got.Rows
	}
	f := place.frame.file
	s.places, f.damaged = slices.Delete(s.places, at, at+1), true
	f.shards--
	x.problem(f.path, fmt.Errorf("damaged: %s %w", name.Describe(), err))
	return nil
}

// Walk visits each intact shard, with its file, until visit returns an error.
func (x *Index) Walk(visit func(path string, s Shard) error) error {
	return x.walk(func(*file) bool { return true }, visit)
}

func (x *Index) walk(among func(*file) bool, visit func(path string, s Shard) error) error {
	keys := slices.SortedFunc(maps.Keys(x.points), func(a, b pointKey) int {
		if order := cmp.Compare(x.points[a].order, x.points[b].order); order != 0 {
			return order
		}
		return cmp.Or(cmp.Compare(a.seed, b.seed), cmp.Compare(a.scenario, b.scenario))
	})
	for _, key := range keys {
		for _, s := range x.points[key].series {
			for at := 0; at < len(s.places); at++ {
				f := s.places[at].frame.file
				if !among(f) {
					continue
				}
				name := shard.Name{Scenario: key.scenario, Method: s.method, Seed: key.seed, Index: int(s.places[at].index)}
				if rows := x.read(name, s, at); rows == nil {
					at--
				} else if err := visit(f.path, Shard{name, rows}); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

// Close ends the use of the index.
func (x *Index) Close() {
	for _, f := range x.files {
		f.handle.Close()
	}
}
