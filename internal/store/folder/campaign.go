package folder

import (
	"io/fs"
	"path/filepath"

	"github.com/fivenines/fivenines/sweep"
)

// LoadCampaign evaluates the folder's copy of the sweep file, with the seed and
// variables of its manifest.
func LoadCampaign(dir string) (*sweep.Campaign, error) {
	m, err := ReadManifest(dir)
	if err != nil {
		return nil, err
	}
	path := filepath.Join(dir, filepath.Base(m.SweepFile))
	source, err := sweep.Read(path)
	if err != nil {
		return nil, err
	}
	return sweep.Load(path, source, sweep.Options{Variables: m.Variables, Seed: &m.Seed, Folder: TablesOf(path)})
}

// TablesOf returns where a sweep file's tables are: beside it, or for a result folder's copy of it, with that folder's copies.
func TablesOf(file string) fs.FS {
	dir := filepath.Dir(file)
	if m, err := ReadManifest(dir); err == nil && m.SweepFile == filepath.Base(file) && len(m.Tables) > 0 {
		return sweep.FolderOf(filepath.Join(dir, tablesDir, m.SweepFile))
	}
	return sweep.FolderOf(file)
}
