package acceptance

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"testing"

	"github.com/apache/arrow-go/v18/parquet"
	"github.com/apache/arrow-go/v18/parquet/file"
	"github.com/xitongsys/parquet-go/reader"
	"github.com/xitongsys/parquet-go/source"
)

func everyParquetFile(t *testing.T) []string {
	tables := matches(t, documents(t), "*.parquet")
	if len(tables) < 7 {
		t.Fatalf("the folder has only %v", tables)
	}
	return append(tables, matches(t, documents(t), "partials", "*.parquet")...)
}

// inMemory is a file as the second reader wants it.
type inMemory struct {
	*bytes.Reader
	io.WriteCloser
	data []byte
}

func (f inMemory) Open(string) (source.ParquetFile, error) {
	return inMemory{Reader: bytes.NewReader(f.data), data: f.data}, nil
}
func (f inMemory) Create(string) (source.ParquetFile, error) { return nil, errors.ErrUnsupported }

func TestASecondReaderAgreesWithArrowOnEveryTable(t *testing.T) {
	t.Parallel()
	for _, path := range everyParquetFile(t) {
		opened, _ := inMemory{data: read(t, path)}.Open("")
		second, err := reader.NewParquetColumnReader(opened, 1)
		check(t, err)
		for i, want := range readWithArrow(t, path) {
			values, _, _, err := second.ReadColumnByIndex(int64(i), second.GetNumRows())
			check(t, err)
			got := want[:1:1]
			for _, value := range values {
				if got = append(got, ""); value != nil {
					got[len(got)-1] = fmt.Sprint(value)
				}
			}
			if !slices.Equal(got, want) {
				t.Errorf("%s: the readers differ on %s", path, want[0])
			}
		}
	}
}

func TestFootersSayWhatThePagesHold(t *testing.T) {
	t.Parallel()
	for _, path := range everyParquetFile(t) {
		f, err := file.OpenParquetFile(path, false)
		check(t, err)
		for g := range f.NumRowGroups() {
			group := f.RowGroup(g)
			if int(group.MetaData().Ordinal()) != g {
				t.Errorf("%s: row group %d has the ordinal %d", path, g, group.MetaData().Ordinal())
			}
			for i := range group.NumColumns() {
				chunk, err := group.MetaData().ColumnChunk(i)
				check(t, err)
				used, values := pagesOf(t, group, i, f.MetaData().Schema.Column(i).MaxDefinitionLevel() > 0)
				if !slices.Equal(used, slices.Sorted(slices.Values(chunk.Encodings()))) || values != chunk.NumValues() || chunk.HasDictionaryPage() != slices.Contains(used, parquet.Encodings.RLEDict) {
					t.Errorf("%s: %s lists %v and %d values, but has %v and %d", path, chunk.PathInSchema(), chunk.Encodings(), chunk.NumValues(), used, values)
				}
			}
		}
		f.Close()
	}
}

func pagesOf(t *testing.T, group *file.RowGroupReader, column int, nullable bool) (encodings []parquet.Encoding, values int64) {
	pages, err := group.GetColumnPageReader(column)
	check(t, err)
	for pages.Next() {
		page := pages.Page()
		if encodings = append(encodings, parquet.Encoding(page.Encoding())); page.NumValues() == 0 {
			t.Error("a page is empty")
		}
		if data, ok := page.(*file.DataPageV1); ok {
			if values += int64(page.NumValues()); nullable {
				encodings = append(encodings, data.DefinitionLevelEncoding())
			}
		}
	}
	check(t, pages.Err())
	return slices.Compact(slices.Sorted(slices.Values(encodings))), values
}
