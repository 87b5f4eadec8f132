package folder

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fivenines/fivenines/internal/store/atomicfile"
)

const (
	historyDir   = "history"
	tablesDir    = "tables" // has the copies of those that the sweep file reads
	hclCopyName  = "sweep.hcl"
	jsonCopyName = "sweep.hcl.json"
)

// These belong to one sweep, seed and set of variables. The manifest is not among
// them: the folder is never without one. The views can be made again from the
// records, so one that cannot be moved does not hold up a run.
var (
	records = []string{
		"results.parquet", hclCopyName, jsonCopyName,
		"boundaries.parquet", "comparisons.parquet", "per_user.parquet", "delay_tail.parquet", "power_tail.parquet", "evidence.parquet",
		"classes.parquet", "optima.parquet", tablesDir,
	}
	views = []string{
		"results.csv", "report.html", "figures", statusName,
		"boundaries.csv", "comparisons.csv", "per_user.csv", "delay_tail.csv", "power_tail.csv", "evidence.csv", "classes.csv", "optima.csv",
	}
)

// Begin records the start of a run of the sweep file source with the tables that it reads, and returns its
// manifest. A run of the same campaign carries the old manifest on. Before any
// other, the old files move to a new folder in history/, which is also returned.
func (f *Folder) Begin(next Manifest, source []byte, tables map[string][]byte) (m Manifest, archive string, err error) {
	next.Format, next.FormatVersion = formatName, FormatVersion
	next.SweepSHA256 = fmt.Sprintf("%x", sha256.Sum256(source))
	for name, data := range tables {
		if next.Tables == nil {
			next.Tables = map[string]string{}
		}
		next.Tables[name] = fmt.Sprintf("%x", sha256.Sum256(data))
	}
	next.SweepFile = hclCopyName
	if strings.HasSuffix(strings.ToLower(next.Name), ".json") {
		next.SweepFile = jsonCopyName
	}
	next.Updated, next.Partial = next.Started, true

	copyPath := filepath.Join(f.Dir, next.SweepFile)
	previous, err := ReadManifest(f.Dir)
	oldCopy, copyErr := os.ReadFile(copyPath)
	if err == nil && sameCampaign(previous, next) && (bytes.Equal(oldCopy, source) || errors.Is(copyErr, fs.ErrNotExist)) {
		next.Started, next.Updated, next.Cost = previous.Started, previous.Updated, previous.Cost
		next.Partial = previous.Partial || !exists(filepath.Join(f.Dir, records[0]))
	} else if archive, err = f.archive(); err != nil {
		return next, "", fmt.Errorf("keep the earlier results: %w", err)
	}
	if archive != "" || !bytes.Equal(oldCopy, source) || copyErr != nil {
		if err := atomicfile.Write(copyPath, source); err != nil {
			return next, "", err
		}
	}
	for name, data := range tables {
		path := filepath.Join(f.Dir, tablesDir, filepath.FromSlash(name))
		if err := cmp.Or(os.MkdirAll(filepath.Dir(path), 0o777), atomicfile.Write(path, data)); err != nil {
			return next, "", err
		}
	}
	next.Cost.Runs++
	return next, archive, f.WriteManifest(next)
}

func sameCampaign(a, b Manifest) bool {
	return a.SweepSHA256 == b.SweepSHA256 && a.Seed == b.Seed && maps.Equal(a.Tables, b.Tables) &&
		a.ModelVersion == b.ModelVersion && a.Statistics == b.Statistics && maps.Equal(a.Variables, b.Variables)
}

// archive returns the folder that it filled, or "" when there was nothing to keep.
func (f *Folder) archive() (string, error) {
	manifest, _ := os.ReadFile(filepath.Join(f.Dir, manifestName))
	var present []string
	for _, name := range slices.Concat(records, views) {
		if exists(filepath.Join(f.Dir, name)) {
			present = append(present, name)
		}
	}
	if manifest == nil && present == nil {
		return "", nil
	}
	target := unusedPath(func(n int) string { return filepath.Join(f.Dir, historyDir, fmt.Sprintf("%04d", n)) })
	if err := os.MkdirAll(target, 0o777); err != nil {
		return "", err
	}
	if manifest != nil {
		if err := atomicfile.Write(filepath.Join(target, manifestName), manifest); err != nil {
			return "", err
		}
	}
	for _, name := range present {
		if err := atomicfile.Rename(filepath.Join(f.Dir, name), filepath.Join(target, name)); err != nil && slices.Contains(records, name) {
			return "", err
		}
	}
	return target, atomicfile.SyncDir(target)
}
