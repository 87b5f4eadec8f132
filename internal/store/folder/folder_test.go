package folder

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

func open(t *testing.T, dir string) *Folder {
	t.Helper()
	f, err := Open(dir)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { f.Close() })
	return f
}

func write(t *testing.T, path, content string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
		t.Fatal(err)
	}
}

func read(path ...string) string {
	data, _ := os.ReadFile(filepath.Join(path...))
	return string(data)
}

func TestOpenLeavesOtherFoldersUntouched(t *testing.T) {
	for _, c := range []struct {
		name, content string
		want          error
	}{
		{"thesis.tex", "", ErrForeign},
		{manifestName, `{"name": "a web app"}`, ErrForeign},
		{manifestName, `{"format": "fivenines result folder", "format_version": 99, "seed": "new"}`, ErrNewer},
	} {
		dir := t.TempDir()
		write(t, filepath.Join(dir, c.name), c.content)
		if _, err := Open(dir); !errors.Is(err, c.want) {
			t.Errorf("%s: got %v", c.name, err)
		}
		if entries, _ := os.ReadDir(dir); len(entries) != 1 || read(dir, c.name) != c.content {
			t.Errorf("%s: the folder now holds %v", c.name, entries)
		}
	}
}

func TestOneCoordinatorAtATime(t *testing.T) {
	dir := t.TempDir()
	write(t, filepath.Join(dir, ".DS_Store"), "")
	first := open(t, dir)
	if _, err := Open(dir); !errors.Is(err, ErrLocked) || !Running(dir) {
		t.Fatalf("got %v", err)
	}
	if first.Close(); Running(dir) {
		t.Error("still running")
	}
	open(t, dir)
}

func TestBeginKeepsWhatAnyChangeSupersedes(t *testing.T) {
	for name, change := range map[string]func(*Manifest, *string){
		"nothing":   func(m *Manifest, _ *string) { m.Name, m.Started = "renamed.hcl", time.Now() },
		"text":      func(_ *Manifest, source *string) { *source = "new" },
		"seed":      func(m *Manifest, _ *string) { m.Seed++ },
		"variables": func(m *Manifest, _ *string) { m.Variables = map[string]string{"r": "2"} },
		"model":     func(m *Manifest, _ *string) { m.ModelVersion++ },
	} {
		f, m, source := open(t, t.TempDir()), Manifest{Name: "a.hcl"}, "old"
		if _, archive, err := f.Begin(m, []byte(source), nil); err != nil || archive != "" {
			t.Fatal(archive, err)
		}
		write(t, filepath.Join(f.Dir, "results.csv"), "dear")
		oldManifest := read(f.Dir, manifestName)
		change(&m, &source)
		m, archive, err := f.Begin(m, []byte(source), nil)
		switch {
		case err != nil || read(f.Dir, m.SweepFile) != source:
			t.Errorf("%s: the copy is wrong: %v", name, err)
		case name == "nothing":
			if archive != "" || m.Cost.Runs != 2 || !m.Started.IsZero() || read(f.Dir, "results.csv") != "dear" {
				t.Errorf("the same campaign began anew: %+v", m)
			}
		case read(archive, "results.csv") != "dear" || read(archive, hclCopyName) != "old" || read(archive, manifestName) != oldManifest:
			t.Errorf("%s: %q lacks something", name, archive)
		case exists(filepath.Join(f.Dir, "results.csv")) || m.Cost.Runs != 1 || !m.Partial:
			t.Errorf("%s: the old results pass for new: %+v", name, m)
		}
	}
}

func TestADamagedManifestDoesNotStrandTheFolder(t *testing.T) {
	dir := t.TempDir()
	open(t, dir).Close()
	write(t, filepath.Join(dir, manifestName), "{torn")
	if _, archive, err := open(t, dir).Begin(Manifest{}, nil, nil); err != nil || read(archive, manifestName) != "{torn" {
		t.Fatal(archive, err)
	}
	if _, err := ReadManifest(dir); err != nil {
		t.Error(err)
	}
}

// A claim alone keeps a coordinator out, as where locks are missing or only local.
func TestAClaimHoldsWhileItsOwnerLives(t *testing.T) {
	dir := t.TempDir()
	first, err := stakeClaim(dir, false)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := Open(dir); !errors.Is(err, ErrLocked) {
		t.Errorf("got %v", err)
	}
	write(t, first.path, fmt.Sprintf(claimPattern, "another", "elsewhere", 1, true, 7)+strings.Repeat(" ", 300))
	<-first.lost
	first.drop()
	if old := time.Now().Add(-claimExpiry); os.Chtimes(first.path, old, old) != nil {
		t.Fatal("the loser removed the other's claim")
	}
	open(t, dir)
}
