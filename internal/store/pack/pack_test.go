package pack

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/parquet-go/parquet-go"

	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/internal/store/atomicfile"
	"github.com/fivenines/fivenines/model"
)

func made(n int) Shard {
	s := Shard{Name: shard.Name{Scenario: fmt.Sprint("load=", n%7), Method: shard.Method{Estimator: model.Plain}, Seed: 1 << 63, Index: n / 7}}
	for row := range 1 + n%16 {
		r := shard.Row{Sums: model.Sums{Arrived: int64(1000*n + row), Power: float64(n) / 3}}
		if n%3 == 0 {
			r.Details = model.Details{"list": {0, float64(row)}}
		}
		s.Rows = append(s.Rows, r)
	}
	return s
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

type opened struct {
	*Store
	t        *testing.T
	problems []string
}

func open(t *testing.T, dir string) *opened {
	o := &opened{t: t}
	var err error
	o.Store, err = Open(t.Context(), dir, Options{
		Problem:  func(path string, problem error) { o.problems = append(o.problems, fmt.Sprint(path, " ", problem)) },
		SetAside: os.Remove, Unpacked: func(err error) { t.Error(err) },
	})
	check(t, err)
	return o
}

func (o *opened) put(from, to int) *opened {
	for n := from; n < to; n++ {
		_, err := o.Put(made(n), func() {})
		check(o.t, err)
	}
	return o
}

// missing counts which of the first shards are absent. None may be wrong.
func (o *opened) missing(shards int) (missing int) {
	for n := range shards {
		if want := made(n); o.Load(want.Name, len(want.Rows)) == nil {
			missing++
		} else if got := o.Load(want.Name, len(want.Rows)); !reflect.DeepEqual(got, want.Rows) {
			o.t.Fatalf("shard %d reads as %v", n, got)
		}
	}
	return missing
}

func files(dir, pattern string) []string {
	paths, _ := filepath.Glob(filepath.Join(dir, pattern))
	return paths
}

// datasetRows reads the packs as other programs do.
func datasetRows(t *testing.T, dir string) (count int) {
	type row struct {
		Scenario string `parquet:"scenario"`
		Shard    int    `parquet:"shard"`
		Row      int    `parquet:"row"`
		Arrived  int    `parquet:"arrived"`
	}
	for _, path := range files(dir, "[^_.]*") {
		rows, err := parquet.ReadFile[row](path)
		check(t, err)
		for _, r := range rows {
			if want := made(r.Arrived / 1000).Name; r.Scenario != want.Scenario || r.Shard != want.Index || r.Row != r.Arrived%1000 {
				t.Fatalf("%s has the row %+v", path, r)
			}
		}
		count += len(rows)
	}
	return count
}

func TestManyShardsAndManyRunsLeaveFewFiles(t *testing.T) {
	const runs, each, fullSize = 80, 16, 1 << 20
	dir := t.TempDir()
	for run := range runs {
		o := open(t, dir)
		o.fullSize = fullSize
		check(t, o.put(run*each, (run+1)*each).put(0, 3).Close())
	}
	o := open(t, dir)
	defer o.Close()
	if count := len(files(dir, "*")); o.missing(runs*each) > 0 || count > MostSmall+4 || o.problems != nil {
		t.Errorf("%d files, and the problems %q", count, o.problems)
	}
	if got, want := datasetRows(t, dir), runs*each*17/2; got != want {
		t.Errorf("the dataset has %d rows, not %d", got, want)
	}
}

func TestAFullJournalBecomesAPack(t *testing.T) {
	dir := t.TempDir()
	o := open(t, dir)
	defer o.Close()
	o.fullSize = 100_000
	if o.put(0, 200); len(files(dir, "pack-*")) != 3 || len(files(dir, journalPrefix+"*")) != 1 || o.missing(200) > 0 {
		t.Errorf("the folder holds %v", files(dir, "*"))
	}
}

func TestAJournalCutAnywhereKeepsWhatWasWhole(t *testing.T) {
	o := open(t, t.TempDir())
	defer o.Close()
	var ends []int
	var durable atomic.Int64
	for n := range 4 {
		_, err := o.Put(made(n), func() { durable.Add(1) })
		check(t, err)
		ends = append(ends, int(o.journal.size))
	}
	if check(t, o.Flush()); durable.Load() != 4 {
		t.Errorf("%d shards were called durable", durable.Load())
	}
	journal, err := os.ReadFile(o.journal.path)
	check(t, err)
	for cut := len(journal); cut >= 0; cut -= 211 {
		dir := t.TempDir()
		check(t, os.WriteFile(filepath.Join(dir, journalPrefix+"x"), journal[:cut], 0o666))
		whole, _ := slices.BinarySearch(ends, cut+1)
		after := open(t, dir)
		if after.missing(whole) > 0 || after.missing(4) != 4-whole || after.problems != nil || files(dir, journalPrefix+"*") != nil {
			t.Fatalf("cut at %d: %q in %v", cut, after.problems, files(dir, "*"))
		}
		check(t, after.Close())
	}
}

func TestAKillWhilePackingLeavesNoRowTwice(t *testing.T) {
	dir := t.TempDir()
	o := open(t, dir).put(0, 32)
	path := o.journal.path
	journal, err := os.ReadFile(path)
	check(t, errors.Join(err, o.Close(), os.WriteFile(path, journal, 0o666), os.WriteFile(atomicfile.TempPath(dir), []byte("half"), 0o666)))
	o = open(t, dir)
	defer o.Close()
	if rows := datasetRows(t, dir); o.missing(32) > 0 || rows != 32*17/2 || len(files(dir, "*")) != 2 {
		t.Errorf("%d rows in %v", rows, files(dir, "*"))
	}
}

func TestAFlippedBitIsNoticedAndCostsAtMostAFrame(t *testing.T) {
	const shards, mostInAFrame = 160, 45
	source := t.TempDir()
	check(t, open(t, source).put(0, shards).Close())
	path := files(source, "pack-*")[0]
	sound, err := os.ReadFile(path)
	check(t, err)
	random, costs := rand.New(rand.NewPCG(1, 2)), map[int]int{}
	for trial := range 60 {
		dir, data, at := t.TempDir(), slices.Clone(sound), random.IntN(len(sound))
		if trial < 24 { // the first frame's mark, sizes and head
			at = trial
		}
		data[at] ^= 1 << random.IntN(8)
		check(t, os.WriteFile(filepath.Join(dir, filepath.Base(path)), data, 0o666))
		o := open(t, dir)
		lost := o.missing(shards)
		if costs[min(lost, 2)]++; lost > mostInAFrame || o.problems == nil {
			t.Fatalf("byte %d cost %d shards, with the problems %q", at, lost, o.problems)
		}
		if check(t, o.put(0, shards).Close()); datasetRows(t, dir) != shards*17/2 {
			t.Fatalf("byte %d: the dataset is not whole again", at)
		}
	}
	if len(costs) < 3 {
		t.Errorf("the flips missed a kind of place: %v", costs)
	}
}

func TestAPurgeIsNamedOnceOrOutlasted(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "partials")
	check(t, open(t, dir).put(0, 10).Close())
	running := open(t, dir).put(10, 20)
	check(t, errors.Join(os.RemoveAll(dir), running.Close()))
	after := open(t, dir)
	if after.missing(20) > 0 {
		t.Error("a purge during a run lost shards")
	}
	check(t, errors.Join(after.Close(), os.Remove(files(dir, "pack-*")[0])))
	for _, want := range []int{1, 0} {
		o := open(t, dir)
		if check(t, o.Close()); len(o.problems) != want || want > 0 && !strings.Contains(o.problems[0], "missing, with its 20 shards") {
			t.Errorf("got %q", o.problems)
		}
	}
}

