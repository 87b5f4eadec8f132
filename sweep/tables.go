package sweep

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"
	"sync"

	"github.com/fivenines/fivenines/internal/base/table"
)

const maxTableSize, maxTables = 8 << 20, 100

// tables are the files that column reads. Each is read once, so a probe made hours later sees the
// same numbers. Probes of several searches may be made at once.
type tables struct {
	sync.Mutex
	folder  fs.FS
	files   map[string][]byte
	columns map[[2]string][]float64
}

func (t *tables) column(file, name string) ([]float64, error) {
	t.Lock()
	defer t.Unlock()
	file = path.Clean(strings.ReplaceAll(file, `\`, "/"))
	if numbers, known := t.columns[[2]string{file, name}]; known {
		return numbers, nil
	}
	if err := t.read(file); err != nil {
		return nil, err
	}
	numbers, err := table.Column(t.files[file], name)
	if err != nil {
		return nil, fmt.Errorf("%q: %w", file, err)
	}
	t.columns[[2]string{file, name}] = numbers
	return numbers, nil
}

func (t *tables) read(name string) error {
	switch _, known := t.files[name]; {
	case known:
		return nil
	case t.folder == nil:
		return errors.New("this sweep has no folder to read a table from; save it as a file beside the table")
	case !fs.ValidPath(name) || strings.Contains(name, ":"):
		return fmt.Errorf("%q must lie in or under the sweep file's folder, and be named from there", name)
	case len(t.files) == maxTables:
		return fmt.Errorf("the file is past the limit of %d tables", maxTables)
	}
	info, err := fs.Stat(t.folder, name)
	if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("there is no %q in the sweep file's folder", name)
	} else if err == nil && (!info.Mode().IsRegular() || info.Size() > maxTableSize) {
		return fmt.Errorf("%q must be a plain file of at most %d MiB", name, maxTableSize>>20)
	}
	data, errRead := []byte(nil), error(nil)
	if err == nil {
		data, errRead = fs.ReadFile(t.folder, name)
	}
	if err = cmp.Or(err, errRead); err != nil {
		return fmt.Errorf("%q must be readable, and lie in or under the sweep file's folder: %w", name, err)
	}
	if t.files == nil {
		t.files, t.columns = map[string][]byte{}, map[[2]string][]float64{}
	}
	t.files[name] = data
	return nil
}

// FolderOf returns the folder of a sweep file, for [Options]. No link leads out of it.
func FolderOf(file string) fs.FS { return rooted(filepath.Dir(file)) }

type rooted string

func (r rooted) Open(name string) (fs.File, error) { return os.OpenInRoot(string(r), name) }

// Stat opens nothing, since a pipe would never answer.
func (r rooted) Stat(name string) (fs.FileInfo, error) {
	root, err := os.OpenRoot(string(r))
	if err != nil {
		return nil, err
	}
	defer root.Close()
	return root.Stat(name)
}
