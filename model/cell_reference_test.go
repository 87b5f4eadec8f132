package model_test

import (
	"cmp"
	"encoding/json"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/fivenines/fivenines/internal/estimate"
	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/internal/testkit/pointtest"
	"github.com/fivenines/fivenines/model"
	"github.com/fivenines/fivenines/sweep"
)

// cellRows are those of cell_simulated.json, which come from counting with real channel vectors.
func cellRows(t *testing.T) (rows []referenceRow) {
	for _, fields := range pointtest.ReadReference[[]map[string]json.RawMessage](t, "cell_simulated.json") {
		row, parameters := referenceRow{metrics: map[string][2]float64{}}, pointtest.Parameters{"placement": "even"}
		for name, raw := range fields {
			var pair [2]float64
			into := map[string]any{"scenario": &parameters, "phases": &row.phases}[name]
			if into == nil {
				into = &pair
			}
			if err := json.Unmarshal(raw, into); err != nil {
				t.Fatal(err)
			}
			if into == &pair {
				row.metrics[name] = pair
			}
		}
		row.scenario, row.name = parameters.Scenario(t), parameters.String()
		rows = append(rows, row)
	}
	return rows
}

func compareCellRows(t *testing.T, length float64) {
	for _, row := range cellRows(t) {
		if length < 1 && row.scenario.BurstStart > 0 && row.scenario.Access != model.OMA { // its warm-ups alone take eight seconds
			continue
		}
		t.Run(row.name, func(t *testing.T) {
			t.Parallel()
			rule := sweep.Rule{Phases: max(int64(length*float64(row.phases)), 8000), Measure: []string{metric.PacketLossFar, metric.PowerLimitedRate}}
			got := pointtest.Run(t, row.scenario, rule, 1)
			if row.compare(t, got); strings.Contains(got.Of(metric.DecodeLoss).Warning, estimate.Disagreement) {
				t.Error(got.Of(metric.DecodeLoss).Warning)
			}
		})
	}
}

func TestShortRunsMeetTheRealCellsReference(t *testing.T) { compareCellRows(t, 0.02) }

// compareCellPoints takes one point in so many. It allows four standard errors, and the reference's rounding.
func compareCellPoints(t *testing.T, relative float64, oneIn int) {
	for points := range slices.Chunk(pointtest.CellPoints(t), oneIn) {
		p := points[0]
		t.Run(p.Scenario.String(), func(t *testing.T) {
			t.Parallel()
			want := map[string]float64{
				metric.PacketLoss: p.PacketLoss, metric.PowerMW: p.Power, metric.PowerLimitedRate: p.Limited,
				metric.AvailabilityOutage: p.Outage, metric.DropRate: p.DropRate,
			}
			maps.DeleteFunc(want, func(_ string, value float64) bool { return value == 0 })
			names := slices.Sorted(maps.Keys(want))
			if p.Undelivered != nil {
				names = append(names, metric.DelayTail)
			}
			got := pointtest.Run(t, p.Scenario.Scenario(t), pointtest.Precision(relative, names...), 1)
			check := func(e estimate.Estimate, want float64) {
				report, stdError := t.Logf, cmp.Or(e.StdError, new(0.0))
				if e.Warning != "" || !(math.Abs(*e.Value-want) <= 4**stdError+1e-4*want) {
					report = t.Errorf
				}
				report("%s = %.5g ± %.2g by %s in %.2g s, exactly %.5g %s", e.Metric, *e.Value, *stdError, e.Method, got.Seconds, want, e.Warning)
			}
			for name, value := range want {
				check(got.Of(name), value)
			}
			for i, value := range p.Undelivered {
				check(got.Tables[i].Estimate, value)
			}
		})
	}
}

func TestRareEventsOfTheRealCellMeetTheirExactValues(t *testing.T) { compareCellPoints(t, 0.2, 3) }

func TestTargetsAtSeveralAntennas(t *testing.T) {
	rows := pointtest.ReadReference[struct {
		Rows []struct {
			Antennas, Retransmissions int
			Targets                   []float64
		} `json:"cc_targets"`
	}](t, "cell_exact.json").Rows
	for _, row := range rows {
		s := model.Default()
		s.Antennas, s.Retransmissions = row.Antennas, row.Retransmissions
		got, err := model.Targets(s)
		if err != nil || !slices.EqualFunc(got, row.Targets, func(a, b float64) bool { return math.Abs(a/b-1) < 2e-4 }) {
			t.Errorf("%+v: got %v, %v", row, got, err)
		}
	}
	if len(rows) == 0 {
		t.Error("no reference rows")
	}
}

func TestSummedFailuresAgreeWithCountedOnesUnderEachImpairment(t *testing.T) {
	impairments := []pointtest.Parameters{
		{"max_power_dbm": -88}, {"antennas": 3}, {"sic_residual": 0.2}, {"grant_loss": 0.2}, {"policy": "open_loop", "p0_dbm": -122},
		{"max_power_dbm": -90, "antennas": 2, "sic_residual": 0.2, "grant_loss": 0.1, "shadowing_db": 6, "traffic": "poisson"},
	}
	for _, s := range pointtest.Schemes(0) {
		for _, impairment := range impairments {
			p := pointtest.Parameters{"harq": s.HARQ, "access": s.Access, "rate": 2, "blocks": 2, "load": 0.7 * float64(s.Capacity()/5), "target_bler": 0.05}
			maps.Copy(p, impairment)
			sim, err := model.New(p.Scenario(t))
			if err != nil {
				t.Fatal(err)
			}
			sums, err := sim.Run(t.Context(), model.Batch{Seed: 1, Replications: 12})
			if counted := float64(sums.Undecoded); err != nil || counted < 50 || math.Abs(counted-sums.UndecodedExpected) > 5*math.Sqrt(counted) {
				t.Errorf("%s: counted %g, expected %g, %v", p, counted, sums.UndecodedExpected, err)
			}
		}
	}
}