func TestAShardServesOnlyWhereItHasTheSameSums(t *testing.T) {
	o := open(t, t.TempDir())
	defer o.Close()
	stored := made(0)
	stored.Name.Method.Details = "delays+zones"
	_, err := o.Put(stored, func() {})
	check(t, err)
	for method, serves := range map[string]bool{
		"plain": true, "plain~with=zones": true, "plain~with=users": false, "plain~rev=1": false, "plain~warm=9": false, "splitting": false,
	} {
		name := stored.Name
		name.Method, _ = shard.ParseMethod(method)
		if got := o.Load(name, 1) != nil; got != serves {
			t.Errorf("%s: %v", method, got)
		}
	}
}

func TestLongScenariosFitTheirHeads(t *testing.T) {
	dir := t.TempDir()
	long := func(n int) Shard {
		s := made(0)
		s.Name.Scenario = fmt.Sprint(n, strings.Repeat("123.456789,", 20_000))
		return s
	}
	o := open(t, dir)
	for n := range 30 {
		_, err := o.Put(long(n), func() {})
		check(t, err)
	}
	check(t, o.Close())
	o = open(t, dir)
	defer o.Close()
	if o.Load(long(0).Name, 1) == nil || o.Load(long(29).Name, 1) == nil || o.problems != nil {
		t.Errorf("shards are lost: %.200q", o.problems)
	}
}
