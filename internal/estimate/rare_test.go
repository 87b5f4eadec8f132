package estimate_test

import (
	"fmt"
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

// rareRow is a row of rare.json: a mean that is set by something that a run seldom meets.
type rareRow struct {
	Kind, Metric string
	Scenario     pointtest.Parameters
	Policy       map[string]string
	Value        float64
	AboveDBm     int `json:"above_dbm"`
}

func rareRows(t *testing.T) []rareRow { return pointtest.ReadReference[[]rareRow](t, "rare.json") }

func (r rareRow) scenario(t *testing.T) model.Scenario {
	for name, formula := range r.Policy {
		r.Scenario["policy"] = "rare"
		return r.Scenario.Scenario(t, fmt.Sprintf(`policy "rare" { %s = %s }`, name, formula))
	}
	return r.Scenario.Scenario(t)
}

// run asks for ±20%.
func (r rareRow) run(t *testing.T, seed uint64) estimate.Estimate {
	got := pointtest.Run(t, r.scenario(t), pointtest.Precision(0.2, r.Metric), seed)
	for _, row := range got.Tables {
		if row.Key == r.AboveDBm {
			return row.Estimate
		}
	}
	return got.Of(r.Metric)
}

// A short run need not be precise. It must not rule out the truth.
func TestRareKindsAreNeverRuledOut(t *testing.T) {
	for _, row := range rareRows(t) {
		t.Run(row.Kind, func(t *testing.T) {
			t.Parallel()
			for _, rule := range []sweep.Rule{pointtest.Precision(0.2, row.Metric), {Phases: 1e5, Measure: pointtest.Precision(1, row.Metric).Measure}} {
				got := pointtest.RunFor(t, row.scenario(t), rule, 1, 1.5)
				var e estimate.Estimate
				if row.AboveDBm == 0 {
					e = got.Of(row.Metric)
				}
				for _, r := range got.Tables {
					if r.Key <= row.AboveDBm {
						e = r.Estimate
					}
				}
				// Twice the interval, so that one seed can be held to it.
				if e.Warning == "" && math.Abs(*e.Value-row.Value) > *e.Upper-*e.Lower {
					t.Errorf("%s is %g [%g, %g], not %g", row.Metric, *e.Value, *e.Lower, *e.Upper, row.Value)
				}
			}
		})
	}
}

// In this seed's first 32 layouts, no user lies at the cell's very edge.
func TestATailOfPowerDoesNotEndWhereARunHasSeenNothing(t *testing.T) {
	t.Parallel()
	rows := rareRows(t)
	row := rows[slices.IndexFunc(rows, func(r rareRow) bool { return r.Metric == metric.PowerTail })]
	if e := row.run(t, 5); *e.Upper > 1.2**e.Value || math.Abs(*e.Value-row.Value) > *e.Upper-*e.Lower {
		t.Errorf("got %g [%g, %g], not %g", *e.Value, *e.Lower, *e.Upper, row.Value)
	}
}

// twoAPhase leaves most of its blocks unused.
type twoAPhase struct{}

func (twoAPhase) Decide(p *model.Phase) {
	for i := range min(len(p.Packets), 2) {
		p.Send(i, p.PowerFor(i, 1e-9))
	}
}

func init() {
	model.RegisterPolicy("two_a_phase", 1, func(model.Scenario) model.Policy { return twoAPhase{} })
}

func TestNothingIsAssumedOfAPolicyInGo(t *testing.T) {
	t.Parallel()
	const truth = 6.169e-7
	s := pointtest.Parameters{"policy": "two_a_phase", "load": 0.002, "retransmissions": 0}.Scenario(t)
	got := pointtest.Run(t, s, require(metric.DropRate, 1e-7), 1)
	if e := got.Of(metric.DropRate); got.Verdict != estimate.Fail || !got.Covers(metric.DropRate, truth) {
		t.Errorf("%s with %g [%g, %g]", got.Verdict, *e.Value, *e.Lower, *e.Upper)
	}
}

func TestAnInfiniteMeanIsSaidToBeOne(t *testing.T) {
	t.Parallel()
	p := pointtest.Parameters{"policy": "inverse", "harq": "finite_ir", "retransmissions": 0}
	got := pointtest.Run(t, p.Scenario(t, `policy "inverse" { power_dbm = -90 - 10 * log10(gain) }`), pointtest.Precision(0.1, metric.PowerMW), 1)
	if warning := got.Of(metric.PowerDBm).Warning; got.Stop != estimate.StopUndecidable || !strings.Contains(warning, "infinite") {
		t.Errorf("stopped for %s: %q", got.Stop, warning)
	}
}

func TestHonestIntervalsCloseAsTheRunGrows(t *testing.T) {
	t.Parallel()
	for name, p := range map[string]pointtest.Parameters{
		metric.WorstUserLoss: {"users": 8, "blocks": 4, "load": 1.5, "placement": "even"},
		metric.MeanDelay:     {"retransmissions": 1, "load": 2, "burst_load": 4, "burst_start": 1, "burst_length": 1e6},
	} {
		got := pointtest.RunFor(t, p.Scenario(t), pointtest.Precision(0.2, name), 1, 10)
		if e := got.Of(name); got.Stop != estimate.StopPrecision || e.Warning != "" {
			t.Errorf("%s stopped for %s at %g [%g, %g]: %s", name, got.Stop, *e.Value, *e.Lower, *e.Upper, e.Warning)
		}
	}
}
