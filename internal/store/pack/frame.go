package pack

import (
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"hash/crc32"

	"github.com/fivenines/fivenines/internal/point/parameter"
	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/internal/store/columns"
)

// A frame is a few shards that can be read with nothing else of their file:
//
//	mark | size of head | size of body | head | CRC of the sizes and head | body
//
// The body is a Parquet row group. The head says where its columns are, and which
// shards its rows belong to, each with a SHA-256. So a flipped bit costs one shard
// in a body, and one frame in a head.
const (
	frameMark  = "\xf9fn9\x00\x02\xa7\x1d"
	leadSize   = len(frameMark) + 8
	frameRows  = 256     // a frame is full at this many rows,
	frameBytes = 1 << 20 // or at about this size
	mostHead   = 4 << 20
)

var (
	castagnoli = crc32.MakeTable(crc32.Castagnoli)
	errHash    = errors.New("does not match its SHA-256")
)

// Shard is a shard with its sums.
type Shard struct {
	Name shard.Name
	Rows []shard.Row
}

// head is a frame's table of contents.
type head struct {
	columns  []columns.Column // without values
	offsets  []int            // of each column's values in the body
	entries  []entry
	size     int // from the mark to the body
	bodySize int
}

type entry struct {
	name           shard.Name
	firstRow, rows int
	hash           [sha256.Size]byte
}

// frameBuilder gathers shards into a frame.
type frameBuilder struct {
	entries []entry
	sums    []columns.Column
	rows    int
	bytes   int // of the sums
	names   int // bytes of the scenarios, which can list thousands of distances
}

func (b *frameBuilder) add(s Shard) {
	table := columns.FromRows(s.Rows)
	hash, size := digest(s.Name, table)
	if n := len(b.entries); n == 0 || b.entries[n-1].name.Scenario != s.Name.Scenario || b.entries[n-1].name.Method != s.Name.Method {
		b.names += len(s.Name.Scenario)
	}
	b.entries = append(b.entries, entry{s.Name, b.rows, len(s.Rows), hash})
	b.rows, b.bytes = b.rows+len(s.Rows), b.bytes+size
	if b.sums == nil {
		b.sums = table
		return
	}
	for i, c := range table {
		b.sums[i].Bits, b.sums[i].Texts = append(b.sums[i].Bits, c.Bits...), append(b.sums[i].Texts, c.Texts...)
	}
}

func (b *frameBuilder) full() bool { return b.rows >= frameRows || b.bytes+b.names >= frameBytes }

// labels are for other programs, which see the Parquet and not the heads.
func (b *frameBuilder) labels() []columns.Column {
	table := []columns.Column{
		{Name: "point_id", Kind: columns.Text, Repeats: true}, {Name: "scenario", Kind: columns.Text, Repeats: true},
		{Name: "method", Kind: columns.Text, Repeats: true},
		{Name: "seed", Kind: columns.Unsigned}, {Name: "shard"}, {Name: "row"},
	}
	for _, e := range b.entries {
		texts := []string{parameter.IDOf(e.name.Scenario), e.name.Scenario, e.name.Method.String()}
		for row := range e.rows {
			for i, text := range texts {
				table[i].Texts = append(table[i].Texts, text)
			}
			for i, number := range []uint64{e.name.Seed, uint64(e.name.Index), uint64(row)} {
				table[len(texts)+i].Bits = append(table[len(texts)+i].Bits, number)
			}
		}
	}
	return table
}

