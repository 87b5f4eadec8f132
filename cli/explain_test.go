package cli

import (
	"encoding/json"
	"testing"
)

func TestExplainShowsAnEventOrSaysThatItFoundNone(t *testing.T) {
	w := newWorkspace(t, "")
	cell := []string{"explain", "--users", "4", "--blocks", "4", "--load", "1", "--target-bler", "1e-4", "--effort", "500ms"}
	w.exits(exitDone, cell...).says(t, "failed, failed, failed", "undecoded")

	var rows []struct {
		Path    int
		Subject bool
	}
	if err := json.Unmarshal(w.exits(exitDone, append(cell, "--paths", "3", "--format", "json")...).stdout.Bytes(), &rows); err != nil {
		t.Fatal(err)
	}
	subjects := map[int]int{}
	for _, row := range rows {
		if row.Subject {
			subjects[row.Path]++
		}
	}
	if len(subjects) != 3 || subjects[1] != 3 {
		t.Errorf("the subjects' rows, by path: %v", subjects)
	}
	if p := w.exits(exitFailed, append(cell, "--event", "outage", "--retransmissions", "0")...).says(t, "no outage to show"); p.stdout.Len() > 0 {
		t.Errorf("it showed %q", &p.stdout)
	}
	w.exits(exitUsage, append(cell, "--event", "fire")...).says(t, "--event must be")
}

func TestAStudyOfClassesAndOptimaOpensWithoutItsSources(t *testing.T) {
	w := newWorkspace(t, `
sweep "hall" {
  scenario { load = 1 }
  class "near" { pathlosses_db = column("hall.csv", "near") }
  class "far" {
    pathlosses_db = column("hall.csv", "far")
    target_bler   = 1e-3
    require { packet_loss = 1e-2 }
  }
}
sweep "best" {
  scenario { placement = "even" }
  estimator = "plain"
  optimize {
    maximize = "slot_utilization"
    over     = { load = [1, 3] }
    points   = 8
  }
}`)
	w.write("hall.csv", []byte("near;far\n40,5;60\n41;61,5\n"))
	w.exits(exitDone, "run", "--out", "out").says(t, "near", "far", "pass")
	classes, optima := w.read("out/classes.csv"), w.read("out/optima.parquet")

	w.write("hall.csv", nil)
	if got := w.exits(exitDone, "results", "out", "--table", "classes", "--format", "csv").stdout.String(); got != string(classes) {
		t.Errorf("the classes read back as:\n%s", got)
	}
	if got := w.exits(exitDone, "results", "out", "--table", "optima", "--format", "csv").stdout.String(); got != string(w.read("out/optima.csv")) {
		t.Errorf("the optima read back as:\n%s", got)
	}
	w.exits(exitDone, "run", "out/sweep.hcl", "--out", "again", "--workers", "16")
	if string(w.read("again/classes.csv")) != string(classes) || string(w.read("again/optima.parquet")) != string(optima) {
		t.Error("the folder's own sweep file gives other results")
	}
}
