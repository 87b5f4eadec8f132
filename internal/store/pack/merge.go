package pack

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/internal/store/atomicfile"
	"github.com/fivenines/fivenines/internal/store/columns"
)

// MostSmall is the most packs under [FullSize] that a folder keeps.
const MostSmall = 32

// tidy rewrites as one pack each file that should not stay as it is.
func (s *Store) tidy() {
	if s.options.Held != nil && s.options.Held() != nil {
		return
	}
	var untidy, small []*file
	for _, f := range s.files {
		if _, err := os.Lstat(f.path); f.journal || f.damaged || f.doubled || errors.Is(err, fs.ErrNotExist) {
			untidy = append(untidy, f)
		} else if f.size < int64(s.fullSize) {
			small = append(small, f)
		}
	}
	if len(small) >= MostSmall {
		slices.SortFunc(small, func(a, b *file) int { return cmp.Compare(a.size, b.size) })
		for size := int64(0); len(small) > 0 && size < 2*int64(s.fullSize); small = small[1:] {
			untidy, size = append(untidy, small[0]), size+small[0].size
		}
	}
	if err := s.merge(untidy); err != nil {
		s.options.Unpacked(err)
	}
}

// merge removes the old files last, so a kill leaves each shard in at least one.
func (s *Store) merge(old []*file) error {
	if slices.ContainsFunc(old, func(f *file) bool { return f.shards > 0 }) {
		if err := s.writePack(old); err != nil {
			return err
		}
	}
	s.files = slices.DeleteFunc(s.files, func(f *file) bool { return slices.Contains(old, f) })
	err := writeList(s.dir, s.files)
	for _, f := range old {
		f.handle.Close()
		remove := os.Remove
		if f.damaged {
			remove = s.options.SetAside
		}
		if removeErr := remove(f.path); !errors.Is(removeErr, fs.ErrNotExist) {
			err = cmp.Or(err, removeErr)
		}
	}
	return err
}

func (s *Store) writePack(old []*file) (err error) {
	if err := atomicfile.MakeDir(s.dir); err != nil {
		return err
	}
	temp, pack := atomicfile.TempPath(s.dir), &file{}
	handle, err := os.Create(temp)
	if err != nil {
		return err
	}
	defer os.Remove(temp)
	sum := crc32.New(castagnoli)
	w := &packWriter{out: bufio.NewWriterSize(io.MultiWriter(handle, sum), 1<<20), file: pack}
	w.write([]byte(columns.Magic))
	err = s.walk(func(f *file) bool { return slices.Contains(old, f) }, func(_ string, one Shard) error {
		if w.frame.add(one); w.frame.full() {
			w.endFrame()
		}
		w.moved = append(w.moved, s.point(one.Name).under(one.Name.Method))
		return w.err
	})
	if err = cmp.Or(err, w.end(), handle.Sync(), handle.Close()); err != nil || len(w.moved) == 0 {
		return err
	}
	pack.path = filepath.Join(s.dir, fmt.Sprintf(packPattern, s.lastNumber()+1, sum.Sum32()))
	if err := cmp.Or(atomicfile.Rename(temp, pack.path), atomicfile.SyncDir(s.dir)); err != nil {
		return err
	}
	if pack.handle, err = os.Open(pack.path); err != nil {
		return err
	}
	for i, moved := range w.moved {
		at, _ := moved.find(int(w.places[i].index))
		moved.places[at] = w.places[i]
	}
	pack.shards, s.files = len(w.moved), append(s.files, pack)
	return nil
}

func (s *Store) lastNumber() (last int) {
	for _, f := range s.files {
		if parts := packName.FindStringSubmatch(filepath.Base(f.path)); parts != nil {
			number, _ := strconv.Atoi(parts[1])
			last = max(last, number)
		}
	}
	return last
}

// packWriter writes frames, and the footer that makes a Parquet file of them.
type packWriter struct {
	out    *bufio.Writer
	file   *file
	frame  frameBuilder
	schema []columns.Column
	groups []columns.Group
	moved  []*series // of each shard written,
	places []place   // and its new place
	err    error
}

func (w *packWriter) write(data []byte) {
	if w.err == nil {
		_, w.err = w.out.Write(data)
	}
	w.file.size += int64(len(data))
}

func (w *packWriter) endFrame() {
	if len(w.frame.entries) == 0 {
		return
	}
	labels := w.frame.labels()
	data, group := w.frame.build(labels)
	group.Offset += w.file.size
	written := &frame{w.file, w.file.size, len(data)}
	for nth, e := range w.frame.entries {
		w.places = append(w.places, place{written, int32(e.name.Index), int32(nth)})
	}
	w.schema, w.groups, w.frame = append(labels, w.frame.sums...), append(w.groups, group), frameBuilder{}
	w.write(data)
}

func (w *packWriter) end() error {
	w.endFrame()
	footer, err := columns.Footer(w.schema, w.groups)
	w.write(footer)
	return cmp.Or(err, w.err, w.out.Flush())
}

// Discard removes the chosen shards for good, and returns how many they were.
func (s *Store) Discard(chosen func(shard.Name) bool) (discarded int, err error) {
	for key, p := range s.points {
		for _, stored := range p.series {
			stored.places = slices.DeleteFunc(stored.places, func(at place) bool {
				if !chosen(shard.Name{Scenario: key.scenario, Method: stored.method, Seed: key.seed, Index: int(at.index)}) {
					return false
				}
				at.frame.file.doubled, discarded = true, discarded+1
				at.frame.file.shards--
				return true
			})
		}
	}
	if discarded == 0 {
		return 0, nil
	}
	if err = s.Pack(); err == nil && slices.ContainsFunc(s.files, func(f *file) bool { return f.doubled }) {
		err = errors.New("the wrong shards could not be removed from their packs")
	}
	return discarded, err
}
