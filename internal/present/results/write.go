package results

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/fivenines/fivenines/internal/campaign/findings"
	"github.com/fivenines/fivenines/internal/store/atomicfile"
)

// Write stores each table that the set has in dir, as Parquet and as CSV. Each file is
// replaced whole or not at all, and the same set gives the same bytes. A CSV file is
// only a view, which a spreadsheet may hold open, so its failure goes to tolerate.
// It stops once held says that the folder is another's.
func Write(dir string, s findings.Set, held func() error, tolerate func(error)) (err error) {
	for _, name := range TableNames {
		if lost := held(); lost != nil {
			return lost
		}
		stem := filepath.Join(dir, name)
		if name != Estimates && !Has(s, name) {
			err = cmp.Or(err, removeStale(stem+".parquet"))
			tolerate(removeStale(stem + ".csv"))
			continue
		}
		t := tableOf(s, name)
		err = cmp.Or(err, atomicfile.Stream(stem+".parquet", t.writeParquet))
		if lost := held(); lost != nil {
			return lost
		}
		if csvErr := atomicfile.Stream(stem+".csv", t.writeCSV); csvErr != nil {
			tolerate(fmt.Errorf("%w, so it is out of date. If a program has it open, close that and run again, or use `fivenines results --format csv`", csvErr))
		}
	}
	return err
}

func removeStale(path string) error {
	if err := os.Remove(path); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}
