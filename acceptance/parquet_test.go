package acceptance

import (
	"bytes"
	"encoding/csv"
	"path/filepath"
	"slices"
	"strconv"
	"testing"

	"github.com/apache/arrow-go/v18/parquet"
	"github.com/apache/arrow-go/v18/parquet/file"
)

// readWithArrow returns a file's columns as text, each starting with its name.
// Apache Arrow's reader shares no code with the writer. A null is empty.
func readWithArrow(t *testing.T, path string) [][]string {
	t.Helper()
	reader, err := file.OpenParquetFile(path, false)
	check(t, err)
	defer reader.Close()
	columns := make([][]string, reader.MetaData().Schema.NumColumns())
	for i := range columns {
		columns[i] = []string{reader.MetaData().Schema.Column(i).Name()}
		for g := range reader.NumRowGroups() {
			chunk, err := reader.RowGroup(g).Column(i)
			check(t, err)
			columns[i] = append(columns[i], chunkText(t, chunk)...)
		}
		if int64(len(columns[i])-1) != reader.NumRows() {
			t.Fatalf("%s: %s has %d values for %d rows", path, columns[i][0], len(columns[i])-1, reader.NumRows())
		}
	}
	return columns
}

func chunkText(t *testing.T, chunk file.ColumnChunkReader) []string {
	t.Helper()
	switch c := chunk.(type) {
	case *file.Int64ColumnChunkReader:
		return valueTexts(t, c, func(n int64) string { return strconv.FormatInt(n, 10) })
	case *file.Float64ColumnChunkReader:
		return valueTexts(t, c, func(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) })
	case *file.ByteArrayColumnChunkReader:
		return valueTexts(t, c, parquet.ByteArray.String)
	}
	t.Fatalf("%s has the unexpected type %s", chunk.Descriptor().Name(), chunk.Type())
	return nil
}

type typedChunk[T any] interface {
	file.ColumnChunkReader
	ReadBatch(size int64, values []T, definition, repetition []int16) (int64, int, error)
}

func valueTexts[T any](t *testing.T, chunk typedChunk[T], format func(T) string) (texts []string) {
	t.Helper()
	for chunk.HasNext() {
		value := make([]T, 1)
		_, present, err := chunk.ReadBatch(1, value, make([]int16, 1), nil)
		check(t, err)
		text := ""
		if present == 1 {
			if text = format(value[0]); text == "" && chunk.Descriptor().MaxDefinitionLevel() > 0 {
				t.Fatalf("%s holds empty text in place of a null", chunk.Descriptor().Name())
			}
		}
		texts = append(texts, text)
	}
	check(t, chunk.Err())
	return texts
}

func named(t *testing.T, columns [][]string, name string) []string {
	t.Helper()
	i := slices.IndexFunc(columns, func(c []string) bool { return c[0] == name })
	if i < 0 {
		t.Fatalf("there is no column %s", name)
	}
	return columns[i][1:]
}

func TestArrowReadsWhatTheCSVSays(t *testing.T) {
	dir := varied(t)
	for _, stem := range []string{"results", "boundaries"} {
		columns := readWithArrow(t, filepath.Join(dir, stem+".parquet"))
		rows, err := csv.NewReader(bytes.NewReader(read(t, dir, stem+".csv"))).ReadAll()
		check(t, err)
		if len(rows) < 2 || len(rows) != len(columns[0]) || len(rows[0]) != len(columns) {
			t.Fatalf("%s: the CSV is %d by %d, the Parquet file %d by %d", stem, len(rows), len(rows[0]), len(columns[0]), len(columns))
		}
		for i, row := range rows {
			for j, want := range row {
				if got := columns[j][i]; got != want {
					t.Errorf("%s, row %d, %s: Arrow reads %q, the CSV has %q", stem, i, rows[0][j], got, want)
				}
			}
		}
	}
}

// storedSums reads a folder's packs as one dataset, and returns each row by what names it.
func storedSums(t *testing.T, dir string) map[string]map[string]string {
	t.Helper()
	rows := map[string]map[string]string{}
	for _, path := range matches(t, dir, "partials", "*.parquet") {
		columns := readWithArrow(t, path)
		for i := range len(columns[0]) - 1 {
			row := map[string]string{}
			for _, column := range columns {
				row[column[0]] = column[1+i]
			}
			rows[row["point_id"]+" "+row["method"]+" "+row["shard"]+" "+row["row"]] = row
		}
	}
	return rows
}

func TestArrowReadsPacksThatAddUpToTheResults(t *testing.T) {
	dir := varied(t)
	results, rows := readWithArrow(t, filepath.Join(dir, "results.parquet")), storedSums(t, dir)
	for inPack, inResults := range map[string]string{"phases": "phases", "arrived": "packets"} {
		sum := 0
		for _, row := range rows {
			// The first point has only a budget, so all its shards count.
			if n, _ := strconv.Atoi(row[inPack]); row["point_id"] == named(t, results, "point_id")[0] {
				sum += n
			}
		}
		if want := named(t, results, inResults)[0]; sum == 0 || strconv.Itoa(sum) != want {
			t.Errorf("the packs' %s add up to %d, the results say %s", inPack, sum, want)
		}
	}
}
