//go:build unix

package cli

import (
	"bytes"
	"cmp"
	"errors"
	"os"
	"path/filepath"
	"syscall"
	"testing"
	"time"

	"github.com/gofrs/flock"

	"github.com/fivenines/fivenines/internal/testkit/brokertest"
)

func TestOneSignalDeliveredTwiceLosesNothing(t *testing.T) {
	t.Parallel()
	for _, signal := range []os.Signal{syscall.SIGTERM, os.Interrupt} {
		w := newWorkspace(t, lastingSweep)
		p := w.startRun(4, "--max-time", "1h")
		w.await("out/results.csv", 1)
		w.exits(exitDone, "results", "out").says(t, "still going")
		w.exits(exitDone, "status", "out").says(t, "--max-time stops it in")
		p.signal(t, signal)
		time.Sleep(3 * time.Millisecond)
		p.signal(t, signal).exits(t, exitInterrupted).says(t, "Results and report")
	}
}

func TestACellWithSlowPhasesStopsWhenTold(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t, `sweep "s" {
  scenario {
    harq   = "finite_ir"
    access = "rc_noma"
    users  = 2000
    blocks = 500
    load   = 1000
  }
  precision { power_mw = 0.1 }
}`)
	w.exits(exitDone, "run", "--max-time", "1s").says(t, "Stopped at the time limit")
	w.exits(exitDone, "plan").says(t, "at most")
}

func TestAnInterruptedSearchShowsNoPhase(t *testing.T) {
	t.Parallel()
	p := newProcess(t, t.TempDir(), "trace", "--load", "1", "--until", "outage", "--search", "1000000000000")
	notices, err := os.Create(filepath.Join(t.TempDir(), "stderr"))
	p.Stderr = notices
	if err = cmp.Or(err, p.Start()); err != nil {
		t.Fatal(err)
	}
	defer notices.Close()
	brokertest.Eventually(t, "it has begun", func() bool { info, _ := notices.Stat(); return info.Size() > 0 })
	time.Sleep(100 * time.Millisecond)
	if p.signal(t, os.Interrupt).exits(t, exitInterrupted); p.stdout.Len() > 0 {
		t.Errorf("it printed %s", &p.stdout)
	}
}

// Deleting the lock's file stands for a file system whose locks do not reach from one machine to another.
func TestARunThatThawsAfterAnotherHasFinishedWritesNothing(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t, lastingSweep)
	frozen := w.startRun(2).signal(t, syscall.SIGSTOP)
	w.write("out/.fivenines.owner", []byte("token host \"elsewhere\" process 1 lock false beat 000000000001\n"))
	old := time.Now().Add(-time.Hour)
	if err := errors.Join(os.Remove(filepath.Join(w.dir, "out/.fivenines.lock")), os.Chtimes(filepath.Join(w.dir, "out/.fivenines.owner"), old, old)); err != nil {
		t.Fatal(err)
	}
	w.exits(exitDone, "run", "--out", "out", "--var", "phases=1e4")
	results, manifest := w.read("out/results.csv"), w.read("out/manifest.json")
	frozen.signal(t, syscall.SIGTERM).signal(t, syscall.SIGCONT).exits(t, exitFailed).says(t, "took over")
	if !bytes.Equal(results, w.read("out/results.csv")) || !bytes.Equal(manifest, w.read("out/manifest.json")) {
		t.Error("the finished run's files were replaced")
	}
}

func TestTheLockOfAMachineThatCrashedIsTakenOver(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t, lastingSweep)
	args := []string{"run", "--out", "out", "--var", "phases=1e4"}
	w.exits(exitDone, args...)
	stale, old := flock.New(filepath.Join(w.dir, "out/.fivenines.lock")), time.Now().Add(-time.Hour)
	w.write("out/.fivenines.owner", []byte("token host \"elsewhere\" process 1 lock true beat 000000000001\n"))
	if err := errors.Join(stale.Lock(), os.Chtimes(filepath.Join(w.dir, "out/.fivenines.owner"), old, old)); err != nil {
		t.Fatal(err)
	}
	defer stale.Close()
	w.exits(exitDone, args...)
}

func TestASignalEndsACommandThatWaitsForItsInput(t *testing.T) {
	t.Parallel()
	p := newProcess(t, t.TempDir(), "plan", "-")
	input, err := p.StdinPipe()
	if err = cmp.Or(err, p.Start()); err != nil {
		t.Fatal(err)
	}
	defer input.Close()
	if _, err := input.Write(bytes.Repeat([]byte("\n"), 1<<17)); err != nil { // more than the pipe holds, so it is reading
		t.Fatal(err)
	}
	p.signal(t, syscall.SIGTERM).exits(t, exitInterrupted)
}
