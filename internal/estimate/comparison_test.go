package estimate_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fivenines/fivenines/internal/estimate"
	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/internal/testkit/pointtest"
	"github.com/fivenines/fivenines/model"
	"github.com/fivenines/fivenines/sweep"
)

// profileOf runs a point as a compared one.
func profileOf(t *testing.T, s model.Scenario, rule sweep.Rule, seed uint64) *estimate.Profile {
	rule.Confidence = 0.95
	tracker := estimate.NewTracker(s, rule)
	tracker.PrepareComparison()
	pointtest.Drive(t, tracker, s, seed, math.Inf(1))
	return tracker.Profile()
}

func ratioIn(ratios []estimate.Estimate, name string) estimate.Estimate {
	return pointtest.Result{Summary: estimate.Summary{Estimates: ratios}}.Of(name)
}

func binomialOutage(load float64) float64 { return distuv.Binomial{N: 40, P: load / 40}.Survival(10) }

// exactRatios set a point against a baseline, both without retransmissions.
var exactRatios = []struct {
	name, metric    string
	point, baseline pointtest.Parameters
	rules           [2]sweep.Rule
	truth           float64
}{
	{
		"shared random numbers", metric.AvailabilityOutage, pointtest.Parameters{"load": 7.1}, pointtest.Parameters{"load": 7},
		[2]sweep.Rule{{Phases: 4e4}, {Phases: 4e4}}, binomialOutage(7.1) / binomialOutage(7),
	},
	{
		"other lengths", metric.PowerMW, pointtest.Parameters{"load": 2, "rate": 2}, pointtest.Parameters{"load": 2},
		[2]sweep.Rule{{Phases: 4e4}, {Phases: 1e5}}, 3,
	},
	{
		"other estimators", metric.AvailabilityOutage, pointtest.Parameters{"load": 3}, pointtest.Parameters{"load": 7},
		[2]sweep.Rule{{Estimator: model.Splitting, Precision: []sweep.Precision{{Metric: metric.AvailabilityOutage, Relative: 0.1}}}, {Phases: 4e4}},
		binomialOutage(3) / binomialOutage(7),
	},
	{
		"stopped by the ratio's precision", metric.AvailabilityOutage, pointtest.Parameters{"load": 6}, pointtest.Parameters{"load": 7},
		[2]sweep.Rule{toTenPercent, toTenPercent}, binomialOutage(6) / binomialOutage(7),
	},
}

var (
	tenPercent   = []sweep.Precision{{Metric: metric.AvailabilityOutage, Relative: 0.1}}
	toTenPercent = estimate.ForComparison(sweep.Rule{}, tenPercent)
)

func checkRatioCoverage(t *testing.T, seeds, least int) {
	for _, c := range exactRatios {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			point, baseline := c.point.Scenario(t), c.baseline.Scenario(t)
			point.Retransmissions, baseline.Retransmissions = 0, 0
			held := 0
			for seed := range uint64(seeds) {
				e := ratioIn(estimate.Compare(profileOf(t, point, c.rules[0], seed), profileOf(t, baseline, c.rules[1], seed), nil), c.metric)
				if *e.Lower <= c.truth && c.truth <= *e.Upper {
					held++
				}
			}
			if t.Logf("held in %d of %d", held, seeds); held < least {
				t.Errorf("that is under %d", least)
			}
		})
	}
}

func TestRatiosHoldTheirExactValues(t *testing.T) { checkRatioCoverage(t, 30, 25) }

func TestSharedRandomNumbersSharpenARatio(t *testing.T) {
	rule, a, b := sweep.Rule{Phases: 1e5}, oma(7.1), oma(7)
	a.Retransmissions, b.Retransmissions = 0, 0
	shared := ratioIn(estimate.Compare(profileOf(t, a, rule, 1), profileOf(t, b, rule, 1), nil), metric.AvailabilityOutage)
	apart := ratioIn(estimate.Compare(profileOf(t, a, rule, 1), profileOf(t, b, rule, 2), nil), metric.AvailabilityOutage)
	if *shared.Upper-*shared.Lower > 0.7*(*apart.Upper-*apart.Lower) || shared.Method != "paired" {
		t.Errorf("[%g, %g] by %s, against [%g, %g]", *shared.Lower, *shared.Upper, shared.Method, *apart.Lower, *apart.Upper)
	}
}

func TestARatioReachesItsPrecisionOrSaysSo(t *testing.T) {
	a, b := oma(6), oma(7)
	a.Retransmissions, b.Retransmissions = 0, 0
	for rule, warned := range map[*sweep.Rule]bool{&toTenPercent: false, {Phases: 1e4}: true} {
		e := ratioIn(estimate.Compare(profileOf(t, a, *rule, 1), profileOf(t, b, *rule, 1), tenPercent), metric.AvailabilityOutage)
		if (e.Warning != "") != warned || (*e.Upper > 1.1**e.Value) != warned {
			t.Errorf("%g up to %g: %q", *e.Value, *e.Upper, e.Warning)
		}
	}
	if e := ratioIn(estimate.Compare(profileOf(t, b, sweep.Rule{Phases: 1e4}, 1), profileOf(t, oma(1), sweep.Rule{Phases: 1e4}, 1), nil), metric.AvailabilityOutage); e.Value != nil || e.Upper != nil || e.Warning == "" {
		t.Errorf("over a baseline without events: %+v", e)
	}
}
