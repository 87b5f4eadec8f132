package partial

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"

	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/internal/store/columns"
	"github.com/fivenines/fivenines/model"
)

var example = shard.Spec{Scenario: model.Default(), Method: shard.Method{Estimator: model.Plain}, Seed: 7, Index: 3}

type column = columns.Column

// filled returns columns in which every value differs.
func filled(rows int) []column {
	random := rand.New(rand.NewPCG(1, 2))
	table := columns.FromRows(make([]shard.Row, rows))
	table = table[:len(table)-1]
	for _, c := range table {
		for row := range c.Bits {
			if c.Bits[row] = random.Uint64() >> 2; c.Kind == columns.Float {
				c.Bits[row] = math.Float64bits(random.Float64())
			}
		}
	}
	return table
}

func encoded(t testing.TB) ([]shard.Row, []byte) {
	rows, _ := columns.ToRows(filled(example.Rows()))
	rows[1].Details = model.Details{"one": {0, 0, 1.5, 0, 2}, "zeros": {0}}
	data, err := Encode(example, rows)
	if err != nil {
		t.Fatal(err)
	}
	return rows, data
}

// sealed gives data a correct hash, as a faulty writer would.
func sealed(data []byte) []byte {
	data = slices.Clone(data)
	if len(data) >= hashFromEnd {
		copy(hashField(data), digest(data))
	}
	return data
}

func TestRoundTrip(t *testing.T) {
	rows, data := encoded(t)
	if got, err := Decode(example, data); err != nil || !reflect.DeepEqual(got, rows) {
		t.Fatalf("got %v, %v; want %v", got, err, rows)
	}
}

func TestAParquetReaderSeesTheValuesAndTheHash(t *testing.T) {
	_, data := encoded(t)
	file, err := parquet.OpenFile(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		t.Fatal(err)
	}
	rows := make([]parquet.Row, example.Rows())
	reader := file.RowGroups()[0].Rows()
	defer reader.Close()
	if n, err := reader.ReadRows(rows); n != len(rows) || file.NumRows() != int64(n) {
		t.Fatalf("read %d of %d rows: %v", n, file.NumRows(), err)
	}
	for i, c := range filled(len(rows)) {
		if name := file.Schema().Fields()[i].Name(); name != c.Name {
			t.Errorf("column %d is %s, want %s", i, name, c.Name)
		}
		for row, want := range c.Bits {
			if v := rows[row][i]; v.Uint64() != want || (v.Kind() == parquet.Double) != (c.Kind == columns.Float) {
				t.Errorf("%s, row %d: got %v", c.Name, row, v)
			}
		}
	}
	hash, _ := file.Lookup("fivenines.sha256")
	if want := fmt.Sprintf("%x", sha256.Sum256(bytes.Replace(data, []byte(hash), []byte(blankHash), 1))); hash != want {
		t.Errorf("the hash is %s, want %s", hash, want)
	}
	if id, _ := file.Lookup("fivenines.shard"); !strings.Contains(id, "seed=7 shard=3 scenario=(harq=cc ") {
		t.Errorf("the identity is %q", id)
	}
}

func TestColumnsAreReadByName(t *testing.T) {
	table := filled(example.Rows())
	want, _ := columns.ToRows(table)
	slices.Reverse(table)
	table = slices.Insert(table, 3, column{Name: "a_later_sum", Kind: columns.Float, Bits: table[0].Bits})
	data, _ := layOut(table, example.Name().String())
	if got, err := Decode(example, sealed(data)); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, %v", got, err)
	}
}

// Partials are checked by encoding them again, so the layout may never change.
func TestTheLayoutIsFixed(t *testing.T) {
	data, err := layOut([]column{{Name: "count", Bits: []uint64{1, 2}}, {Name: "sum", Kind: columns.Float, Bits: []uint64{3, 4}}}, "identity")
	const want = "57a15b24abe0b9342160a1d20b676c371180fd57fbe71cf685fdb8506558472b"
	if got := fmt.Sprintf("%x", sha256.Sum256(data)); err != nil || got != want {
		t.Errorf("got %s, %v", got, err)
	}
}

func TestEveryFlippedBitAndEveryCutIsRefused(t *testing.T) {
	_, data := encoded(t)
	for bit := range 8 * len(data) {
		data[bit/8] ^= 1 << (bit % 8)
		if _, err := Decode(example, data); !errors.Is(err, ErrHash) {
			t.Fatalf("bit %d: %v", bit, err)
		}
		data[bit/8] ^= 1 << (bit % 8)
	}
	for size := range len(data) {
		if _, err := Decode(example, data[:size]); err == nil {
			t.Fatalf("accepted the first %d bytes", size)
		}
	}
	if _, err := Decode(example, sealed(make([]byte, MaxSize+1))); !errors.Is(err, ErrSize) {
		t.Errorf("an oversized file: %v", err)
	}
}

func TestAnotherShardsPartialIsRefused(t *testing.T) {
	_, data := encoded(t)
	for name, change := range map[string]func(*shard.Spec){
		"index":     func(s *shard.Spec) { s.Index = 33 },
		"seed":      func(s *shard.Spec) { s.Seed++ },
		"estimator": func(s *shard.Spec) { s.Estimator = model.Splitting },
		"revision":  func(s *shard.Spec) { s.Revision++ },
		"scenario":  func(s *shard.Spec) { s.Scenario.NoiseDBm = -129 },
	} {
		other := example
		change(&other)
		if _, err := Decode(other, data); !errors.Is(err, ErrIdentity) {
			t.Errorf("another %s: %v", name, err)
		}
	}
	older := strings.Replace(example.Name().String(), fmt.Sprint("model=", model.Version), "model=0", 1)
	data, _ = layOut(filled(example.Rows()), older)
	if _, err := Decode(example, sealed(data)); !errors.Is(err, ErrIdentity) {
		t.Errorf("another model version: %v", err)
	}
}

func TestAnotherSchemaIsRefused(t *testing.T) {
	rows := example.Rows()
	renamed, retyped := filled(rows), filled(rows)
	renamed[0].Name += "_x"
	retyped[0].Kind = columns.Float
	for name, table := range map[string][]column{
		"a missing column": filled(rows)[1:], "an extra row": filled(rows + 1), "another name": renamed, "another type": retyped,
	} {
		data, _ := layOut(table, example.Name().String())
		if _, err := Decode(example, sealed(data)); !errors.Is(err, ErrSchema) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestSumsThatAreNotFiniteAreRefused(t *testing.T) {
	for _, bad := range []float64{math.NaN(), math.Inf(1)} {
		table := filled(example.Rows())
		table[slices.IndexFunc(table, func(c column) bool { return c.Kind == columns.Float })].Bits[0] = math.Float64bits(bad)
		for _, row := range []shard.Row{{Sums: model.Sums{Power: bad}}, {Details: model.Details{"list": {bad}}}} {
			if _, err := Encode(example, slices.Repeat([]shard.Row{row}, example.Rows())); err == nil {
				t.Errorf("encoded %v", row)
			}
		}
		data, _ := layOut(table, example.Name().String())
		if _, err := Decode(example, sealed(data)); err == nil {
			t.Errorf("decoded %v", bad)
		}
	}
}

func BenchmarkEncodeAndDecode(b *testing.B) {
	rows, data := encoded(b)
	for b.Loop() {
		data, _ = Encode(example, rows)
		if _, err := Decode(example, data); err != nil {
			b.Fatal(err)
		}
	}
	b.ReportMetric(float64(len(data)), "bytes/partial")
}
