package cli

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/fivenines/fivenines/internal/present/results"
	"github.com/fivenines/fivenines/internal/store/folder"
	"github.com/fivenines/fivenines/model"
)

const tinySweep = `
variable "limit" { default = 0.1 }
sweep "tiny" {
  grid { load = [2, 4] }
  require { packet_loss = var.limit }
}`

func TestRunGivesTheSameBytesOnAnyWorkersAndProcessor(t *testing.T) {
	w := newWorkspace(t, `
sweep "all" {
  scenario { load = 6 }
  zip {
    harq   = ["cc", "ir", "finite_ir"]
    access = ["rc_noma", "oma", "pc_noma"]
  }
  precision { decode_loss = 0.1 }
  budget { phases = 1e4 }
}`)
	w.exits(exitDone, "run", "--out", "one", "--workers", "1").fitsTheScreen(t)
	w.exits(exitDone, "run", "--out", "five", "--workers", "5")
	plain := newProcess(t, w.dir, "run", "--out", "plain")
	plain.Env = append(plain.Env, "GODEBUG=cpu.fma=off")
	plain.exits(t, exitDone)
	for _, other := range []string{"five", "plain"} {
		if !bytes.Equal(w.read("one/results.parquet"), w.read(other+"/results.parquet")) {
			t.Errorf("%s differs", other)
		}
	}
}

func TestRunFindsItsFileAndRecordsWhatItDid(t *testing.T) {
	w := workspace{t, t.TempDir()}
	w.exits(exitUsage, "run").says(t, "fivenines init")
	w.write("study.hcl", []byte(tinySweep))
	p := w.exits(exitDone, "run", "--seed", "010", "--var", "limit=0.2", "--listen", "127.0.0.1:0", "--token", "hunter2")
	if !strings.Contains(p.stdout.String(), "pass") || strings.Contains(p.stdout.String(), "Simulated") {
		t.Errorf("standard output is not the table alone:\n%s", &p.stdout)
	}
	m, err := folder.ReadManifest(filepath.Join(w.dir, "results/study"))
	if err != nil || m.Seed != 10 || m.Variables["limit"] != "0.2" || m.Partial || m.ModelVersion != model.Version ||
		m.Cost.Packets == 0 || m.Cost.WallSeconds == 0 || m.Started.IsZero() || !slices.Contains(m.Command, "--token") {
		t.Errorf("%+v, %v", m, err)
	}
	if bytes.Contains(w.read("results/study/manifest.json"), []byte("hunter2")) || strings.Contains(p.stderr.String(), "hunter2") {
		t.Error("the token leaked")
	}
	if string(w.read("results/study/sweep.hcl")) != tinySweep || len(w.read("results/study/report.html")) == 0 {
		t.Error("the sweep's copy or the report is wrong")
	}
	w.exits(exitDone, "status", "results/study").says(t, "finished", "2 of 2 points")
	w.write("other.hcl", []byte(tinySweep))
	w.exits(exitUsage, "run").says(t, "other.hcl, study.hcl")
}

func TestARequireThatFailsExitsThree(t *testing.T) {
	w := newWorkspace(t, tinySweep)
	p := w.exits(exitRequire, "run", "--var", "limit=1e-7", "--log-format", "json").says(t, "2 points failed")
	log, _, _ := strings.Cut(p.stderr.String(), "fivenines: ")
	for line := range strings.Lines(log) {
		if !json.Valid([]byte(line)) {
			t.Errorf("not JSON: %q", line)
		}
	}
}

func TestMaxTimeLeavesPartialResultsForEveryPoint(t *testing.T) {
	w := newWorkspace(t, `
sweep "endless" {
  grid { load = [2, 4, 6] }
  precision { power_mw = 1e-5 }
  budget { phases = 1e12 }
}`)
	dir := filepath.Join(w.dir, "results/sweep")
	// How far one run gets depends on the machine; that the last point is not
	// left until the first is done does not.
	w.exits(exitDone, "run", "--max-time", "1ns").says(t, "time limit")
	for shards, limit := 0, 400*time.Millisecond; shards == 0; limit *= 2 {
		w.exits(exitDone, "run", "--max-time", limit.String()).says(t, "time limit", "partial")
		set, err := results.Read(dir)
		if err != nil || !set.Points[0].Interrupted() || set.Points[0].Shards > 20 && set.Points[2].Shards == 0 {
			t.Fatalf("%+v, %v", set, err)
		}
		shards = set.Points[2].Shards
	}
	w.exits(exitDone, "status", dir).says(t, "stopped at its time limit", "load=6").fitsTheScreen(t)
	if _, err := os.Stat(filepath.Join(dir, "report.html")); err != nil {
		t.Error(err)
	}
}
