package partial

import (
	"bytes"
	"encoding/binary"

	"github.com/parquet-go/parquet-go/format"

	"github.com/fivenines/fivenines/internal/store/columns"
)

const (
	identityKey = "fivenines.shard"

	// hashFromEnd locates the hash, which is the footer's last key-value pair. After
	// it come the pair's end, created_by with its two-byte header, the footer's
	// end, the footer's length and the magic.
	hashFromEnd = 64 + 1 + 2 + len(columns.CreatedBy) + 1 + 4 + len(columns.Magic)
)

// layOut returns the Parquet file of the columns, with a blank hash.
func layOut(table []columns.Column, identity string) ([]byte, error) {
	data, group := columns.AppendGroup(append(make([]byte, 0, 8<<10), columns.Magic...), table)
	group.Offset = int64(len(columns.Magic))
	footer, err := columns.Footer(table, []columns.Group{group},
		format.KeyValue{Key: identityKey, Value: identity}, format.KeyValue{Key: "fivenines.sha256", Value: blankHash})
	return append(data, footer...), err
}

// takeApart is the inverse of layOut, for data of at least hashFromEnd bytes. It
// expects the very Thrift that layOut writes, whatever the columns are.
func takeApart(data []byte) (table []columns.Column, identity string, ok bool) {
	const mostColumns, longList = 1000, 0xfc
	end := len(data) - 4 - len(columns.Magic)
	footer := columns.Cursor{Data: data[:end]}
	pages := columns.Cursor{Data: footer.Take(end - int(binary.LittleEndian.Uint32(data[end:])))}
	footer.Expect("\x15\x02\x19") // version 1, and the schema
	if head := footer.Take(1); !footer.Bad && head[0] == longList {
		footer.Number()
	}
	footer.Expect("\x48\x04sums\x15")
	table = make([]columns.Column, footer.Count(2*mostColumns)/2) // Thrift doubles its integers
	footer.Expect("\x00")
	for i := range table {
		footer.Expect("\x15")
		table[i].Kind = kinds[format.Type(footer.Number()/2)]
		footer.Expect("\x25\x00\x18")
		table[i].Name = footer.Text()
		footer.Expect("\x00")
	}
	footer.Expect("\x16")
	rows := footer.Count(len(data)) / 2

	pages.Expect(columns.Magic)
	for i := range table {
		pages.SkipPageHeader()
		pages.Values(&table[i], 0, rows)
	}
	footer.Take(bytes.Index(footer.Data, []byte(identityKey)))
	footer.Expect(identityKey + "\x18")
	identity = footer.Text()
	return table, identity, !footer.Bad && !pages.Bad && len(table) > 0 && rows > 0
}

var kinds = map[format.Type]columns.Kind{format.Int64: columns.Integer, format.Double: columns.Float, format.ByteArray: columns.Blob}
