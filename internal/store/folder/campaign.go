package folder

import (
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
	return sweep.Load(path, source, sweep.Options{Variables: m.Variables, Seed: &m.Seed})
}
