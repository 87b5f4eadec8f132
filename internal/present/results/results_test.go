package results_test

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"errors"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/fivenines/fivenines/internal/campaign/findings"
	"github.com/fivenines/fivenines/internal/estimate"
	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/internal/point/parameter"
	"github.com/fivenines/fivenines/internal/present/results"
	"github.com/fivenines/fivenines/model"
)

func interval(name string, value, lower, upper float64) estimate.Estimate {
	return estimate.Estimate{Metric: name, Value: &value, Lower: &lower, Upper: &upper, StdError: new((upper - lower) / 4), Method: "ratio"}
}

// point has no outage events and no fade drop rate.
func point(sweep string, change func(*model.Scenario)) findings.Point {
	s := model.Default()
	change(&s)
	p := findings.Point{Sweep: sweep, ID: parameter.ID(s), Scenario: s, Summary: estimate.Summary{
		Confidence: 0.95, Phases: 1 << 40, Packets: 8000, Shards: 3, Stop: estimate.StopPrecision,
	}}
	for _, m := range metric.All {
		x := (1 + s.Load) * 1e-6
		e := interval(m.Name, x, 0.98*x, 1.02*x)
		switch m.Name {
		case metric.PowerDBm:
			e = interval(m.Name, s.Load-80, s.Load-80.1, s.Load-79.9)
		case metric.AvailabilityOutage:
			e = interval(m.Name, 0, 0, 3.61e-8)
		case metric.FadeDropRate:
			e = estimate.Estimate{Metric: m.Name, Method: estimate.MethodUndefined, Warning: "only under finite_ir"}
		}
		p.Estimates = append(p.Estimates, e)
	}
	return p
}

func loads(sweep string, n int) findings.Set {
	var s findings.Set
	for i := range n {
		s.Points = append(s.Points, point(sweep, func(s *model.Scenario) { s.Load = 40 * float64(i) / float64(n) }))
	}
	return s
}

func printed(t *testing.T, s findings.Set, o results.Options) string {
	t.Helper()
	var out strings.Builder
	if err := results.Print(&out, s, o); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func stored(t *testing.T, s findings.Set) string {
	t.Helper()
	dir := t.TempDir()
	if err := results.Write(dir, s, func() error { return nil }, func(err error) {
		if err != nil {
			t.Error(err)
		}
	}); err != nil {
		t.Fatal(err)
	}
	return dir
}

func content(t *testing.T, dir, name string) []byte {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(dir, name))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestASetReadsBackAndWritesTheSameBytes(t *testing.T) {
	set := loads("a\x1b,\"=é", 5000) // more than one row group
	listed := point("b", func(s *model.Scenario) {
		s.HARQ, s.Symbols, s.Placement, s.Users, s.Load, s.Distances = model.FiniteIR, 77, model.Explicit, 2, 1, []float64{20.5, 1e3}
	})
	listed.Estimates[0].Verdict, listed.Estimates[1].Verdict, listed.Verdict = estimate.Fail, estimate.Pass, estimate.Fail
	set.Points = append(set.Points, listed)
	set.Boundaries = []findings.Boundary{{
		Sweep: "b", Scenario: model.Default(), Parameter: "load", Largest: true,
		Lower: new(0.0), Confidence: 0.9, Outcome: findings.AllPass, Probes: 2,
	}}
	dir := stored(t, set)
	back, err := results.Read(dir)
	if err != nil || !reflect.DeepEqual(back, set) {
		t.Fatalf("the set changed on its way through the folder (error: %v)", err)
	}
	again := stored(t, back)
	for _, name := range []string{"results.parquet", "results.csv", "boundaries.parquet", "boundaries.csv"} {
		if !bytes.Equal(content(t, dir, name), content(t, again, name)) {
			t.Errorf("%s differs the second time", name)
		}
	}
}

func TestAnEmptySetReplacesEverything(t *testing.T) {
	dir := stored(t, findings.Set{Points: loads("a", 2).Points, Boundaries: []findings.Boundary{{Sweep: "a", Scenario: model.Default()}}})
	if err := results.Write(dir, findings.Set{}, func() error { return nil }, func(error) {}); err != nil {
		t.Fatal(err)
	}
	if back, err := results.Read(dir); err != nil || len(back.Points)+len(back.Boundaries) > 0 {
		t.Errorf("got %+v, %v", back, err)
	}
	if got := strings.Join(strings.Fields(printed(t, findings.Set{}, results.Options{Format: results.JSON})), ""); got != "[]" {
		t.Errorf("JSON is %s", got)
	}
}

func TestMissingAndDamagedFilesAreToldApart(t *testing.T) {
	if _, err := results.Read(t.TempDir()); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("an empty folder gives %v", err)
	}
	dir := stored(t, findings.Set{Points: loads("a", 2).Points, Boundaries: []findings.Boundary{{Sweep: "a", Scenario: model.Default()}}})
	whole := content(t, dir, "results.parquet")
	for _, data := range [][]byte{nil, whole[:len(whole)/2], content(t, dir, "boundaries.parquet")} {
		if err := os.WriteFile(filepath.Join(dir, "results.parquet"), data, 0o666); err != nil {
			t.Fatal(err)
		}
		if _, err := results.Read(dir); err == nil || !strings.Contains(err.Error(), "damaged") {
			t.Errorf("%d wrong bytes give %v", len(data), err)
		}
	}
}

