//go:build unix

package cli

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/fivenines/fivenines/internal/present/results"
	"github.com/fivenines/fivenines/internal/store/folder"
	"github.com/fivenines/fivenines/internal/testkit/brokertest"
	"github.com/fivenines/fivenines/internal/testkit/foldertest"
)

const lastingSweep = `
variable "phases" { default = 1e12 }
sweep "lasting" {
  grid { load = [3, 5] }
  budget { phases = var.phases }
}`

// startRun returns once the run has stored that many partials in all.
func (w workspace) startRun(partials int, args ...string) *process {
	p := newProcess(w.t, w.dir, append([]string{"run", "--out", "out", "--workers", "1"}, args...)...)
	if err := p.Start(); err != nil {
		w.t.Fatal(err)
	}
	w.awaitShards(partials)
	return p
}

func (w workspace) shards() int { return len(foldertest.Shards(w.t, filepath.Join(w.dir, "out"))) }

func (w workspace) awaitShards(count int) {
	brokertest.Eventually(w.t, "shards are stored", func() bool { return w.shards() >= count })
}

func (w workspace) await(pattern string, count int) {
	for deadline := time.Now().Add(time.Minute); w.count(pattern) < count; time.Sleep(2 * time.Millisecond) {
		if time.Now().After(deadline) {
			w.t.Fatalf("fewer than %d of %s", count, pattern)
		}
	}
}

func (w workspace) count(pattern string) int {
	paths, _ := filepath.Glob(filepath.Join(w.dir, pattern))
	return len(paths)
}

func (p *process) signal(t *testing.T, signal os.Signal) *process {
	if err := p.Process.Signal(signal); err != nil {
		t.Fatal(err)
	}
	return p
}

func TestRunResumesAfterAFullDiskCtrlCAndKill(t *testing.T) {
	w := newWorkspace(t, lastingSweep)
	const budget = "--var=phases=3e6"
	w.exits(exitDone, "run", "--out", "undisturbed", budget)

	newProcess(t, w.dir, "run", "--out", "out", budget).inShell(`ulimit -f 2 && exec "$@"`).exits(t, exitFailed).says(t, "file too large", "Free some space")
	w.exits(exitDone, "status", "out").says(t, "failed")

	w.startRun(3, budget).signal(t, os.Interrupt).exits(t, exitInterrupted).says(t, "partial")
	manifest, err := folder.ReadManifest(filepath.Join(w.dir, "out"))
	set, readErr := results.Read(filepath.Join(w.dir, "out"))
	if err != nil || readErr != nil || !manifest.Partial || !set.Points[0].Interrupted() {
		t.Fatalf("the results are not marked as partial: %+v, %v, %v", manifest, err, readErr)
	}
	w.exits(exitDone, "status", "out").says(t, "interrupted")
	w.read("out/report.html")

	w.startRun(w.shards()+3, budget).signal(t, os.Kill).exits(t, -1)
	w.exits(exitDone, "status", "out").says(t, "stopped abruptly")

	w.exits(exitDone, "run", "--out", "out", budget).says(t, "Reusing")
	if !bytes.Equal(w.read("out/results.parquet"), w.read("undisturbed/results.parquet")) {
		t.Error("the results differ from an undisturbed run's")
	}
}

func TestARunningCampaignCanBeWatchedButNotRunTwice(t *testing.T) {
	w := newWorkspace(t, lastingSweep)
	running := w.startRun(1)
	w.await("out/results.csv", 1)
	w.exits(exitDone, "status", "out").says(t, "running", "1 usable, with 1 slot", "packets/s", "time left", "load=5").fitsTheScreen(t)
	w.exits(exitFailed, "run", "--out", "out").says(t, "in use by another")
	running.signal(t, os.Kill).exits(t, -1)
	w.exits(exitDone, "results", "out").says(t, "partial")
	w.exits(exitDone, "report", "out")
}
