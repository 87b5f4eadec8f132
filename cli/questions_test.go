package cli

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"testing"

	"github.com/fivenines/fivenines/internal/present/results"
)

func TestAQuickQuestionNeedsNoFile(t *testing.T) {
	w := workspace{t, t.TempDir()}
	w.exits(exitDone, "run", "--access", "OMA,pc-noma", "--load", "6", "--retransmissions", "0", "--target-bler", "1e-3").says(t, "pc_noma", "±").fitsTheScreen(t)
	w.exits(exitDone, "run", "results/quick/sweep.hcl", "--out", "results/quick").says(t, "(0 new shards")
	w.exits(exitUsage, "run", "--load", "600").says(t, "load must be")
	w.exits(exitUsage, "run", "--access", `"] }`).says(t, "access")
	w.exits(exitUsage, "run", "results/quick/sweep.hcl", "--load", "6").says(t, "not both")
}

func TestInitTakesATable(t *testing.T) {
	w := workspace{t, t.TempDir()}
	w.write("s.csv", []byte("Access;Load\nOMA;2,5\nRC-NOMA;3\n"))
	w.exits(exitDone, "init", "--from", "s.csv")
	w.exits(exitDone, "plan").says(t, "2 points", "2.5", "files")
	w.exits(exitUsage, "init", "--from", "s.csv").says(t, "already exists")
}

func TestAFaultyFormulaFailsItsPointAlone(t *testing.T) {
	w := newWorkspace(t, `
policy "faulty" { target = 0.5 - round }
sweep "s" {
  grid { policy = ["paper", "faulty"] }
  budget { phases = 1e4 }
}`)
	w.exits(exitFailed, "run").says(t, "gave up on 1 point", "policy=faulty", "target", "(round = ", "others are complete")
}

// The phases traced are those that the run counted: their packets add up to its first row of sums.
func TestTraceFollowsTheRunsReplication(t *testing.T) {
	w := newWorkspace(t, `
sweep "s" {
  scenario {
    load        = 5
    blocks      = 3
    target_bler = 0.01
    grant_loss  = 0.05
  }
  grid {
    harq   = ["cc", "finite_ir"]
    access = ["pc_noma"]
  }
  budget { phases = 1 }
}`)
	w.exits(exitDone, "run", "--out", "out", "--seed", "5")
	var sums []struct {
		HARQ                                 string
		Row, Phases, Arrived, Decoded, Delay int
		Outages, Dropped, Power              float64
	}
	w.decode(&sums, "results", "out", "--table", "sums", "--format", "json")
	for _, want := range sums {
		if want.Row != 1 {
			continue
		}
		var packets []struct {
			Phase, Packet, Round int
			Outcome              string
			Outage               bool
		}
		w.decode(&packets, "trace", "sweep.hcl", "--seed", "5", "--harq", want.HARQ, "--replication", "1", "--phases", fmt.Sprint(want.Phases), "--format", "json")
		got, outages, rounds := want, map[int]bool{}, map[int]int{}
		got.Arrived, got.Decoded, got.Delay, got.Dropped = 0, 0, 0, 0
		for _, p := range packets {
			if earlier, seen := rounds[p.Packet]; seen && p.Round != earlier+1 || !seen && p.Round > 0 && p.Phase > 0 {
				t.Fatalf("packet %d is in round %d after %d", p.Packet, p.Round, earlier)
			}
			if rounds[p.Packet] = p.Round; p.Round == 0 {
				got.Arrived++
			}
			switch p.Outcome {
			case "decoded":
				got.Decoded, got.Delay = got.Decoded+1, got.Delay+p.Round+1
			case "dropped":
				got.Dropped++
			}
			if p.Outage {
				outages[p.Phase] = true
			}
		}
		if got.Outages = float64(len(outages)); got != want || got.Dropped == 0 {
			t.Errorf("the trace adds up to %+v, and the run to %+v", got, want)
		}
	}
	w.exits(exitDone, "trace", "sweep.hcl", "--until", "outage", "--phases", "2").says(t, "OUTAGE", "LOST").fitsTheScreen(t)
	w.exits(exitFailed, "trace", "--load", "1", "--until", "outage", "--search", "100").says(t, "no outage in 100 phases")
	w.exits(exitUsage, "trace", "sweep.hcl", "--point", "3").says(t, "no point")
}

func (w workspace) decode(into any, args ...string) {
	w.t.Helper()
	if err := json.Unmarshal(w.exits(exitDone, args...).stdout.Bytes(), into); err != nil {
		w.t.Fatal(err)
	}
}

func TestTablesComeInEveryFormat(t *testing.T) {
	w := withFixture(t, "format-3")
	for _, table := range results.TableNames {
		for _, format := range results.Formats {
			status := exitDone
			if table == "evidence" && format == "wide" || table == results.Classes || table == results.Optima { // of which it has none
				status = exitUsage
			}
			outputOf(t, status, "results", filepath.Join(w.dir, "out"), "--table", table, "--format", format)
		}
	}
	var rows []map[string]any
	if w.decode(&rows, "results", "out", "--table", "delay_tail", "--format", "json"); len(rows) != 6 || rows[5]["within_ms"] != 0.75 || rows[5]["early"] != 0.1 {
		t.Errorf("%v", rows)
	}
	if w.decode(&rows, "results", "out", "--table", "per_user", "--format", "json", "--wide"); len(rows) != 6 || rows[0]["packet_loss_upper"] == nil || rows[0]["distance"] == nil {
		t.Errorf("%v", rows)
	}
	w.exits(exitDone, "results", "out", "--format", "excel").says(t, "\ufeffsweep;", `;"=""`, ";-129,1;")
	w.exits(exitDone, "results", "out", "--format", "latex").says(t, `finite\_ir`, `\times 10^{-`)
	w.exits(exitUsage, "results", "out", "--metrics", "packet_loss_far").says(t, `measure = ["packet_loss_far"]`)
}
