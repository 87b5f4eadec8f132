// Package acceptance tests the real fivenines binary from outside, with tools
// too heavy for the main module. It runs on Linux on amd64, and needs chromium,
// qemu-aarch64-static, strace, pdflatex, gs, git and make.
package acceptance

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
)

// checkout is the main module's folder, and scratch holds what tests share.
var checkout, scratch string

func TestMain(m *testing.M) {
	if err := setUp(); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	defer os.RemoveAll(scratch)
	m.Run()
}

// setUp gives every build the settings of scripts/dist.sh, since each other set
// would compile the standard library and nats-server again. -trimpath also lets
// a clone, or another module cache, reuse what the checkout compiled.
func setUp() error {
	flags, err := exec.Command("go", "env", "GOFLAGS").Output()
	if err != nil {
		return err
	}
	if checkout, err = filepath.Abs(".."); err != nil {
		return err
	}
	scratch, err = os.MkdirTemp("", "fivenines-acceptance-")
	return errors.Join(err, os.Setenv("CGO_ENABLED", "0"), os.Setenv("GOAMD64", "v1"),
		os.Setenv("GOFLAGS", strings.TrimSpace(string(flags))+" -trimpath -ldflags=-s")) // -s only shortens the link
}

// A program is a command's first words, and what to add to its environment.
type program struct {
	words []string
	env   []string
}

func tool(name string, env ...string) program { return program{[]string{name}, env} }

func (p program) try(dir string, args ...string) (string, error) {
	cmd := exec.Command(p.words[0], append(p.words[1:len(p.words):len(p.words)], args...)...)
	cmd.Dir, cmd.Env = dir, append(os.Environ(), p.env...)
	output, err := cmd.CombinedOutput()
	if err != nil {
		err = fmt.Errorf("%s: %w\n%s", strings.Join(cmd.Args, " "), err, output)
	}
	return string(output), err
}

func (p program) run(t *testing.T, dir string, args ...string) string {
	t.Helper()
	output, err := p.try(dir, args...)
	check(t, err)
	return output
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// need returns the path of a program without which the test cannot pass.
func need(t *testing.T, name, debianPackage string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		t.Fatalf("this test needs %s (on Debian: apt-get install %s)", name, debianPackage)
	}
	return path
}

func build(folder string, env ...string) (program, error) {
	binary := filepath.Join(scratch, folder, "fivenines")
	_, err := tool("go", env...).try(checkout, "build", "-o", binary, "./cmd/fivenines")
	return tool(binary), err
}

var buildOnce = sync.OnceValues(func() (program, error) { return build("bin") })

func fivenines(t *testing.T) program {
	t.Helper()
	p, err := buildOnce()
	check(t, err)
	return p
}

func runOnce(sweep string) (string, error) {
	p, err := buildOnce()
	out := filepath.Join(scratch, sweep)
	if err == nil {
		_, err = p.try("testdata", "run", sweep+".hcl", "--out", out)
	}
	return out, err
}

var variedOnce = sync.OnceValues(func() (string, error) { return runOnce("varied") })

// varied returns the result folder of testdata/varied.hcl, for reading only.
func varied(t *testing.T) string {
	t.Helper()
	dir, err := variedOnce()
	check(t, err)
	return dir
}

func read(t *testing.T, path ...string) []byte {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(path...))
	check(t, err)
	return data
}

// matches returns the files that fit a pattern: at least one.
func matches(t *testing.T, pattern ...string) []string {
	t.Helper()
	files, err := filepath.Glob(filepath.Join(pattern...))
	if len(files) == 0 {
		t.Fatalf("no file matches %s (%v)", filepath.Join(pattern...), err)
	}
	return files
}
