package results

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/fivenines/fivenines/internal/campaign/findings"
	"github.com/fivenines/fivenines/internal/store/atomicfile"
)

const (
	pointsName     = "results"
	boundariesName = "boundaries"
)

// Write stores the set in dir as results.parquet and results.csv, and any
// searches as boundaries.parquet and boundaries.csv. Each file is replaced
// whole or not at all, and the same set gives the same bytes.
func Write(dir string, s findings.Set) error {
	if err := pointTable(s).store(filepath.Join(dir, pointsName)); err != nil {
		return err
	}
	stem := filepath.Join(dir, boundariesName)
	if len(s.Boundaries) > 0 {
		return boundaryTable(s).store(stem)
	}
	for _, stale := range []string{stem + ".parquet", stem + ".csv"} {
		if err := os.Remove(stale); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return nil
}

func (t table) store(stem string) error {
	if err := atomicfile.Stream(stem+".parquet", t.writeParquet); err != nil {
		return err
	}
	return atomicfile.Stream(stem+".csv", t.writeCSV)
}