func TestColumnsAreThePromisedOnes(t *testing.T) {
	const want = "sweep,point_id,harq,access,load,activation,rate,users,blocks,retransmissions,target_bler,fade_drop,symbols," +
		"min_distance,max_distance,placement,distances,pathloss_exponent,noise_dbm," +
		"metric,estimate,lower,upper,std_error,confidence,method,phases,packets,shards,stop_reason,verdict,warning," +
		"pathloss_1m_db,shadowing_db,layout,max_power_dbm,antennas,sic_residual,grant_loss,traffic,burst_load,burst_start,burst_length,policy,label,"
	if got := printed(t, findings.Set{}, results.Options{Format: results.CSV}); !strings.HasPrefix(got, want) {
		t.Errorf("got %s", got)
	}
}

func TestWhatDoesNotExistIsNull(t *testing.T) {
	const name = "x\"\\\u202e\U000e0001"
	p := point(name, func(s *model.Scenario) { s.Load = 0.15 * 40 })
	p.Estimates[0] = interval(metric.PowerMW, math.NaN(), 0, math.Inf(1))
	text := printed(t, findings.Set{Points: []findings.Point{p}}, results.Options{Format: results.JSON})
	var rows []map[string]any
	if err := json.Unmarshal([]byte(text), &rows); err != nil || len(rows) != len(metric.All) {
		t.Fatalf("%d rows, %v", len(rows), err)
	}
	for column, want := range map[string]any{
		"sweep": name, "activation": 0.15, "lower": 0.0,
		"estimate": nil, "upper": nil, "symbols": nil, "fade_drop": nil, "distances": nil, "verdict": nil, "warning": nil,
	} {
		if got, present := rows[0][column]; !present || got != want {
			t.Errorf("%s is %v, want %v", column, got, want)
		}
	}
	if strings.Contains(text, "\u202e") {
		t.Error("a bidi control reached the output")
	}
}

func TestSweepNamesAreNoFormulas(t *testing.T) {
	for _, name := range []string{"=1+1", "+a", "-a", "@SUM(A1)", " =a", "\t=a", "\r=a", "a,\n=b"} {
		rows, err := csv.NewReader(bytes.NewReader(content(t, stored(t, loads(name, 1)), "results.csv"))).ReadAll()
		if err != nil {
			t.Fatal(err)
		}
		if got := rows[1][0]; strings.ContainsAny(strings.TrimSpace(got)[:1], "=+-@") || strings.ContainsAny(got, "\t\r\n") {
			t.Errorf("%q is written as %q", name, got)
		}
		if noise := rows[1][slices.Index(rows[0], "noise_dbm")]; noise != "-129.1" {
			t.Errorf("a negative number is written as %q", noise)
		}
	}
}

func BenchmarkWrite(b *testing.B) {
	set, dir := loads("large", 100000), b.TempDir()
	for b.Loop() {
		if err := results.Write(dir, set, func() error { return nil }, func(error) {}); err != nil {
			b.Fatal(err)
		}
	}
}
