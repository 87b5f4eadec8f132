package folder

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fivenines/fivenines/internal/point/parameter"
	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/internal/store/pack"
	"github.com/fivenines/fivenines/internal/store/partial"
)

// Format 1 kept each shard loose, as a partial of its own:
// partials/model-1/seed-S/POINT/ESTIMATOR-INDEX.parquet.
const (
	looseDir       = "model-1"
	loosePattern   = "%s-%06d.parquet"
	looseScenario  = "scenario.txt" // beside a point's partials
	looseCountName = "stored.json"  // beside a seed's points: how many shards each once had
)

func looseRoot(dir string) string { return filepath.Join(dir, partialsDir, looseDir) }

func loosePath(dir string, name shard.Name) string {
	return filepath.Join(looseRoot(dir), fmt.Sprint("seed-", name.Seed), parameter.IDOf(name.Scenario),
		fmt.Sprintf(loosePattern, name.Method, name.Index))
}

// errDamaged marks a file that was read, and is not what it should be.
var errDamaged = errors.New("damaged")

func readLoose(dir, path string) (s pack.Shard, err error) {
	file, err := os.Open(path)
	if err != nil {
		return s, err
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, partial.MaxSize+1))
	if err != nil {
		return s, err
	}
	if s.Name, s.Rows, err = partial.Open(data); err == nil && loosePath(dir, s.Name) != path {
		err = partial.ErrIdentity
	}
	if err != nil {
		return s, fmt.Errorf("%w: %w", errDamaged, err)
	}
	return s, nil
}

// walkLoose visits each loose partial, and each that is unusable or gone, until
// visit returns an error.
func walkLoose(dir string, visit func(path string, s pack.Shard, problem error) error) error {
	return filepath.WalkDir(looseRoot(dir), func(path string, entry fs.DirEntry, err error) error {
		switch {
		case errors.Is(err, fs.ErrNotExist):
			return nil
		case err != nil:
			return visit(path, pack.Shard{}, err)
		case entry.IsDir() && strings.HasPrefix(entry.Name(), "seed-"):
			return visitMissing(path, visit)
		case strings.HasSuffix(path, ".parquet") && !strings.HasPrefix(entry.Name(), "."):
			s, problem := readLoose(dir, path)
			return visit(path, s, problem)
		}
		return nil
	})
}

func visitMissing(seedDir string, visit func(string, pack.Shard, error) error) error {
	var counts map[string]int // by point/estimator
	data, _ := os.ReadFile(filepath.Join(seedDir, looseCountName))
	_ = json.Unmarshal(data, &counts) // results never depend on them
	const mostNamed = 1000            // of one series, whatever its count claims
	for _, series := range slices.Sorted(maps.Keys(counts)) {
		for index, named := 0, 0; index < counts[series] && named < mostNamed; index++ {
			point, estimator, _ := strings.Cut(series, "/")
			if path := filepath.Join(seedDir, filepath.Base(point), fmt.Sprintf(loosePattern, filepath.Base(estimator), index)); !exists(path) {
				if err := visit(path, pack.Shard{}, pack.ErrMissing); err != nil {
					return err
				}
				named++
			}
		}
	}
	return nil
}
