package columns

import (
	"encoding/binary"

	"github.com/parquet-go/parquet-go/deprecated"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
)

// The files are the plainest that Parquet allows: no compression, and in each row
// group one page of values for each column. A group has at most 65,536 rows.
const (
	Magic     = "PAR1"      // starts and ends a file
	CreatedBy = "fivenines" // is the last text of its footer
	valueSize = 8

	// A page header ends with statistics, which hold only the number of nulls.
	statisticsStart, pageHeaderEnd = "\x1c\x36", "\x00\x00\x00"
)

// Chunk is where one column of a row group lies, counted from the group's start.
type Chunk struct {
	Start, Page, Values, End int // Page is after the dictionary, if there is one
	Nulls                    int
}

// Group is a row group in a file.
type Group struct {
	Offset int64
	Rows   int
	Chunks []Chunk
}

// AppendGroup appends the pages of columns of one length.
func AppendGroup(data []byte, columns []Column) ([]byte, Group) {
	origin, group := len(data), Group{Rows: columns[0].Len(), Chunks: make([]Chunk, len(columns))}
	var values []byte
	for i, c := range columns {
		chunk, encoding := Chunk{Start: len(data) - origin, Nulls: c.Len() - len(c.Bits) - len(c.Texts)}, format.Plain
		if values = values[:0]; c.Present != nil {
			values = appendPresence(values, c.Present)
		}
		if c.Repeats && chunk.Nulls < group.Rows { // some readers fail on an empty dictionary
			data, values = appendDictionary(data, values, c)
			encoding = format.RLEDictionary
		} else {
			values = AppendValues(values, c)
		}
		chunk.Page = len(data) - origin
		data = appendPageHeader(data, group.Rows, chunk.Nulls, len(values), encoding)
		chunk.Values = len(data) - origin
		data = append(data, values...)
		chunk.End = len(data) - origin
		group.Chunks[i] = chunk
	}
	return data, group
}

// AppendValues appends a column in Parquet's plain encoding.
func AppendValues(data []byte, c Column) []byte {
	for _, bits := range c.Bits {
		data = binary.LittleEndian.AppendUint64(data, bits)
	}
	for _, text := range c.Texts {
		data = append(binary.LittleEndian.AppendUint32(data, uint32(len(text))), text...)
	}
	return data
}

// appendRuns writes values in Parquet's run-length encoding.
func appendRuns[T comparable](data []byte, values []T, appendValue func([]byte, T) []byte) []byte {
	for len(values) > 0 {
		length := 1
		for length < len(values) && values[length] == values[0] {
			length++
		}
		data, values = appendValue(binary.AppendUvarint(data, uint64(length)<<1), values[0]), values[length:]
	}
	return data
}

func appendPresence(data []byte, present []bool) []byte {
	levels := appendRuns(nil, present, func(data []byte, present bool) []byte {
		if present {
			return append(data, 1)
		}
		return append(data, 0)
	})
	return append(binary.LittleEndian.AppendUint32(data, uint32(len(levels))), levels...)
}

// appendDictionary appends the page of a column's distinct values to data, and to
// runs the places of all its values in that page.
func appendDictionary(data, runs []byte, c Column) (pages, places []byte) {
	const placeBits = 16
	var distinct Column
	runs = appendPlaces(append(runs, placeBits), c.Bits, &distinct.Bits)
	runs = appendPlaces(runs, c.Texts, &distinct.Texts)
	page := AppendValues(nil, distinct)
	data = append(appendPageStart(data, format.DictionaryPage, len(page)), 0x4c)
	data = append(appendFields(data, distinct.Len(), int(format.Plain)), 0, 0)
	return append(data, page...), runs
}

func appendPlaces[T comparable](runs []byte, values []T, distinct *[]T) []byte {
	places := map[T]int{}
	return appendRuns(runs, values, func(runs []byte, value T) []byte {
		if _, known := places[value]; !known {
			places[value], *distinct = len(*distinct), append(*distinct, value)
		}
		return binary.LittleEndian.AppendUint16(runs, uint16(places[value]))
	})
}

