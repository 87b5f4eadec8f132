// Package report turns result folders into figures and one self-contained page.
package report

import (
	"cmp"
	"errors"
	"io/fs"
	"path/filepath"

	"github.com/fivenines/fivenines/internal/campaign/findings"
	"github.com/fivenines/fivenines/internal/present/results"
	"github.com/fivenines/fivenines/internal/store/atomicfile"
	"github.com/fivenines/fivenines/internal/store/folder"
	"github.com/fivenines/fivenines/sweep"
)

// PageName is the report's file.
const PageName = "report.html"

// Campaign is what a report needs of a result folder.
type Campaign struct {
	Label    string // tells it from the others; empty if it is alone
	Manifest folder.Manifest
	Sweeps   *sweep.Campaign // nil if the sweep file is lost
	Set      findings.Set
	Running  bool
}

// Read takes a campaign from its folder, and writes nothing there. It may be
// partial, or have no results yet.
func Read(dir string) (c Campaign, err error) {
	if c.Manifest, err = folder.ReadManifest(dir); err != nil {
		return c, err
	}
	c.Running = c.Manifest.Partial && folder.Running(dir)
	if c.Set, err = results.Read(dir); errors.Is(err, fs.ErrNotExist) {
		c.Manifest.Partial, err = true, nil
	}
	return c, err
}

// Write makes report.html and figures/ in dir. If a file cannot be replaced, it
// still writes the others.
func Write(dir string, campaigns ...Campaign) error {
	sweeps := sourcesOf(campaigns)
	page := newPage(campaigns, sweeps)
	err := saveCharts(filepath.Join(dir, figuresName), page.addSections(sweeps))
	return cmp.Or(atomicfile.Stream(filepath.Join(dir, PageName), page.write), err)
}

func sourcesOf(campaigns []Campaign) (all sources) {
	for _, c := range campaigns {
		for _, s := range results.Sweeps(c.Set, c.Sweeps) {
			if all = append(all, source{s, c.Label, s.Name}); c.Label != "" {
				s.Name = c.Label + "/" + s.Name
			}
		}
	}
	return all
}
