package folder

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fivenines/fivenines/internal/point/parameter"
	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/model"
)

// Entry is a stored partial, or a file that should be there and is unusable.
type Entry struct {
	Path    string
	Spec    shard.Spec
	Problem error // with one, Spec means nothing
}

// Read returns the partial's bytes, unchecked.
func (e Entry) Read() ([]byte, error) { return readPartial(e.Path) }

// Walk visits every partial that this model version stored in dir, under any
// seed, until visit returns an error.
func Walk(dir string, visit func(Entry) error) error {
	seeds, err := numberedDirs(filepath.Dir(seedDir(dir, 0)), seedPattern)
	if err != nil {
		return err
	}
	for _, seed := range seeds {
		if err := walkSeed(seedDir(dir, seed), seed, visit); err != nil {
			return err
		}
	}
	return nil
}

// OtherModelVersions lists the model versions whose partials Walk passes over.
func OtherModelVersions(dir string) ([]uint64, error) {
	versions, err := numberedDirs(filepath.Join(dir, partialsDir), modelPattern)
	return slices.DeleteFunc(versions, func(v uint64) bool { return v == model.Version }), err
}

func numberedDirs(dir, pattern string) ([]uint64, error) {
	entries, err := os.ReadDir(dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	var numbers []uint64
	for _, entry := range entries {
		var n uint64
		if _, err := fmt.Sscanf(entry.Name(), pattern, &n); err == nil && entry.Name() == fmt.Sprintf(pattern, n) {
			numbers = append(numbers, n)
		}
	}
	return numbers, nil
}

func walkSeed(dir string, seed uint64, visit func(Entry) error) error {
	expected := readLedger(dir)
	points := map[string]bool{}
	for series := range expected {
		point, _, _ := strings.Cut(series, "/")
		points[filepath.Base(point)] = true
	}
	entries, err := os.ReadDir(dir)
	if err != nil {
		return err
	}
	for _, entry := range entries {
		if entry.IsDir() {
			points[entry.Name()] = true
		}
	}
	for _, point := range slices.Sorted(maps.Keys(points)) {
		for _, entry := range listPoint(filepath.Join(dir, point), seed, expected) {
			if err := visit(entry); err != nil {
				return err
			}
		}
	}
	return nil
}

func listPoint(dir string, seed uint64, expected ledger) []Entry {
	files, err := os.ReadDir(dir)
	if err != nil {
		return []Entry{{Path: dir, Problem: describe(err)}}
	}
	scenario, unreadable := readScenario(dir)
	var entries []Entry
	for _, estimator := range []model.Estimator{model.Plain, model.Splitting} {
		present := map[int]bool{}
		for _, file := range files {
			var index int
			_, err := fmt.Sscanf(file.Name(), string(estimator)+"-%d", &index)
			if err != nil || index < 0 || file.Name() != partialName(estimator, index) {
				continue
			}
			if unreadable != nil {
				return []Entry{{Path: filepath.Join(dir, scenarioName), Problem: describe(unreadable)}}
			}
			present[index] = true
			spec := shard.Spec{Scenario: scenario, Method: shard.Method{Estimator: estimator}, Seed: seed, Index: index}
			entries = append(entries, Entry{Path: filepath.Join(dir, file.Name()), Spec: spec})
		}
		// Twice what is there is enough to name, whatever the ledger claims.
		for index := range min(expected[seriesName(filepath.Base(dir), estimator)], 2*len(files)+1000) {
			if !present[index] {
				entries = append(entries, Entry{Path: filepath.Join(dir, partialName(estimator, index)), Problem: errMissing})
			}
		}
	}
	return entries
}

var errMissing = errors.New("missing")

func describe(err error) error {
	if errors.Is(err, fs.ErrNotExist) {
		return errMissing
	}
	return fmt.Errorf("damaged: %w", err)
}

func readScenario(pointDir string) (model.Scenario, error) {
	text, err := os.ReadFile(filepath.Join(pointDir, scenarioName))
	if err != nil {
		return model.Scenario{}, err
	}
	scenario, err := parameter.Parse(strings.TrimSpace(string(text)))
	if err == nil && parameter.ID(scenario) != filepath.Base(pointDir) {
		err = errors.New("it describes another point")
	}
	return scenario, err
}
