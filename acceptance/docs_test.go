package acceptance

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"
)

const timeForAPage = 90 * time.Second

// A block is a fenced block of a Markdown page.
type block struct {
	language, text string
	line           int
}

var (
	fence    = regexp.MustCompile("^([ \t]*)```(\\S*)")
	fileName = regexp.MustCompile(`^# ([\w.-]+\.hcl)\s*\n`)
)

func blocksOf(markdown string) (blocks []block) {
	var open *block
	indent := ""
	for i, line := range strings.Split(markdown, "\n") {
		switch m := fence.FindStringSubmatch(line); {
		case m != nil && open == nil:
			open, indent = &block{language: m[2], line: i + 1}, m[1]
		case m != nil:
			blocks, open = append(blocks, *open), nil
		case open != nil:
			open.text += strings.TrimPrefix(line, indent) + "\n"
		}
	}
	return blocks
}

// followPage does what a reader would, in an empty folder and in page order. It
// plans each hcl block, saves those that start with "# name.hcl", and runs each
// sh block.
func followPage(t *testing.T, markdown string) error {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), timeForAPage)
	defer cancel()
	dir := t.TempDir()
	for _, b := range blocksOf(markdown) {
		var err error
		switch b.language {
		case "hcl":
			path := filepath.Join(t.TempDir(), "example.hcl")
			if m := fileName.FindStringSubmatch(b.text); m != nil {
				path = filepath.Join(dir, m[1])
			}
			check(t, os.WriteFile(path, []byte(b.text), 0o666))
			_, err = fivenines(t).try(dir, "plan", path)
		case "sh":
			err = runShell(ctx, t, dir, b.text)
		}
		if err != nil {
			return fmt.Errorf("the block at line %d: %w", b.line, err)
		}
	}
	return nil
}

func runShell(ctx context.Context, t *testing.T, dir, script string) error {
	t.Helper()
	// A file and no pipe, which a background command would hold open.
	output, err := os.Create(filepath.Join(t.TempDir(), "output"))
	check(t, err)
	defer output.Close()
	shell := exec.CommandContext(ctx, "sh", "-exc", script)
	shell.Dir, shell.Stdout, shell.Stderr = dir, output, output
	shell.Env = append(os.Environ(), "PATH="+filepath.Dir(fivenines(t).words[0])+":"+os.Getenv("PATH"))
	shell.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	check(t, shell.Start())
	t.Cleanup(func() { _ = syscall.Kill(-shell.Process.Pid, syscall.SIGKILL) }) // whatever the block left running
	if err := shell.Wait(); err != nil {
		return fmt.Errorf("%w\n%s", err, read(t, output.Name()))
	}
	return nil
}

func TestTheManualsExamplesWork(t *testing.T) {
	fivenines(t) // not on any page's clock
	for _, path := range slices.Concat([]string{filepath.Join(checkout, "README.md")}, matches(t, checkout, "docs", "*.md")) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			check(t, followPage(t, string(read(t, path))))
		})
	}
}

func TestABrokenExampleIsCaught(t *testing.T) {
	fivenines(t)
	for _, markdown := range []string{
		"text\n```hcl\nsweep \"s\" {\n  grid { laod = [1] }\n}\n```\n",
		"1. A step\n   ```sh\n   fivenines plan missing.hcl\n   true\n   ```\n",
	} {
		if err := followPage(t, markdown); err == nil || !strings.Contains(err.Error(), "line 2") {
			t.Errorf("%q gives %v", markdown, err)
		}
	}
}
