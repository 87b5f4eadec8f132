package partial

import (
	"encoding/binary"

	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
)

// The file is the plainest that Parquet allows: one row group, and for each
// column one uncompressed page of required, plainly encoded 8-byte values.
// It is laid out here because the bytes of a general writer change with its
// version, its buffer sizes and the processor.
const (
	magic     = "PAR1"
	createdBy = "fivenines"
	valueSize = 8

	// hashFromEnd locates the hash, which is the footer's last key-value pair. After
	// it come the pair's end, created_by with its two-byte header, the footer's
	// end, the footer's length and the magic.
	hashFromEnd = 64 + 1 + 2 + len(createdBy) + 1 + 4 + len(magic)
)

// layOut returns the Parquet file of the columns, with a blank hash.
func layOut(columns []column, identity string) ([]byte, error) {
	rows := len(columns[0].values)
	header, err := pageHeader(rows)
	if err != nil {
		return nil, err
	}
	pageSize := len(header) + valueSize*rows
	footer, err := thrift.Marshal(new(thrift.CompactProtocol), metadata(columns, int64(pageSize), identity))
	if err != nil {
		return nil, err
	}
	data := make([]byte, 0, len(columns)*pageSize+len(footer)+4+2*len(magic))
	data = append(data, magic...)
	for _, c := range columns {
		data = append(data, header...)
		for _, bits := range c.values {
			data = binary.LittleEndian.AppendUint64(data, bits)
		}
	}
	data = append(data, footer...)
	data = binary.LittleEndian.AppendUint32(data, uint32(len(footer)))
	return append(data, magic...), nil
}

// readValues fills the columns from the places where layOut puts their values.
func readValues(columns []column, data []byte) error {
	rows := len(columns[0].values)
	header, err := pageHeader(rows)
	if err != nil {
		return err
	}
	if len(data) < len(magic)+len(columns)*(len(header)+valueSize*rows) {
		return ErrSchema
	}
	data = data[len(magic):]
	for _, c := range columns {
		data = data[len(header):]
		for row := range c.values {
			c.values[row], data = binary.LittleEndian.Uint64(data), data[valueSize:]
		}
	}
	return nil
}

func pageHeader(rows int) ([]byte, error) {
	return thrift.Marshal(new(thrift.CompactProtocol), &format.PageHeader{
		Type:                 format.DataPage,
		UncompressedPageSize: int32(valueSize * rows),
		CompressedPageSize:   int32(valueSize * rows),
		DataPageHeader: thrift.New(format.DataPageHeader{
			NumValues:               int32(rows),
			Encoding:                format.Plain,
			DefinitionLevelEncoding: format.RLE,
			RepetitionLevelEncoding: format.RLE,
		}),
	})
}

func metadata(columns []column, pageSize int64, identity string) *format.FileMetaData {
	rows := int64(len(columns[0].values))
	elements := make([]format.SchemaElement, 1, 1+len(columns))
	elements[0] = format.SchemaElement{Name: "sums", NumChildren: thrift.New(int32(len(columns)))}
	chunks := make([]format.ColumnChunk, len(columns))
	encodings := []format.Encoding{format.Plain}
	for i, c := range columns {
		kind := format.Int64
		if c.isFloat {
			kind = format.Double
		}
		elements = append(elements, format.SchemaElement{
			Name: c.name, Type: thrift.New(kind), RepetitionType: thrift.New(format.Required),
		})
		chunks[i].MetaData = format.ColumnMetaData{
			Type:                  kind,
			Encoding:              encodings,
			PathInSchema:          []string{c.name},
			Codec:                 format.Uncompressed,
			NumValues:             rows,
			TotalUncompressedSize: pageSize,
			TotalCompressedSize:   pageSize,
			DataPageOffset:        int64(len(magic)) + int64(i)*pageSize,
		}
	}
	return &format.FileMetaData{
		Version:   1,
		Schema:    elements,
		NumRows:   rows,
		RowGroups: []format.RowGroup{{Columns: chunks, TotalByteSize: pageSize * int64(len(columns)), NumRows: rows}},
		KeyValueMetadata: []format.KeyValue{
			{Key: "fivenines.shard", Value: identity},
			{Key: "fivenines.sha256", Value: blankHash},
		},
		CreatedBy: createdBy,
	}
}
