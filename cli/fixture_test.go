package cli

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/fivenines/fivenines/internal/testkit/foldertest"
)

// A fixture is a result folder as a release wrote it. Every later release must open
// it, so the newest is rewritten only while its format is unreleased:
//
//	go test ./cli -run FormatThree -rewrite-fixture
var rewriteFixture = flag.Bool("rewrite-fixture", false, "write testdata/format-3 anew from its sweep file")

var runFixture = []string{"run", "--out", "out", "--workers", "1", "--var", "rate=2"}

func withFixture(t *testing.T, name string) workspace {
	w := workspace{t, t.TempDir()}
	if err := os.CopyFS(filepath.Join(w.dir, "out"), os.DirFS(filepath.Join("testdata", name))); err != nil {
		t.Fatal(err)
	}
	w.write(usualSweepFile, w.read("out/sweep.hcl"))
	return w
}

// opensWhole tries every command that reads a folder.
func (w workspace) opensWhole() {
	w.exits(exitDone, "status", "out").says(w.t, "finished")
	w.exits(exitDone, "results", "out").says(w.t, "finite_ir", "rc_noma", "blocks      12")
	printed := strings.Split(w.exits(exitDone, "results", "out", "--format", "csv").stdout.String(), "\n")
	for i, stored := range strings.Split(string(w.read("out/results.csv")), "\n") {
		if !strings.HasPrefix(printed[i], stored) { // later columns come last
			w.t.Fatalf("results.parquet reads as\n%s\nbeside\n%s", printed[i], stored)
		}
	}
	w.exits(exitDone, "results", "out", "--table", "sums").says(w.t, "undecoded_expected")
	w.exits(exitDone, "report", "out")
	w.exits(exitDone, "verify", "out").says(w.t, "identical bytes")
}

func TestAFolderOfFormatOneOpensWholeAndExtends(t *testing.T) {
	w := withFixture(t, "format-1")
	out := filepath.Join(w.dir, "out")
	w.opensWhole()
	before, results := foldertest.Shards(t, out), w.read("out/results.parquet")

	w.exits(exitDone, runFixture...).says(t, "Packing", "Reused 9 stored shards", "Redoing the work of 1 superseded shard", "rare, costly events")
	after := foldertest.Shards(t, out)
	for name, rows := range before {
		if !reflect.DeepEqual(after[name], rows) {
			t.Errorf("%s is lost", name.Describe())
		}
	}
	if exists := foldertest.Loose(out); exists != nil || !bytes.Equal(w.read("out/history/0001/results.parquet"), results) {
		t.Errorf("the old results are lost, or these are not packed: %v", exists)
	}
	w.exits(exitDone, "verify", "out").says(t, "1 shard can be checked by hash only")
	w.exits(exitDone, "run", "--out", "fresh", "--var", "rate=2")
	if !bytes.Equal(w.read("out/results.parquet"), w.read("fresh/results.parquet")) {
		t.Error("the results differ from a fresh run's")
	}
}

func (w workspace) tablesReadAsWritten(tables ...string) {
	for _, table := range append(tables, "comparisons", "per_user", "delay_tail", "power_tail") {
		printed := strings.Split(w.exits(exitDone, "results", "out", "--table", table, "--format", "csv").stdout.String(), "\n")
		// Newer columns come after those that the folder has.
		if !slices.EqualFunc(printed, strings.Split(string(w.read("out/"+table+".csv")), "\n"), func(now, then string) bool { return strings.HasPrefix(now+",", then+",") }) {
			w.t.Errorf("%s reads as other rows than were written beside it", table)
		}
	}
}

func TestAFolderOfFormatTwoOpensWholeAndIsJudgedAnew(t *testing.T) {
	w := withFixture(t, "format-2")
	w.opensWhole()
	w.tablesReadAsWritten()
	w.exits(exitUsage, "results", "out", "--table", "evidence").says(t, "Run the campaign again")
	before := foldertest.Shards(t, filepath.Join(w.dir, "out"))
	// All but the one shard of splitting.
	w.exits(exitDone, runFixture...).says(t, fmt.Sprintf("Reused %d stored shards", len(before)-1), "1 superseded shard")
	w.exits(exitDone, "results", "out", "--table", "evidence").says(t, "proved", "allowed")
	w.exits(exitDone, "run", "--out", "fresh", "--var", "rate=2")
	if !bytes.Equal(w.read("out/results.parquet"), w.read("fresh/results.parquet")) {
		t.Error("the results differ from a fresh run's")
	}
}

func TestAFolderOfFormatThreeOpensWhole(t *testing.T) {
	const fixture = "testdata/format-3"
	if w := withFixture(t, "format-3"); *rewriteFixture {
		out := filepath.Join(w.dir, "new")
		w.exits(exitDone, append(runFixture, "--out", "new")...)
		if err := errors.Join(os.RemoveAll(filepath.Join(out, "figures")), os.Remove(filepath.Join(out, "report.html")),
			os.RemoveAll(fixture), os.CopyFS(fixture, os.DirFS(out))); err != nil {
			t.Fatal(err)
		}
	}
	w := withFixture(t, "format-3")
	w.opensWhole()
	w.tablesReadAsWritten("evidence")
	w.exits(exitDone, runFixture...).says(t, "(0 new shards")
}

func TestReuseTakesShardsAndLeavesTheirFolderUntouched(t *testing.T) {
	for _, format := range []string{"format-1", "format-2", "format-3"} {
		w := withFixture(t, format)
		snapshot := func() (files []string) {
			_ = filepath.Walk(filepath.Join(w.dir, "out"), func(path string, info fs.FileInfo, err error) error {
				files = append(files, fmt.Sprint(path, info.Size(), info.ModTime()))
				return err
			})
			return files
		}
		before := snapshot()
		w.exits(exitDone, "run", "--out", "mine", "--var", "rate=2", "--reuse", "out").says(t, "stored shards from out")
		w.exits(exitDone, "report", "out", "mine", "--out", "both")
		if !slices.Equal(snapshot(), before) || !bytes.Contains(w.read("both/report.html"), []byte("mine/schemes")) {
			t.Errorf("%s was changed, or is not in the report", format)
		}
		w.exits(exitDone, "run", "--out", "mine", "--var", "rate=2").says(t, "(0 new shards")
		w.exits(exitUsage, "run", "--out", "mine", "--reuse", "both").says(t, "cannot reuse")
	}
}
