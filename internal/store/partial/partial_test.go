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
	"github.com/fivenines/fivenines/model"
)

var example = shard.Spec{Scenario: model.Default(), Method: shard.Method{Estimator: model.Plain}, Seed: 7, Index: 3}

// filled returns columns in which every value differs.
func filled(rows int) []column {
	random := rand.New(rand.NewPCG(1, 2))
	columns := toColumns(make([]shard.Row, rows))
	for _, c := range columns {
		for row := range c.values {
			if c.values[row] = random.Uint64() >> 2; c.isFloat {
				c.values[row] = math.Float64bits(random.Float64())
			}
		}
	}
	return columns
}

func encoded(t testing.TB) ([]shard.Row, []byte) {
	rows := toRows(filled(example.Rows()))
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
		if name := file.Schema().Fields()[i].Name(); name != c.name {
			t.Errorf("column %d is %s, want %s", i, name, c.name)
		}
		for row, want := range c.values {
			if v := rows[row][i]; v.Uint64() != want || (v.Kind() == parquet.Double) != c.isFloat {
				t.Errorf("%s, row %d: got %v", c.name, row, v)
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

// Stored partials are read by encoding them again, so the layout may never change.
func TestTheLayoutIsFixed(t *testing.T) {
	data, err := layOut([]column{{"count", false, []uint64{1, 2}}, {"sum", true, []uint64{3, 4}}}, "identity")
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
		"scenario":  func(s *shard.Spec) { s.Scenario.NoiseDBm = -129 },
	} {
		other := example
		change(&other)
		if _, err := Decode(other, data); !errors.Is(err, ErrIdentity) {
			t.Errorf("another %s: %v", name, err)
		}
	}
	older := strings.Replace(identity(example), fmt.Sprint("model=", model.Version), "model=0", 1)
	data, _ = layOut(filled(example.Rows()), older)
	if _, err := Decode(example, sealed(data)); !errors.Is(err, ErrIdentity) {
		t.Errorf("another model version: %v", err)
	}
}

func TestAnotherSchemaIsRefused(t *testing.T) {
	rows := example.Rows()
	renamed, retyped := filled(rows), filled(rows)
	renamed[0].name += "_x"
	retyped[0].isFloat = !retyped[0].isFloat
	for name, columns := range map[string][]column{
		"a missing column": filled(rows)[1:], "an extra row": filled(rows + 1), "another name": renamed, "another type": retyped,
	} {
		data, _ := layOut(columns, identity(example))
		if _, err := Decode(example, sealed(data)); !errors.Is(err, ErrSchema) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestSumsThatAreNotFiniteAreRefused(t *testing.T) {
	for _, bad := range []float64{math.NaN(), math.Inf(1)} {
		columns := filled(example.Rows())
		columns[slices.IndexFunc(columns, func(c column) bool { return c.isFloat })].values[0] = math.Float64bits(bad)
		if _, err := Encode(example, toRows(columns)); err == nil {
			t.Errorf("encoded %v", bad)
		}
		data, _ := layOut(columns, identity(example))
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
