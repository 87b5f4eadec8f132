package acceptance

import (
	"bytes"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"
)

// promise is a released commit whose programs, sweep files, folders and workers must keep working.
type promise struct {
	commit   string
	packages []string
	fixture  string // a sweep file of its own with plain shards and splitting
	build    func() (string, error)
}

var releases = []promise{
	newRelease("0bc33d4", "cmd/fivenines/testdata/format-1/sweep.hcl", "model", "sweep", "sweeps", "worker", "coordinator"),
	newRelease("c25871c", "cli/testdata/format-2/sweep.hcl", "model", "sweep", "sweeps", "worker", "coordinator", "cli", "estimates"),
}

func newRelease(commit, fixture string, packages ...string) promise {
	return promise{commit, packages, fixture, sync.OnceValues(func() (string, error) {
		dir := filepath.Join(scratch, commit)
		_, err := tool("sh").try(checkout, "-c", `mkdir "$2" && git archive "$1" | tar -x -C "$2" && cd "$2" && go build -o fivenines ./cmd/fivenines`, "sh", commit, dir)
		return dir, err
	})}
}

// forEachRelease gives a test each release's source and binary, from history.
func forEachRelease(t *testing.T, test func(t *testing.T, r promise, source string, binary program)) {
	t.Parallel()
	for _, r := range releases {
		t.Run(r.commit, func(t *testing.T) {
			t.Parallel()
			source, err := r.build()
			check(t, err)
			test(t, r, source, tool(filepath.Join(source, "fivenines")))
		})
	}
}

func TestTheGoAPIIsCompatibleWithTheReleases(t *testing.T) {
	forEachRelease(t, func(t *testing.T, r promise, source string, _ program) {
		apidiff := tool(strings.TrimSpace(tool("go").run(t, ".", "tool", "-n", "apidiff")))
		for _, pkg := range r.packages {
			old := filepath.Join(t.TempDir(), "api")
			apidiff.run(t, source, "-w", old, "./"+pkg)
			if changes := apidiff.run(t, checkout, "-incompatible", old, "./"+pkg); changes != "" {
				t.Errorf("%s:\n%s", pkg, changes)
			}
			if pkg == "model" && r.commit == releases[0].commit && !strings.Contains(apidiff.run(t, checkout, old, "./model"), "RegisterPolicy: added") {
				t.Error("apidiff sees no change at all")
			}
		}
	})
}

func TestTheReleasesSweepFilesGiveTheSamePoints(t *testing.T) {
	forEachRelease(t, func(t *testing.T, _ promise, source string, binary program) {
		for _, file := range matches(t, source, "sweeps", "*.hcl") {
			var ids [2][]string
			for i, p := range []program{binary, fivenines(t)} {
				out := filepath.Join(t.TempDir(), "out")
				p.run(t, source, "run", file, "--out", out, "--max-time", "1ns")
				ids[i] = slices.Compact(named(t, readWithArrow(t, filepath.Join(out, "results.parquet")), "point_id"))
			}
			if len(ids[0]) == 0 || !slices.Equal(ids[0], ids[1]) {
				t.Errorf("%s gave %d points, and now %d others", filepath.Base(file), len(ids[0]), len(ids[1]))
			}
		}
	})
}

func TestAFolderThatAReleaseWritesOpensAndExtends(t *testing.T) {
	forEachRelease(t, func(t *testing.T, r promise, source string, binary program) {
		dir, file, now := t.TempDir(), filepath.Join(source, r.fixture), fivenines(t)
		binary.run(t, dir, "run", file, "--out", "old")
		for _, command := range []string{"status", "results", "report", "verify"} {
			now.run(t, dir, command, "old")
		}
		now.run(t, dir, "run", file, "--out", "old")
		if now.run(t, dir, "run", file, "--out", "fresh"); !bytes.Equal(read(t, dir, "old/results.parquet"), read(t, dir, "fresh/results.parquet")) {
			t.Error("the results differ from a fresh run's")
		}
	})
}

// background starts a program for the rest of the test, and returns a wait for its words.
func (p program) background(t *testing.T, dir string, args ...string) (awaitLog func(text string)) {
	t.Helper()
	log, err := os.Create(filepath.Join(t.TempDir(), "log"))
	check(t, err)
	defer log.Close()
	cmd := exec.CommandContext(t.Context(), p.words[0], append(slices.Clone(p.words[1:]), args...)...)
	cmd.Dir, cmd.Stdout, cmd.Stderr, cmd.Env = dir, log, log, append(os.Environ(), "TMPDIR="+t.TempDir())
	check(t, cmd.Start())
	t.Cleanup(func() { _ = cmd.Wait() }) // it is killed by then
	return func(text string) {
		t.Helper()
		for deadline := time.Now().Add(2 * time.Minute); !bytes.Contains(read(t, log.Name()), []byte(text)); time.Sleep(50 * time.Millisecond) {
			if time.Now().After(deadline) {
				t.Fatalf("%v never said %q:\n%s", args, text, read(t, log.Name()))
			}
		}
	}
}

func startBroker(t *testing.T) (address string) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	check(t, err)
	address = listener.Addr().String()
	check(t, listener.Close())
	fivenines(t).background(t, "", "broker", "--listen", address)("ready")
	return address
}

// Each coordinator starts with only the other's worker, which does the plain shards and no others.
func TestWorkersOfTwoReleasesShareABroker(t *testing.T) {
	forEachRelease(t, func(t *testing.T, r promise, source string, binary program) {
		file := filepath.Join(source, r.fixture)
		for name, sides := range map[string][2]program{"a new coordinator": {fivenines(t), binary}, "an old one": {binary, fivenines(t)}} {
			t.Run(name, func(t *testing.T) {
				t.Parallel()
				dir, url, own, other := t.TempDir(), startBroker(t), sides[0], sides[1]
				worker := other.background(t, dir, "worker", "--nats", url)
				coordinator := own.background(t, dir, "run", file, "--nats", url, "--out", "mixed")
				switch {
				case r.commit != releases[0].commit:
				case name == "an old one":
					worker("leaving some of a campaign's tasks")
				default:
					coordinator("some shards wait for a worker of the coordinator's release")
				}
				own.background(t, dir, "worker", "--nats", url)
				coordinator("Results and report")
				if own.run(t, dir, "run", file, "--out", "alone"); !bytes.Equal(read(t, dir, "mixed/results.parquet"), read(t, dir, "alone/results.parquet")) {
					t.Error("the results differ")
				}
			})
		}
	})
}
