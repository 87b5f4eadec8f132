package cli

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestResultsAndReportNeedOnlyTheFolder(t *testing.T) {
	file, dir := filepath.Join(t.TempDir(), "s.hcl"), filepath.Join(t.TempDir(), "out")
	const source = `
sweep "s" {
  grid { load = [2, 4] }
  budget { phases = 1e4 }
}`
	if err := os.WriteFile(file, []byte(source), 0o666); err != nil {
		t.Fatal(err)
	}
	ran, _ := outputOf(t, 0, "run", file, "--out", dir)
	page := filepath.Join(dir, "report.html")
	first, _ := os.ReadFile(page)
	for _, path := range []string{file, page, filepath.Join(dir, "figures")} {
		if err := os.RemoveAll(path); err != nil {
			t.Fatal(err)
		}
	}

	outputOf(t, 0, "report", dir)
	if again, err := os.ReadFile(page); err != nil || !bytes.Equal(first, again) {
		t.Errorf("report wrote another page than run did (error: %v)", err)
	}
	if table, _ := outputOf(t, 0, "results", dir); table != ran {
		t.Errorf("run printed\n%s\nresults printed\n%s", ran, table)
	}
	stored, _ := os.ReadFile(filepath.Join(dir, "results.csv"))
	if csv, _ := outputOf(t, 0, "results", dir, "--format", "csv"); csv != string(stored) {
		t.Error("the CSV differs from results.csv")
	}
	text, _ := outputOf(t, 0, "results", dir, "--format", "json", "--metrics", "mean_delay")
	var rows []struct{ Load, Estimate float64 }
	if err := json.Unmarshal([]byte(text), &rows); err != nil || len(rows) != 2 || rows[1].Load != 4 || rows[1].Estimate < 1 {
		t.Errorf("%v in %s", err, text)
	}

	if _, stderr := outputOf(t, 2, "results", dir, "--metrics", "power"); !strings.Contains(stderr, "power_dbm") {
		t.Errorf("an unknown metric gives %s", stderr)
	}
	outputOf(t, 2, "results", dir, "--format", "xml")
	outputOf(t, 2, "results", dir, "--boundaries", "--format", "CSV")
	for _, near := range []string{page, filepath.Dir(dir)} {
		if _, stderr := outputOf(t, 2, "results", near); !strings.Contains(stderr, "did you mean "+dir) {
			t.Errorf("%s gives %s", near, stderr)
		}
	}
	outputOf(t, 2, "results", t.TempDir())
	outputOf(t, 2, "report", t.TempDir())
}
