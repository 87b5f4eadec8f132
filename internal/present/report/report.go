// Package report turns a result folder into figures and one self-contained page.
package report

import (
	"errors"
	"io"
	"io/fs"
	"path/filepath"

	"github.com/fivenines/fivenines/internal/campaign/findings"
	"github.com/fivenines/fivenines/internal/present/results"
	"github.com/fivenines/fivenines/internal/store/atomicfile"
	"github.com/fivenines/fivenines/internal/store/folder"
	"github.com/fivenines/fivenines/sweep"
)

// PageName is the report's file in a result folder.
const PageName = "report.html"

// Write makes report.html and figures/ from the result folder alone. The
// campaign may be partial, or have no results yet.
func Write(dir string) error {
	manifest, err := folder.ReadManifest(dir)
	if err != nil {
		return err
	}
	campaign, err := folder.LoadCampaign(dir)
	if err != nil {
		return err
	}
	set, err := results.Read(dir)
	if errors.Is(err, fs.ErrNotExist) {
		manifest.Partial = true
	} else if err != nil {
		return err
	}
	return WriteFrom(dir, manifest, campaign, set)
}

// WriteFrom is [Write] for a caller who already holds the folder's contents.
func WriteFrom(dir string, manifest folder.Manifest, campaign *sweep.Campaign, set findings.Set) error {
	sweeps := results.Sweeps(set, campaign)
	page := newPage(manifest, set, sweeps)
	charts := page.addSections(sweeps)
	if err := saveCharts(filepath.Join(dir, figuresName), charts); err != nil {
		return err
	}
	return atomicfile.Stream(filepath.Join(dir, PageName), func(w io.Writer) error { return page.write(w) })
}
