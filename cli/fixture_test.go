package cli

import (
	"errors"
	"flag"
	"os"
	"path/filepath"
	"testing"

	"github.com/fivenines/fivenines/internal/store/folder"
	"github.com/fivenines/fivenines/model"
)

// fixture is a result folder as the first release wrote it. Every later release
// must open it, so it is rewritten only while its format is unreleased:
//
//	go test ./cmd/fivenines -run FormatOne -rewrite-fixture
const fixture = "testdata/format-1"

var rewriteFixture = flag.Bool("rewrite-fixture", false, "write "+fixture+" anew from its sweep file")

func TestAFolderOfFormatOneOpensWhole(t *testing.T) {
	source, err := os.ReadFile(filepath.Join(fixture, "sweep.hcl"))
	if err != nil {
		t.Fatal(err)
	}
	run := []string{"run", "--out", "out", "--workers", "1", "--var", "rate=2"}
	if *rewriteFixture {
		w := newWorkspace(t, string(source))
		w.exits(exitDone, run...)
		out := filepath.Join(w.dir, "out")
		if err := errors.Join(os.RemoveAll(filepath.Join(out, "figures")), os.Remove(filepath.Join(out, "report.html")),
			os.RemoveAll(fixture), os.CopyFS(fixture, os.DirFS(out))); err != nil {
			t.Fatal(err)
		}
	}
	w := newWorkspace(t, string(source))
	if err := os.CopyFS(filepath.Join(w.dir, "out"), os.DirFS(fixture)); err != nil {
		t.Fatal(err)
	}
	manifest, err := folder.ReadManifest(fixture)
	if err != nil || manifest.FormatVersion != 1 || manifest.Seed != 2021 || manifest.Variables["rate"] != "2" {
		t.Fatalf("%+v, %v", manifest, err)
	}
	w.exits(exitDone, "status", "out").says(t, "finished", "5 of 5 points")
	w.exits(exitDone, "results", "out").says(t, "finite_ir", "rc_noma", "11 to 12")
	if csv := w.exits(exitDone, "results", "out", "--format", "csv").stdout.String(); csv != string(w.read("out/results.csv")) {
		t.Error("results.parquet reads as other rows than were written beside it")
	}
	w.exits(exitDone, "report", "out")
	if manifest.ModelVersion == model.Version {
		w.exits(exitDone, "verify", "out").says(t, "identical bytes")
		w.exits(exitDone, run...).says(t, "Reusing")
	} else {
		w.exits(exitFailed, "verify", "out").says(t, "passed over")
		w.exits(exitDone, run...).says(t, "earlier results")
	}
}
