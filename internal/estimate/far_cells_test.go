package estimate_test

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mathext"

	"github.com/fivenines/fivenines/internal/estimate"
	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/internal/testkit/pointtest"
	"github.com/fivenines/fivenines/model"
	"github.com/fivenines/fivenines/sweep"
)

var forcedPairs = pointtest.Parameters{"harq": "ir", "access": "pc_noma", "rate": 2, "users": 4, "blocks": 2, "load": 1}

// farCells are where no formula for the paper's cell foresees what matters.
var farCells = []struct {
	name       string
	parameters pointtest.Parameters
	rule       sweep.Rule
	truths     map[string]float64
}{
	// The truth is from 1.8e7 phases of splitting on another seed, and is good to 0.7%.
	{"three postponed packets on two blocks", forcedPairs, pointtest.Precision(0.1, metric.PowerMW), map[string]float64{metric.PowerMW: 1.46e-7}},
	{
		"every packet ends up in its last round",
		pointtest.Parameters{"users": 1, "blocks": 1, "load": 1, "target_bler": 1e-9, "placement": "even"},
		pointtest.Precision(0.1, metric.PowerMW), map[string]float64{metric.PowerMW: 0.60283, metric.MeanDelay: 3},
	},
	{
		"one user cannot pair with itself",
		pointtest.Parameters{"users": 1, "blocks": 1, "load": 1, "access": "pc_noma", "retransmissions": 1},
		pointtest.Precision(0.01, metric.MeanDelay), map[string]float64{metric.MeanDelay: 2},
	},
	{
		"late rounds at a strict target",
		pointtest.Parameters{"load": 1, "retransmissions": 3, "target_bler": 1e-12},
		pointtest.Precision(0.05, metric.PowerMW), map[string]float64{metric.PowerMW: 8.0695e-9},
	},
}

func TestCellsFarFromThePapers(t *testing.T) {
	for _, c := range farCells {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			got := pointtest.Run(t, c.parameters.Scenario(t), c.rule, 1)
			for name, truth := range c.truths {
				// Twice the interval, so that one seed can be held to it.
				if e := got.Of(name); e.Warning != "" || math.Abs(*e.Value-truth) > *e.Upper-*e.Lower+1e-5*truth {
					t.Errorf("%s is %g [%g, %g], not %g: %s", name, *e.Value, *e.Lower, *e.Upper, truth, e.Warning)
				}
			}
		})
	}
}

func TestForcedPairsFailALimitThatCountingWouldPass(t *testing.T) {
	s := forcedPairs.Scenario(t)
	if got := pointtest.Run(t, s, require(metric.PowerMW, 5e-8), 1); got.Verdict != estimate.Fail {
		t.Errorf("the verdict is %s", got.Verdict)
	}
	if warning := pointtest.Run(t, s, sweep.Rule{}, 1).Of(metric.PowerMW).Warning; !strings.Contains(warning, "did not look") {
		t.Errorf("a run with only a budget says %q", warning)
	}
}

func TestAQueueThatNeverSettlesIsNotTrusted(t *testing.T) {
	s := pointtest.Parameters{"users": 1, "blocks": 1, "load": 1, "policy": "open_loop", "p0_dbm": -30, "fraction": 0}.Scenario(t)
	for _, rule := range []sweep.Rule{{Phases: 1e4}, require(metric.MeanDelay, 2)} {
		got := pointtest.Run(t, s, rule, 1)
		if warning := got.Of(metric.MeanDelay).Warning; !strings.Contains(warning, "does not settle") || got.Verdict == estimate.Pass || got.Phases > 1e7 {
			t.Errorf("%+v: verdict %q after %d phases, warning %q", rule, got.Verdict, got.Phases, warning)
		}
	}
}

func TestALimitAtTheTargetIsGivenUpEarly(t *testing.T) {
	for _, s := range []model.Scenario{oma(4), pointtest.Scenario(model.IR, model.PCNOMA, 6)} {
		got := pointtest.Run(t, s, require(metric.PacketLoss, 1e-5), 1)
		if warning := got.Of(metric.PacketLoss).Warning; got.Stop != estimate.StopUndecidable || got.Phases > 2e6 || !strings.Contains(warning, "target_bler") {
			t.Errorf("stopped for %s after %d phases with %q", got.Stop, got.Phases, warning)
		}
	}
}

// With spare blocks under Chase combining, a packet at a fixed SNR is lost if
// its L + 1 gains add up to too little.
func TestLossAtAmplePowerIsResolved(t *testing.T) {
	for _, dB := range []float64{10, 37.4, 70} {
		p := pointtest.Parameters{"users": 10, "blocks": 30, "load": 3, "policy": "open_loop", "p0_dbm": -129.1 + dB, "fraction": 1, "boost_db": 0}
		got := pointtest.Run(t, p.Scenario(t), pointtest.Precision(0.2, metric.DecodeLoss), 1)
		value, stdError := got.Value(metric.DecodeLoss)
		if want := mathext.GammaIncReg(3, math.Pow(10, -dB/10)); got.Of(metric.DecodeLoss).Warning != "" || math.Abs(value-want) > 4*stdError || got.Seconds > 5 {
			t.Errorf("%g dB: %g ± %g after %.2g s, exactly %g", dB, value, stdError, got.Seconds, want)
		}
	}
}

func TestEachUsersLossIsAsSharpAsTheCells(t *testing.T) {
	distances := []float64{10, 30, 100}
	p := pointtest.Parameters{"distances": distances, "blocks": 9, "load": 1, "policy": "open_loop", "p0_dbm": -70, "fraction": 0, "boost_db": 0}
	rule := pointtest.Precision(0.2, metric.PerUser, metric.UsersSatisfied, metric.WorstUserLoss, metric.PowerTail)
	rule.UserLossLimit = 1e-9
	got := pointtest.Run(t, p.Scenario(t), rule, 1)
	losses := 0
	for _, row := range got.Tables {
		switch {
		case row.Table == metric.PowerTail && (*row.Value == 1) != (row.Key < -70):
			t.Errorf("a share of %g is above %d dBm", *row.Value, row.Key)
		case row.Metric == metric.PacketLoss:
			losses++
			want := mathext.GammaIncReg(3, distances[row.Key-1]*distances[row.Key-1]*math.Pow(10, -5.91))
			if *row.Lower > want || *row.Upper < want || *row.Upper > 1.21**row.Value || row.Warning != "" {
				t.Errorf("user %d: [%g, %g], exactly %g; %s", row.Key, *row.Lower, *row.Upper, want, row.Warning)
			}
		}
	}
	if e := got.Of(metric.UsersSatisfied); losses != 3 || *e.Lower != 2.0/3 || *e.Upper != 2.0/3 {
		t.Errorf("%d losses, and [%g, %g] satisfied", losses, *e.Lower, *e.Upper)
	}
}

// Chance puts this seed's first estimate a quarter over the target, which the paper's policy cannot exceed.
func TestAnIntervalNeverLiesWhollyAboveAProvedBound(t *testing.T) {
	p := pointtest.Parameters{
		"access": "rc_noma", "users": 4, "blocks": 5, "load": 0.46, "min_distance": 100, "pathloss_exponent": 3.5,
		"placement": "even", "rate": 0.383, "retransmissions": 5, "target_bler": 1.11e-7,
	}
	if e := pointtest.Run(t, p.Scenario(t), pointtest.Precision(0.2, metric.DecodeLoss), 173).Of(metric.DecodeLoss); *e.Lower > 1.11e-7 {
		t.Errorf("got %g [%g, %g]", *e.Value, *e.Lower, *e.Upper)
	}
}
