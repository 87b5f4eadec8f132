// Package folder is the result folder: the only lasting state of a campaign.
// docs/folder.md describes the format.
package folder

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"github.com/fivenines/fivenines/internal/store/atomicfile"
)

// FormatVersion rises when an older release could not use the folder.
const FormatVersion = 3

const (
	manifestName = "manifest.json"
	formatName   = "fivenines result folder"
)

// Errors about what a folder is.
var (
	ErrForeign = errors.New("not a fivenines result folder")
	ErrNewer   = errors.New("written by a newer fivenines")
)

// Manifest is manifest.json: where the folder's results came from.
type Manifest struct {
	Format        string            `json:"format"`
	FormatVersion int               `json:"format_version"`
	ModelVersion  int               `json:"model_version"`
	Statistics    int               `json:"statistics_version"` // of the intervals and stopping rules
	Build         string            `json:"build"`
	Name          string            `json:"name"`       // the sweep file's own name
	SweepFile     string            `json:"sweep_file"` // its copy in the folder
	SweepSHA256   string            `json:"sweep_sha256"`
	Tables        map[string]string `json:"tables,omitempty"` // the SHA-256 of each that it reads
	Seed          uint64            `json:"seed"`
	Variables     map[string]string `json:"variables"`
	Command       []string          `json:"command"` // of the latest run, without secrets
	Started       time.Time         `json:"started"` // the first run of this sweep, seed and variables
	Updated       time.Time         `json:"updated"` // when the results were last written
	Partial       bool              `json:"partial"` // the results lack something that the sweep asks for
	Cost          Cost              `json:"cost"`
}

// Cost adds up the runs since Manifest.Started. Shards that earlier sweeps left
// in the folder cost nothing.
type Cost struct {
	Runs          int     `json:"runs"`
	WallSeconds   float64 `json:"wall_seconds"`
	CPUSeconds    float64 `json:"cpu_seconds"`    // all that the workers reported
	UnusedSeconds float64 `json:"unused_seconds"` // of that, on shards that were run ahead and not counted
	CheckSeconds  float64 `json:"check_seconds"`  // and on checking workers
	Shards        int64   `json:"shards"`         // computed and stored, counted or not
	Phases        int64   `json:"phases"`
	Packets       int64   `json:"packets"`
	Bytes         int64   `json:"bytes"`
}

// ReadManifest reads the manifest of the result folder dir.
func ReadManifest(dir string) (Manifest, error) {
	if err := refuseFile(dir); err != nil {
		return Manifest{}, err
	}
	data, err := os.ReadFile(filepath.Join(dir, manifestName))
	if errors.Is(err, fs.ErrNotExist) {
		return Manifest{}, fmt.Errorf("%s is %w: it has no %s", dir, ErrForeign, manifestName)
	}
	if err != nil {
		return Manifest{}, err
	}
	// A newer format may give the other fields other types.
	var head struct {
		Format        string `json:"format"`
		FormatVersion int    `json:"format_version"`
	}
	if json.Unmarshal(data, &head) != nil || head.Format != formatName {
		return Manifest{}, fmt.Errorf("%s is %w: its %s is damaged or another program's", dir, ErrForeign, manifestName)
	}
	if head.FormatVersion > FormatVersion {
		return Manifest{}, fmt.Errorf("%s was %w (folder format %d; this release reads up to %d): upgrade to open it",
			dir, ErrNewer, head.FormatVersion, FormatVersion)
	}
	var m Manifest
	if err := json.Unmarshal(data, &m); err != nil {
		return Manifest{}, fmt.Errorf("%s is %w: its %s is damaged: %w", dir, ErrForeign, manifestName, err)
	}
	return m, nil
}

// WriteManifest replaces the folder's manifest.
func (f *Folder) WriteManifest(m Manifest) error {
	data, err := json.MarshalIndent(m, "", "  ")
	if err = cmp.Or(err, f.Held()); err != nil {
		return err
	}
	return atomicfile.Write(filepath.Join(f.Dir, manifestName), append(data, '\n'))
}