// build returns the frame, with those labels before the sums. The group's offset
// is from the frame's start.
func (b *frameBuilder) build(labels []columns.Column) ([]byte, columns.Group) {
	body, group := columns.AppendGroup(make([]byte, 0, b.bytes+b.bytes/4+1024), append(labels, b.sums...))
	data := append(make([]byte, 0, len(body)+2048), frameMark+"sizesize"...)
	data = binary.AppendUvarint(data, uint64(len(b.sums)))
	for i, c := range b.sums {
		data = binary.AppendUvarint(columns.AppendText(data, c.Name), uint64(c.Kind))
		data = binary.AppendUvarint(data, uint64(group.Chunks[len(labels)+i].Values))
	}
	var previous shard.Name
	for _, e := range b.entries {
		scenario, method := e.name.Scenario, e.name.Method.String()
		if scenario == previous.Scenario && e.name.Method == previous.Method {
			scenario, method = "", ""
		}
		data = columns.AppendText(columns.AppendText(data, scenario), method)
		for _, number := range []uint64{e.name.Seed, uint64(e.name.Index), uint64(e.rows)} {
			data = binary.AppendUvarint(data, number)
		}
		data, previous = append(data, e.hash[:]...), e.name
	}
	binary.LittleEndian.PutUint32(data[len(frameMark):], uint32(len(data)-leadSize))
	binary.LittleEndian.PutUint32(data[len(frameMark)+4:], uint32(len(body)))
	data = binary.LittleEndian.AppendUint32(data, crc32.Checksum(data, castagnoli))
	group.Offset = int64(len(data))
	return append(data, body...), group
}

// headSize reads the first leadSize bytes of a frame.
func headSize(lead []byte) int {
	return leadSize + int(min(binary.LittleEndian.Uint32(lead[len(frameMark):]), mostHead)) + crc32.Size
}

// parseHead reports false unless data starts with an intact head.
func parseHead(data []byte) (h head, ok bool) {
	const mostColumns, mostIndex, mostBody = 1000, 1<<31 - 1, 64 << 20
	if len(data) < leadSize || len(data) < headSize(data) {
		return h, false
	}
	h.size, h.bodySize = headSize(data), int(min(binary.LittleEndian.Uint32(data[len(frameMark)+4:]), mostBody))
	end := h.size - crc32.Size
	if crc32.Checksum(data[:end], castagnoli) != binary.LittleEndian.Uint32(data[end:]) {
		return h, false
	}
	c := columns.Cursor{Data: data[leadSize:end]}
	for range c.Count(mostColumns) {
		h.columns = append(h.columns, columns.Column{Name: c.Text(), Kind: columns.Kind(c.Count(int(columns.Blob)))})
		h.offsets = append(h.offsets, c.Count(h.bodySize))
	}
	var e entry
	for len(c.Data) > 0 && !c.Bad {
		if scenario, method := c.Text(), c.Text(); scenario != "" {
			var err error
			if e.name.Method, err = shard.ParseMethod(method); err != nil {
				return h, false
			}
			e.name.Scenario = scenario
		}
		e.firstRow += e.rows
		e.name.Seed, e.name.Index, e.rows = c.Number(), c.Count(mostIndex), c.Count(frameRows)
		copy(e.hash[:], c.Take(sha256.Size))
		h.entries = append(h.entries, e)
	}
	return h, !c.Bad
}

// rows returns the sums of one entry, once they match its hash.
func (h *head) rows(e entry, body []byte) ([]shard.Row, error) {
	table := make([]columns.Column, len(h.columns))
	for i, offset := range h.offsets {
		c := columns.Cursor{Data: body}
		c.Take(offset)
		table[i] = h.columns[i]
		if c.Values(&table[i], e.firstRow, e.rows); c.Bad {
			return nil, errHash
		}
	}
	if hash, _ := digest(e.name, table); hash != e.hash {
		return nil, errHash
	}
	return columns.ToRows(table)
}

// digest hashes a shard's name and columns, and returns the size of the values too.
func digest(name shard.Name, table []columns.Column) (hash [sha256.Size]byte, size int) {
	data := append(make([]byte, 0, 5<<10), name.String()...)
	for _, c := range table {
		data = columns.AppendText(data, c.Name)
		size -= len(data)
		data = columns.AppendValues(data, c)
		size += len(data)
	}
	return sha256.Sum256(data), size
}
