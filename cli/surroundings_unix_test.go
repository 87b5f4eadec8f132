//go:build unix

package cli

import (
	"bytes"
	"errors"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"syscall"
	"testing"

	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/internal/testkit/brokertest"
	"github.com/fivenines/fivenines/internal/testkit/foldertest"
)

// inShell runs the process as "$@" of a script.
func (p *process) inShell(script string) *process {
	p.Path, p.Args = "/bin/sh", append([]string{"sh", "-c", script, "sh"}, p.Args...)
	return p
}

func TestARunOutlastsItsReaderAndItsTerminal(t *testing.T) {
	w := newWorkspace(t, lastingSweep)
	p := newProcess(t, w.dir, "run", "--out", "out", "--workers", "1", "--var=phases=3e6")
	reader, writer, err := os.Pipe()
	p.Stdout, p.Stderr = writer, writer
	if err := errors.Join(err, reader.Close(), p.Start(), writer.Close()); err != nil {
		t.Fatal(err)
	}
	w.awaitShards(1)
	p.signal(t, syscall.SIGHUP).exits(t, exitDone)
	w.read("out/report.html")
}

func TestARunNeedsNoTemporaryFolderAndSharesItsOwnWithItsLog(t *testing.T) {
	w := newWorkspace(t, tinySweep)
	p := newProcess(t, w.dir, "run", "--out", "out").inShell(`mkdir out && touch out/.gitkeep out/slurm-12.out && exec "$@" >out/tonight 2>&1`)
	p.Env = append(p.Env, "TMPDIR="+filepath.Join(w.dir, "absent"), "HOME="+w.dir, "XDG_CACHE_HOME="+t.TempDir())
	p.exits(t, exitDone)
}

func TestAnyOneFileCanBePurged(t *testing.T) {
	w := newWorkspace(t, tinySweep)
	w.exits(exitDone, "run", "--out", "out")
	want := w.read("out/results.parquet")
	for _, names := range [][]string{{"manifest.json", ".fivenines.lock", "status.json"}, {"sweep.hcl"}, {"results.parquet"}, {"partials/_packs.json"}} {
		for _, name := range names {
			if err := os.Remove(filepath.Join(w.dir, "out", name)); err != nil {
				t.Fatal(err)
			}
		}
		if w.exits(exitDone, "run", "--out", "out").says(t, "(0 new shards"); !bytes.Equal(w.read("out/results.parquet"), want) {
			t.Errorf("without %v the results differ", names)
		}
	}
}

func TestAForgottenNATSURLIsNamed(t *testing.T) {
	p := newProcess(t, newWorkspace(t, tinySweep).dir, "run", "--max-time", "300ms")
	p.Env = append(p.Env, "NATS_URL=nats://"+brokertest.FreeAddress(t))
	p.exits(t, exitRequire).says(t, "Unset NATS_URL")
}

func TestAMigrationLosesNothingOnAFullDisk(t *testing.T) {
	w := withFixture(t, "format-1")
	out := filepath.Join(w.dir, "out")
	before := foldertest.Shards(t, out)
	newProcess(t, w.dir, runFixture...).inShell(`ulimit -f 16 && exec "$@"`).exits(t, exitFailed).says(t, "could not be packed", "Reusing")
	after := foldertest.Shards(t, out)
	maps.DeleteFunc(after, func(name shard.Name, _ []shard.Row) bool { return before[name] == nil })
	if loose := len(foldertest.Loose(out)); loose == 0 || loose == len(before) || !reflect.DeepEqual(after, before) {
		t.Errorf("%d of %d shards are loose, or some are lost", loose, len(before))
	}
	if w.exits(exitDone, runFixture...).says(t, "Reusing"); foldertest.Loose(out) != nil {
		t.Error("the migration was not taken up again")
	}
}
