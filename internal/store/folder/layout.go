package folder

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/fivenines/fivenines/internal/store/partial"
	"github.com/fivenines/fivenines/model"
)

const (
	partialsDir  = "partials"
	damagedDir   = "damaged"
	scenarioName = "scenario.txt"
	ledgerName   = "stored.json"

	modelPattern   = "model-%d"
	seedPattern    = "seed-%d"
	partialPattern = "%s-%06d.parquet"
)

func seedDir(dir string, seed uint64) string {
	return filepath.Join(dir, partialsDir, fmt.Sprintf(modelPattern, model.Version), fmt.Sprintf(seedPattern, seed))
}

func partialName(estimator model.Estimator, index int) string {
	return fmt.Sprintf(partialPattern, estimator, index)
}

// ledger tells, by point and estimator, how many shards from index 0 on were
// once stored. Only so can a lost partial be told from one never computed.
type ledger map[string]int

func seriesName(point string, estimator model.Estimator) string {
	return point + "/" + string(estimator)
}

// readLedger returns an empty ledger in place of a lost one: results never
// depend on it.
func readLedger(seedDir string) ledger {
	var l ledger
	data, _ := os.ReadFile(filepath.Join(seedDir, ledgerName))
	if json.Unmarshal(data, &l) != nil || l == nil {
		return ledger{}
	}
	return l
}

func readPartial(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return io.ReadAll(io.LimitReader(file, partial.MaxSize+1))
}
