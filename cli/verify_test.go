package cli

import (
	"errors"
	"os"
	"path/filepath"
	"testing"

	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/internal/store/pack"
	"github.com/fivenines/fivenines/internal/testkit/foldertest"
	"github.com/fivenines/fivenines/model"
)

func TestVerifyCatchesWrongDamagedAndMissingShards(t *testing.T) {
	w := newWorkspace(t, "sweep \"a\" {\n budget { phases = 5e4 }\n}")
	out := filepath.Join(w.dir, "out")
	for _, seed := range []string{"1", "2"} {
		w.exits(exitDone, "run", "--out", "out", "--seed", seed)
	}
	if err := errors.Join(os.Remove(filepath.Join(w.dir, usualSweepFile)), os.Remove(filepath.Join(out, "sweep.hcl"))); err != nil {
		t.Fatal(err)
	}
	w.exits(exitDone, "verify", "out").says(t, "identical bytes")
	w.exits(exitDone, "verify", "out", "--sample", "2").says(t, "; 2 recomputed")

	// A faulty worker's shard has the right hash and identity.
	wrong := shard.Spec{Scenario: model.Default(), Method: shard.Method{Estimator: model.Plain}, Seed: 3}
	rows, err := shard.Compute(t.Context(), wrong)
	store, openErr := pack.Open(t.Context(), filepath.Join(out, "partials"), pack.Options{})
	if err != nil || openErr != nil {
		t.Fatal(err, openErr)
	}
	rows[0].Power *= 1 + 1e-15
	_, err = store.Put(pack.Shard{Name: wrong.Name(), Rows: rows}, func() {})
	packs := foldertest.Packs(out)
	if err := errors.Join(err, store.Close(), os.Truncate(packs[0], 1000), os.Remove(packs[1])); err != nil {
		t.Fatal(err)
	}
	w.exits(exitFailed, "verify", "out").says(t, "3 problems", wrong.Name().Describe()+" differs", filepath.Base(packs[0])+": damaged", filepath.Base(packs[1])+": missing")
	w.exits(exitFailed, "verify", "out", "--sample", "1").says(t, "damaged", "missing")
}
