package model_test

import (
	"encoding/json"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/internal/point/parameter"
	"github.com/fivenines/fivenines/internal/testkit/pointtest"
	"github.com/fivenines/fivenines/model"
	"github.com/fivenines/fivenines/sweep"
)

// referenceRow comes from a separate, brute-force implementation of the model.
type referenceRow struct {
	name     string // in cell_simulated.json
	scenario model.Scenario
	phases   int64
	metrics  map[string][2]float64 // estimate and standard error
}

func (r referenceRow) String() string {
	return fmt.Sprintf("%s/%s/rate_%g/load_%g", r.scenario.HARQ, r.scenario.Access, r.scenario.Rate, r.scenario.Load)
}

func referenceRows(t *testing.T) (rows []referenceRow) {
	for _, fields := range pointtest.ReadReference[[]map[string]json.RawMessage](t, "simulated.json") {
		row := referenceRow{scenario: model.Default(), metrics: map[string][2]float64{}}
		row.scenario.Placement = model.Even
		for name, raw := range fields {
			var err error
			var value parameter.Value
			switch p, isParameter := parameter.Named(name); {
			case isParameter && p.Kind == parameter.Choice:
				err = json.Unmarshal(raw, &value.Text)
				p.Set(&row.scenario, value)
			case isParameter:
				err = json.Unmarshal(raw, &value.Number)
				p.Set(&row.scenario, value)
			case name == "phases":
				err = json.Unmarshal(raw, &row.phases)
			default:
				var pair [2]float64
				err = json.Unmarshal(raw, &pair)
				row.metrics[name] = pair
			}
			if err != nil {
				t.Fatal(err)
			}
		}
		rows = append(rows, row)
	}
	return rows
}

// compare allows four combined standard errors and a share for the reference's
// own approximations.
func (r referenceRow) compare(t *testing.T, got pointtest.Result) {
	t.Helper()
	for name, want := range r.metrics {
		share := 0.01
		isLoss := r.name != "" && strings.HasPrefix(name, metric.PacketLoss)
		if name == metric.AvailabilityOutage || name == metric.DropRate || isLoss && r.metrics[metric.DropRate][0] > r.metrics[metric.PacketLoss][0]/2 {
			share = 0.1
		} else if isLoss {
			share = 0.03
		} else if r.scenario.HARQ == model.FiniteIR {
			share = 0.02
		}
		value, stdError := got.Value(name)
		tolerance := func() float64 { return 4*math.Hypot(stdError, want[1]) + share*want[0] }
		if m, _ := metric.Named(name); m.Probability && m.Kind != metric.Counted && want[0] > 0 && (value == 0 || tolerance() > 0.75*want[0]) {
			// So loose a tolerance would pass nearly anything.
			value, stdError = pointtest.Run(t, r.scenario, pointtest.Precision(0.2, name), 1).Value(name)
		}
		combined, report := math.Hypot(stdError, want[1]), t.Logf
		// On a logarithmic scale too, so that a rough reference still rules out 0.
		if math.Abs(value-want[0]) > tolerance() || want[0] > 0 && math.Log(want[0]/value) > max(2*tolerance()/want[0], 0.01) {
			report = t.Errorf
		}
		report("%s = %.5g ± %.2g, reference %.5g ± %.2g: %+.2f%%, %+.1f standard errors",
			name, value, stdError, want[0], want[1], 100*(value/want[0]-1), (value-want[0])/combined)
	}
}

func TestQuickReferenceSubset(t *testing.T) {
	phases := map[string]int64{
		"cc/oma/rate_1/load_2": 5e5, "cc/oma/rate_2/load_9": 5e5, "cc/pc_noma/rate_2/load_14": 2e4, "cc/rc_noma/rate_2/load_8": 4e4,
		"ir/oma/rate_2/load_9": 5e5, "ir/pc_noma/rate_1/load_14": 2e4, "ir/rc_noma/rate_2/load_2": 2e5,
		"finite_ir/oma/rate_2/load_9": 1e5, "finite_ir/pc_noma/rate_2/load_14": 1e4, "finite_ir/rc_noma/rate_1/load_8": 2e4,
	}
	for _, row := range referenceRows(t) {
		if budget, chosen := phases[row.String()]; chosen {
			delete(phases, row.String())
			t.Run(row.String(), func(t *testing.T) {
				t.Parallel()
				row.compare(t, pointtest.Run(t, row.scenario, sweep.Rule{Phases: budget}, 1))
			})
		}
	}
	if len(phases) > 0 {
		t.Errorf("not in the reference: %v", phases)
	}
}

func compareWithChain(t *testing.T, load float64, rule sweep.Rule) {
	t.Helper()
	exact := pointtest.Chain(t, load)
	got := pointtest.Run(t, exact.Scenario(), rule, 1)
	for name, want := range map[string]float64{metric.AvailabilityOutage: exact.Outage, metric.DropRate: exact.DropRate} {
		value, stdError := got.Value(name)
		report := t.Logf
		if !(math.Abs(value-want) <= 4*stdError) {
			report = t.Errorf
		}
		report("load %g, %s: %s = %.5g ± %.2g, exactly %.5g", load, got.Estimator, name, value, stdError, want)
	}
}

func TestQueueFollowsItsMarkovChain(t *testing.T) {
	compareWithChain(t, 8, sweep.Rule{Phases: 1e6})
	compareWithChain(t, 10, sweep.Rule{Phases: 2e5})
	for _, load := range []float64{2, 4, 6} {
		compareWithChain(t, load, sweep.Rule{Phases: 4e4, Estimator: model.Splitting})
	}
}
