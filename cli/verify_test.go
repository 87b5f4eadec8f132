package cli

import (
	"errors"
	"os"
	"path/filepath"
	"testing"

	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/internal/store/folder"
	"github.com/fivenines/fivenines/internal/store/partial"
)

func TestVerifyCatchesWrongDamagedAndMissingPartials(t *testing.T) {
	w := newWorkspace(t, "sweep \"a\" {\n budget { phases = 5e4 }\n}")
	w.exits(exitDone, "run", "--out", "out")
	if err := errors.Join(os.Remove(filepath.Join(w.dir, usualSweepFile)), os.Remove(filepath.Join(w.dir, "out/sweep.hcl"))); err != nil {
		t.Fatal(err)
	}
	w.exits(exitDone, "verify", "out").says(t, "identical bytes")
	w.exits(exitDone, "verify", "out", "--sample", "2").says(t, "; 2 recomputed")

	var entries []folder.Entry
	if err := folder.Walk(filepath.Join(w.dir, "out"), func(e folder.Entry) error { entries = append(entries, e); return nil }); err != nil {
		t.Fatal(err)
	}
	wrong, torn, lost := entries[0], entries[1], entries[2]
	// A faulty worker's partial has the right hash, schema and identity.
	rows, err := shard.Compute(t.Context(), wrong.Spec)
	if err != nil {
		t.Fatal(err)
	}
	rows[0].Power *= 1 + 1e-15
	data, err := partial.Encode(wrong.Spec, rows)
	if err := errors.Join(err, os.WriteFile(wrong.Path, data, 0o666), os.Truncate(torn.Path, 1000), os.Remove(lost.Path)); err != nil {
		t.Fatal(err)
	}
	w.exits(exitFailed, "verify", "out").says(t, "3 problems",
		filepath.Base(wrong.Path)+": differs", filepath.Base(torn.Path)+": damaged", filepath.Base(lost.Path)+": missing")
	w.exits(exitFailed, "verify", "out", "--sample", "1").says(t, "damaged", "missing")

	versions := filepath.Dir(filepath.Dir(filepath.Dir(wrong.Path)))
	if err := os.Rename(versions, filepath.Join(filepath.Dir(versions), "model-999")); err != nil {
		t.Fatal(err)
	}
	w.exits(exitFailed, "verify", "out").says(t, "model version 999 are passed over", "no partial")
}
