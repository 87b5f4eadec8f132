package pack

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"regexp"
	"strings"
)

// Readers of Parquet datasets pass over names that start with an underscore.
const (
	packPattern   = "pack-%06d-%08x.parquet" // a number, and the CRC of the whole file
	journalPrefix = "_journal-"
)

var packName = regexp.MustCompile(`^pack-(\d{6,9})-([0-9a-f]{8})\.parquet$`)

// Owns reports whether a file in the folder of packs has one of this package's names.
func Owns(name string) bool {
	return packName.MatchString(name) || strings.HasPrefix(name, journalPrefix) || name == listName
}

// file is a pack or a journal.
type file struct {
	path    string
	handle  *os.File // stays open, so that the shards outlast a purge of the file
	size    int64
	shards  int
	journal bool
	damaged bool
	doubled bool // some of its shards are in another file, or were discarded

	// The frame last read, since a point's shards lie together and are read in order.
	cached *frame
	head   head
	data   []byte
}

// frame is where a frame lies.
type frame struct {
	file   *file
	offset int64
	size   int
}

// scan visits each whole frame with an intact head, and returns the file's CRC. It
// finds them by their marks, and so needs nothing of a Parquet footer.
func (f *file) scan(reader *bufio.Reader, visit func(*frame, *head)) (uint32, error) {
	sum := crc32.New(castagnoli)
	reader.Reset(io.TeeReader(io.NewSectionReader(f.handle, 0, f.size), sum))
	for offset := int64(0); ; {
		window, err := reader.Peek(max(reader.Buffered(), leadSize))
		if len(window) < leadSize {
			if errors.Is(err, io.EOF) {
				err = nil
			}
			return sum.Sum32(), err
		}
		skip := bytes.Index(window, []byte(frameMark))
		switch {
		case skip < 0:
			skip = len(window) - len(frameMark)
		case skip == 0:
			skip = 1
			data, _ := reader.Peek(headSize(window)) // if it is cut short, it does not parse
			if h, ok := parseHead(data); ok && offset+int64(h.size+h.bodySize) <= f.size {
				skip = h.size + h.bodySize
				visit(&frame{f, offset, skip}, &h)
			}
		}
		if _, err := reader.Discard(skip); err != nil {
			return 0, err
		}
		offset += int64(skip)
	}
}

// read returns the nth shard of a frame.
func (fr *frame) read(nth int) (Shard, error) {
	f := fr.file
	if f.cached != fr {
		f.cached, f.data = nil, append(f.data[:0], make([]byte, fr.size)...)
		if _, err := f.handle.ReadAt(f.data, fr.offset); err != nil {
			return Shard{}, fmt.Errorf("cannot be read: %w", err)
		}
		var ok bool
		if f.head, ok = parseHead(f.data); !ok {
			return Shard{}, errHash
		}
		f.cached = fr
	}
	if nth >= len(f.head.entries) {
		return Shard{}, errHash
	}
	e := f.head.entries[nth]
	rows, err := f.head.rows(e, f.data[f.head.size:])
	return Shard{e.name, rows}, err
}
