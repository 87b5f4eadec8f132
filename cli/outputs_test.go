package cli

import (
	"bytes"
	"encoding/csv"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// column returns one of the CSV that a process printed.
func (p *process) column(t *testing.T, name string) (values []string) {
	t.Helper()
	rows, err := csv.NewReader(bytes.NewReader(p.stdout.Bytes())).ReadAll()
	if err != nil || !slices.Contains(rows[0], name) {
		t.Fatalf("no column %s in %.300s: %v", name, &p.stdout, err)
	}
	for _, row := range rows[1:] {
		values = append(values, row[slices.Index(rows[0], name)])
	}
	return values
}

func TestEachSweepsSumsAreThoseOfItsEstimates(t *testing.T) {
	t.Parallel()
	const body = "scenario { load = 6 }\nestimator = \"splitting\"\nbudget { phases = 5000 }\n}\n"
	w := newWorkspace(t, "sweep \"a\" {\n"+body+"sweep \"b\" {\nmeasure = [\"delay_tail\"]\n"+body)
	w.exits(exitDone, "run", "--out", "out")
	sums := w.exits(exitDone, "results", "out", "--table", "sums")
	sweeps := sums.column(t, "sweep")
	for i, method := range sums.column(t, "method") {
		if strings.Contains(method, "delay_tail") != (sweeps[i] == "b") || strings.Contains(method, "task") {
			t.Errorf("sweep %s has a shard of %s", sweeps[i], method)
		}
	}
	if !slices.Contains(sweeps, "a") || !slices.Contains(sweeps, "b") {
		t.Errorf("the sums are of %v", sweeps)
	}
	w.exits(exitDone, "run", "--out", "other")
	page := w.read("out/report.html")
	w.exits(exitUsage, "report", "out", "other", "--out", "out").says(t, "would replace")
	w.exits(exitUsage, "report", "other", "--out", "out")
	if !bytes.Equal(page, w.read("out/report.html")) {
		t.Error("the report was replaced")
	}
}

func TestLabelsNamePointsAndGiveWayToASetting(t *testing.T) {
	t.Parallel()
	const rest = "load = [1, 1]\n}\nbudget { phases = 1e3 }\n}\n"
	w := newWorkspace(t, "sweep \"s\" {\nzip {\nlabel = [\"night\", \"day\"]\n"+rest)
	w.exits(exitDone, "run", "--out", "out").says(t, "night", "day")
	if got := w.exits(exitDone, "results", "out", "--format", "wide").column(t, "label"); !slices.Equal(got, []string{"night", "day"}) {
		t.Errorf("the labels are %q", got)
	}
	w.write(usualSweepFile, []byte("policy \"p\" {\nsettings { label = 1 }\npriority = label * round\n}\n"+
		"sweep \"s\" {\nscenario { policy = \"p\" }\nzip {\nlabel = [2, 3]\n_label = [\"x\", \"y\"]\n"+rest))
	w.exits(exitDone, "run", "--out", "out")
	p := w.exits(exitDone, "results", "out", "--format", "wide")
	if got := append(p.column(t, "label"), p.column(t, "_label")...); !slices.Equal(got, []string{"2", "3", "x", "y"}) {
		t.Errorf("the setting and the labels are %q", got)
	}
}

func TestManyListedUsersFitTheirPartialAndThePlan(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t, "sweep \"s\" {\nscenario {\ndistances = linspace(20, 120, 10000)\nload = 4\n}\nmeasure = [\"per_user\"]\nbudget { phases = 4e3 }\n}")
	planned := regexp.MustCompile(`([\d.]+) MB +\d+\n`).FindStringSubmatch(w.exits(exitDone, "plan").says(t, "of memory").stdout.String())
	w.exits(exitDone, "run", "--out", "out")
	used := 0.0
	for _, pattern := range []string{"*.*", "partials/*"} {
		paths, _ := filepath.Glob(filepath.Join(w.dir, "out", pattern))
		for _, path := range paths {
			info, _ := os.Stat(path)
			used += float64(info.Size()) / 1e6
		}
	}
	if forecast, _ := strconv.ParseFloat(planned[1], 64); used > 50 || forecast < used/2 || forecast > 2*used {
		t.Errorf("%g MB were planned, and %g used", forecast, used)
	}
}
