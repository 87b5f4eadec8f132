package pointtest

import (
	"encoding/json"
	"os"
	"path/filepath"
	"testing"

	"github.com/fivenines/fivenines/model"
)

// ReadReference decodes a file of model/testdata/reference.
func ReadReference[T any](t testing.TB, name string) (content T) {
	t.Helper()
	path := filepath.Join("model", "testdata", "reference", name)
	data, err := os.ReadFile(path)
	for depth := 0; os.IsNotExist(err) && depth < 4; depth++ { // a test runs in its package's folder
		path = filepath.Join("..", path)
		data, err = os.ReadFile(path)
	}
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