// Page headers are written by hand, in Thrift's compact protocol: there are
// thousands a second. A field is a byte for its number and type, then its value.
func appendPageHeader(data []byte, rows, nulls, size int, encoding format.Encoding) []byte {
	data = append(appendPageStart(data, format.DataPage, size), 0x2c)
	data = append(appendFields(data, rows, int(encoding), int(format.RLE), int(format.RLE)), statisticsStart...)
	return append(binary.AppendVarint(data, int64(nulls)), pageHeaderEnd...)
}

func appendPageStart(data []byte, kind format.PageType, size int) []byte {
	return appendFields(data, int(kind), size, size)
}

func appendFields(data []byte, values ...int) []byte {
	const nextInt32 = 0x15
	for _, value := range values {
		data = binary.AppendVarint(append(data, nextInt32), int64(value))
	}
	return data
}

// Footer returns the end of a file with those columns and groups.
func Footer(columns []Column, groups []Group, notes ...format.KeyValue) ([]byte, error) {
	file := &format.FileMetaData{Version: 1, KeyValueMetadata: notes, CreatedBy: CreatedBy}
	file.Schema = append(file.Schema, format.SchemaElement{Name: "sums", NumChildren: thrift.New(int32(len(columns)))})
	paths := make([][]string, len(columns))
	for i, c := range columns {
		element := format.SchemaElement{Name: c.Name, Type: thrift.New(c.Kind.physical()), RepetitionType: thrift.New(format.Required)}
		if c.Present != nil {
			element.RepetitionType = thrift.New(format.Optional)
		}
		if meaning, has := meanings[c.Kind]; has {
			element.ConvertedType = thrift.New(meaning)
		}
		file.Schema, paths[i] = append(file.Schema, element), []string{c.Name}
	}
	for ordinal, g := range groups {
		chunks := make([]format.ColumnChunk, len(columns))
		for i, chunk := range g.Chunks {
			size := int64(chunk.End - chunk.Start)
			chunks[i].MetaData = format.ColumnMetaData{
				Type: columns[i].Kind.physical(), Encoding: []format.Encoding{format.Plain}, PathInSchema: paths[i], Codec: format.Uncompressed,
				NumValues: int64(g.Rows), TotalUncompressedSize: size, TotalCompressedSize: size,
				DataPageOffset: g.Offset + int64(chunk.Page), Statistics: format.Statistics{NullCount: int64(chunk.Nulls)},
			}
			meta := &chunks[i].MetaData
			if columns[i].Present != nil {
				meta.Encoding = append(meta.Encoding, format.RLE)
			}
			if chunk.Page > chunk.Start {
				meta.Encoding, meta.DictionaryPageOffset = append(meta.Encoding, format.RLEDictionary), g.Offset+int64(chunk.Start)
			}
		}
		file.NumRows += int64(g.Rows)
		file.RowGroups = append(file.RowGroups, format.RowGroup{
			Columns: chunks, TotalByteSize: int64(g.Chunks[len(chunks)-1].End), NumRows: int64(g.Rows), Ordinal: int16(ordinal),
		})
	}
	footer, err := thrift.Marshal(new(thrift.CompactProtocol), file)
	return append(binary.LittleEndian.AppendUint32(footer, uint32(len(footer))), Magic...), err
}

var meanings = map[Kind]deprecated.ConvertedType{Text: deprecated.UTF8, Unsigned: deprecated.Uint64}

func (k Kind) physical() format.Type {
	return [...]format.Type{Integer: format.Int64, Float: format.Double, Unsigned: format.Int64, Blob: format.ByteArray, Text: format.ByteArray}[k]
}

// SkipPageHeader passes over the header of a page of values.
func (c *Cursor) SkipPageHeader() {
	for _, field := range []string{"\x15", "\x15", "\x15", "\x2c\x15", "\x15", "\x15", "\x15"} {
		c.Expect(field)
		c.Number()
	}
	c.Expect(statisticsStart + "\x00" + pageHeaderEnd)
}
