//go:build unix

package chaos

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/fivenines/fivenines/internal/testkit/brokertest"
)

var eventually = brokertest.Eventually

// scratch holds what the tests share: the binary and the undisturbed results.
var scratch string

func TestMain(m *testing.M) {
	var err error
	if scratch, err = os.MkdirTemp("", "fivenines-chaos-"); err != nil {
		panic(err)
	}
	defer os.RemoveAll(scratch)
	brokertest.RunWaitingTests(m)
}

var build = sync.OnceValues(func() (string, error) {
	// Looking at the sources tells the test cache that the result depends on them.
	walkErr := filepath.WalkDir("../../..", func(path string, _ fs.DirEntry, err error) error {
		if strings.HasSuffix(path, ".go") || strings.HasSuffix(path, ".s") {
			_, err = os.Stat(path)
		} else if name := filepath.Base(path); name == ".git" || path == "../../../results" {
			return fs.SkipDir
		}
		return err
	})
	path := filepath.Join(scratch, "fivenines")
	cmd := exec.Command("go", "build", "-ldflags=-s", "-o", path, "../../../cmd/fivenines")
	if out, err := cmd.CombinedOutput(); err != nil {
		return "", errors.Join(walkErr, fmt.Errorf("%w: %s", err, out))
	}
	return path, nil
})

func binary(t *testing.T) string {
	t.Helper()
	path, err := build()
	if err != nil {
		t.Fatal(err)
	}
	return path
}

// A process is a child that ends with the test at the latest.
type process struct {
	t       *testing.T
	cmd     *exec.Cmd
	logFile string
	exited  chan struct{}
}

// start runs a program in an empty folder, with no NATS_* variables but those in env.
func start(t *testing.T, env []string, program string, args ...string) *process {
	t.Helper()
	cmd := exec.Command(program, args...)
	cmd.Dir = t.TempDir()
	return startCommand(t, env, cmd)
}

func startCommand(t *testing.T, env []string, cmd *exec.Cmd) *process {
	t.Helper()
	dir := t.TempDir()
	p := &process{t: t, cmd: cmd, logFile: filepath.Join(dir, "log"), exited: make(chan struct{})}
	log, err := os.Create(p.logFile)
	check(t, err)
	defer log.Close()
	inherited := slices.DeleteFunc(os.Environ(), func(v string) bool { return strings.HasPrefix(v, "NATS_") })
	cmd.Env = slices.Concat(inherited, []string{"TMPDIR=" + dir}, env)
	cmd.Stdout, cmd.Stderr = log, log
	check(t, cmd.Start())
	go func() {
		_ = cmd.Wait() // the status is in ProcessState
		close(p.exited)
	}()
	t.Cleanup(func() {
		p.kill()
		if log := p.log(); t.Failed() {
			t.Logf("%v (%v):\n%s", cmd.Args[1:], cmd.ProcessState, log[max(0, len(log)-1500):])
		}
	})
	return p
}

func (p *process) running() bool {
	select {
	case <-p.exited:
		return false
	default:
		return true
	}
}

// signal fails the test if the process has already ended.
func (p *process) signal(s syscall.Signal) {
	p.t.Helper()
	check(p.t, p.cmd.Process.Signal(s))
}

func (p *process) kill() {
	_ = p.cmd.Process.Kill() // it may have ended
	<-p.exited
}

func (p *process) expectExit(status int) {
	p.t.Helper()
	select {
	case <-p.exited:
	case <-time.After(2 * brokertest.Patience):
		p.t.Fatalf("%v does not end", p.cmd.Args[1:])
	}
	if got := p.cmd.ProcessState.ExitCode(); got != status {
		p.t.Fatalf("%v ended with status %d, want %d", p.cmd.Args[1:], got, status)
	}
}

func (p *process) log() string { return string(read(p.t, p.logFile)) }

func (p *process) awaitLog(text string) {
	p.t.Helper()
	eventually(p.t, fmt.Sprintf("%v logs %q", p.cmd.Args[1:], text), func() bool {
		running := p.running()
		found := strings.Contains(p.log(), text)
		if !found && !running {
			p.t.Fatalf("%v ended without logging %q", p.cmd.Args[1:], text)
		}
		return found
	})
}

func read(t *testing.T, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	check(t, err)
	return data
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
