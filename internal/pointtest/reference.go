package pointtest

import (
	"encoding/json"
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/fivenines/fivenines/model"
)

// ReadReference decodes a file of model/testdata/reference.
func ReadReference[T any](t testing.TB, name string) (content T) {
	t.Helper()
	_, here, _, _ := runtime.Caller(0)
	data, err := os.ReadFile(filepath.Join(filepath.Dir(here), "..", "..", "model", "testdata", "reference", name))
	if err == nil {
		err = json.Unmarshal(data, &content)
	}
	if err != nil {
		t.Fatal(err)
	}
	return content
}

// ChainRow is an exact solution of the queue under Chase combining and OMA with
// one retransmission, which is a Markov chain.
type ChainRow struct {
	Load     float64
	Outage   float64 `json:"availability_outage"`
	DropRate float64 `json:"drop_rate"`
}

// Scenario returns the cell that the row describes.
func (r ChainRow) Scenario() model.Scenario {
	s := Scenario(model.CC, model.OMA, r.Load)
	s.Retransmissions = 1
	return s
}

// Chain returns the exact solution at a load.
func Chain(t testing.TB, load float64) ChainRow {
	t.Helper()
	exact := ReadReference[struct {
		Rows []ChainRow `json:"oma_cc_one_retransmission"`
	}](t, "exact.json")
	for _, row := range exact.Rows {
		if row.Load == load {
			return row
		}
	}
	t.Fatalf("no exact solution at load %g", load)
	return ChainRow{}
}
