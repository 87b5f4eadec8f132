package cli

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf8"
)

// asBinary makes the test binary behave as fivenines itself.
const asBinary = "FIVENINES_TEST_AS_BINARY"

func TestMain(m *testing.M) {
	if os.Getenv(asBinary) != "" {
		Main()
	}
	os.Unsetenv("NATS_URL") // or every run would wait for the developer's cluster
	os.Exit(m.Run())
}

// process is fivenines as a real process.
type process struct {
	*exec.Cmd
	stdout, stderr bytes.Buffer
}

func newProcess(t testing.TB, dir string, args ...string) *process {
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	p := &process{Cmd: exec.CommandContext(t.Context(), self, args...)}
	p.Dir, p.Env = dir, append(os.Environ(), asBinary+"=1", "TMPDIR="+t.TempDir())
	p.Stdout, p.Stderr = &p.stdout, &p.stderr
	return p
}

// exits starts the process if need be, and waits for it to end with that status.
func (p *process) exits(t testing.TB, status int) *process {
	t.Helper()
	if p.Process == nil {
		if err := p.Start(); err != nil {
			t.Fatal(err)
		}
	}
	if err := p.Wait(); p.ProcessState.ExitCode() != status {
		t.Fatalf("%v: %v, want status %d\n%s%s", p.Args[1:], err, status, &p.stdout, &p.stderr)
	}
	return p
}

func (p *process) says(t testing.TB, texts ...string) *process {
	t.Helper()
	for _, text := range texts {
		if !strings.Contains(p.stdout.String()+p.stderr.String(), text) {
			t.Errorf("%v did not say %q:\n%s%s", p.Args[1:], text, &p.stdout, &p.stderr)
		}
	}
	return p
}

func (p *process) fitsTheScreen(t testing.TB) *process {
	t.Helper()
	for line := range strings.SplitSeq(p.stdout.String(), "\n") {
		if utf8.RuneCountInString(line) > 80 || strings.Contains(line, "\x1b") {
			t.Errorf("%v printed %q", p.Args[1:], line)
		}
	}
	return p
}

// workspace is a folder with a sweep.hcl.
type workspace struct {
	t   testing.TB
	dir string
}

func newWorkspace(t testing.TB, sweepFile string) workspace {
	w := workspace{t, t.TempDir()}
	w.write(usualSweepFile, []byte(sweepFile))
	return w
}

func (w workspace) exits(status int, args ...string) *process {
	w.t.Helper()
	return newProcess(w.t, w.dir, args...).exits(w.t, status)
}

func (w workspace) write(name string, data []byte) {
	w.t.Helper()
	if err := os.WriteFile(filepath.Join(w.dir, name), data, 0o666); err != nil {
		w.t.Fatal(err)
	}
}

func (w workspace) read(name string) []byte {
	w.t.Helper()
	data, err := os.ReadFile(filepath.Join(w.dir, name))
	if err != nil {
		w.t.Fatal(err)
	}
	return data
}

func TestEveryCommandHasHelpWithExamples(t *testing.T) {
	w := newWorkspace(t, "")
	w.exits(exitDone, "--help").says(t, "Examples:").fitsTheScreen(t)
	for _, cmd := range newRootCommand().Commands() {
		w.exits(exitDone, cmd.Name(), "--help").says(t, "Examples:", "fivenines "+cmd.Name()).fitsTheScreen(t)
	}
	w.exits(exitDone, "--version").says(t, "model version")
	w.exits(exitDone, "completion", "bash").says(t, "complete -o")
	w.exits(exitDone, "__complete", "ver").says(t, "verify")
}

func TestBadUsageExitsTwoAndWritesNothing(t *testing.T) {
	w := newWorkspace(t, tinySweep)
	w.write("bad.hcl", []byte("sweep \"a\" {\n  scenario { laod = 2 }\n}\n"))
	for line, message := range map[string]string{
		"rnu":                   "Did you mean",
		"completion basic":      "unknown command",
		"run --fast":            "unknown flag",
		"run a.hcl b.hcl":       "Usage: fivenines run [FILE]",
		"run absent\x1b[2J.hcl": "absent",
		"run bad.hcl":           "bad.hcl:2",
		"plan bad.hcl":          "bad.hcl:2",
		"run --seed 1.5":        "whole number",
		"run --var load":        "name=value",
		"run --var nope=1":      "nope",
		"run --workers 0":       "needs --nats or --listen",
		"run --workers -1":      "--workers must",
		"run --max-time 8":      "missing unit",
		"run --log-format yaml": "yaml",
		"run --out .":           "holds other files",
		"run --out bad.hcl":     "but a file",
		"status":                "Usage: fivenines status DIR",
		"status .":              "not a fivenines result folder",
		"status bad.hcl":        "is a file",
		"verify . --sample 0":   "at least 1",
	} {
		p := w.exits(exitUsage, strings.Fields(line)...).says(t, message)
		if entries, _ := os.ReadDir(w.dir); len(entries) != 2 || p.stdout.Len() > 0 || strings.Contains(p.stderr.String(), "\x1b") {
			t.Fatalf("%q left %v and printed %q, %q", line, entries, &p.stdout, &p.stderr)
		}
	}
}
