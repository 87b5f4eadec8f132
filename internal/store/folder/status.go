package folder

import (
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/fivenines/fivenines/internal/store/atomicfile"
)

const statusName = "status.json"

// State is where a run stands.
type State string

// The states. A killed run stays at StateRunning, without the lock.
const (
	StateRunning     State = "running"
	StateFinished    State = "finished"
	StateInterrupted State = "interrupted"
	StateOutOfTime   State = "out_of_time"
	StateFailed      State = "failed"
)

// Status is status.json: the latest run's progress, for watchers. Nothing is
// computed from it.
type Status struct {
	State            State       `json:"state"`
	Updated          time.Time   `json:"updated"`
	Points           int         `json:"points"` // a search counts as one
	PointsEnded      int         `json:"points_ended"`
	PointsFailed     int         `json:"points_failed"`
	Shards           int         `json:"shards"`   // counted
	Fraction         float64     `json:"fraction"` // of the work now foreseen
	PacketsPerSecond float64     `json:"packets_per_second"`
	SecondsLeft      float64     `json:"seconds_left"`               // 0 when unknown
	SecondsToLimit   float64     `json:"seconds_to_limit,omitempty"` // of --max-time
	Workers          []Worker    `json:"workers"`
	Open             []OpenPoint `json:"open"`           // the first of them
	Best             []Best      `json:"best,omitempty"` // of the first optimisations that are open
}

// StopsEarly reports whether the time limit will come before the work is known to end.
func (s Status) StopsEarly() bool {
	return s.SecondsToLimit > 0 && (s.SecondsLeft == 0 || s.SecondsToLimit < s.SecondsLeft)
}

// Worker is a worker process that the coordinator can see.
type Worker struct {
	Name         string `json:"name"`
	Slots        int    `json:"slots"`
	ModelVersion int    `json:"model_version"`
	Trouble      string `json:"trouble,omitempty"`
}

// Best is an optimisation's best candidate so far.
type Best struct {
	Sweep string `json:"sweep"`
	Label string `json:"label"`
}

// OpenPoint is a point that needs more shards.
type OpenPoint struct {
	Sweep  string `json:"sweep"`
	Label  string `json:"label"`
	Shards int    `json:"shards"`
}

// WriteStatus replaces the folder's status.
func (f *Folder) WriteStatus(s Status) error {
	data, err := json.MarshalIndent(s, "", "  ")
	if err = cmp.Or(err, f.Held()); err != nil {
		return err
	}
	return atomicfile.WriteUnsynced(filepath.Join(f.Dir, statusName), append(data, '\n'))
}

// ReadStatus reads the status of the result folder dir.
func ReadStatus(dir string) (Status, error) {
	var s Status
	path := filepath.Join(dir, statusName)
	data, err := os.ReadFile(path)
	if err != nil {
		return s, err
	}
	if err := json.Unmarshal(data, &s); err != nil {
		return s, fmt.Errorf("%s is damaged: %w", path, err)
	}
	return s, nil
}
