package atomicfile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"
	"time"
)

func TestAFailedWriteKeepsTheOldContentAndLeavesNothingBehind(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "file")
	for _, content := range []string{"first", "second"} {
		if err := Write(path, []byte(content)); err != nil {
			t.Fatal(err)
		}
	}
	cause := errors.New("out of ink")
	err := Stream(path, func(w io.Writer) error {
		_, err := w.Write(make([]byte, 1<<20))
		return errors.Join(err, cause)
	})
	if !errors.Is(err, cause) {
		t.Errorf("got %v", err)
	}
	if data, _ := os.ReadFile(path); string(data) != "second" {
		t.Errorf("the file holds %d other bytes", len(data))
	}
	if entries, _ := os.ReadDir(dir); len(entries) != 1 {
		t.Errorf("the folder holds %v", entries)
	}
}

func TestAPatientRenameOutlastsAnObstacle(t *testing.T) {
	from, to := filepath.Join(t.TempDir(), "from"), filepath.Join(t.TempDir(), "to")
	if err := errors.Join(os.WriteFile(from, nil, 0o666), os.Mkdir(to, 0o777)); err != nil {
		t.Fatal(err)
	}
	if rename(from, to, 0) == nil {
		t.Fatal("the obstacle is none")
	}
	time.AfterFunc(30*time.Millisecond, func() { os.Remove(to) })
	if err := rename(from, to, time.Minute); err != nil {
		t.Error(err)
	}
}
