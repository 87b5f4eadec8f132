package estimate_test

import (
	"math"
	"testing"

	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/internal/testkit/pointtest"
	"github.com/fivenines/fivenines/model"
	"github.com/fivenines/fivenines/sweep"
)

// study is a metric whose true value is known, and the precision at which to stop.
type study struct {
	name     string
	scenario model.Scenario
	metric   string
	relative float64
	truth    float64
}

// idlePower is the exact mean power under Chase combining with random placement,
// where no packet has to queue: the paper's Theorem 1 at the optimal targets.
func idlePower(t *testing.T, s model.Scenario) float64 {
	targets, err := model.Targets(s)
	if err != nil {
		t.Fatal(err)
	}
	snr, left := 0.0, math.Exp2(s.Rate)-1
	for _, target := range targets {
		if target == 1 { // a round that is left unused
			break
		}
		log := math.Log1p(-target)
		snr, left = snr-left/log, left*(log+target)/log
	}
	exponent := s.PathlossExponent + 1
	pathloss := (math.Pow(s.MaxDistance, exponent) - math.Pow(s.MinDistance, exponent)) / (exponent * (s.MaxDistance - s.MinDistance))
	return snr * pathloss * math.Pow(10, -12.91)
}

func exactStudies(t *testing.T) []study {
	return []study{
		{"cc power at load 2", oma(2), metric.PowerMW, 0.01, idlePower(t, oma(2))},
		{"cc decode loss at load 2", oma(2), metric.DecodeLoss, 0.05, 1e-5},
		{"outage of the chain at load 5", pointtest.Chain(t, 5).Scenario(), metric.AvailabilityOutage, 0.1, pointtest.Chain(t, 5).Outage},
		{"outage of the chain at load 8", pointtest.Chain(t, 8).Scenario(), metric.AvailabilityOutage, 0.2, pointtest.Chain(t, 8).Outage},
	}
}

// coverage returns how many of the seeds' adaptively stopped intervals hold the truth.
func (s study) coverage(t *testing.T, seeds int) (covered int) {
	var phases int64
	var high int
	var got pointtest.Result
	for seed := range uint64(seeds) {
		got = pointtest.Run(t, s.scenario, pointtest.Precision(s.relative, s.metric), 1000+seed)
		phases += got.Phases
		if got.Covers(s.metric, s.truth) {
			covered++
		} else if *got.Of(s.metric).Lower > s.truth {
			high++
		}
	}
	t.Logf("%s to ±%g%% by %s: %d of %d hold %.5g (%d too high), %d phases on average",
		s.name, 100*s.relative, got.Of(s.metric).Method, covered, seeds, s.truth, high, phases/int64(seeds))
	return covered
}

func TestStoppedIntervalsHoldTheTruth(t *testing.T) {
	// At a true 95%, fewer than 25 of 30 come up once in 300 times.
	for _, s := range exactStudies(t) {
		t.Run(s.name, func(t *testing.T) {
			t.Parallel()
			if covered := s.coverage(t, 30); covered < 25 {
				t.Errorf("only %d of 30", covered)
			}
		})
	}
}

func TestDecodeLossNeedsFarFewerPacketsThanCounting(t *testing.T) {
	for _, s := range pointtest.Schemes(8) {
		if s.HARQ == model.FiniteIR && s.Access == model.RCNOMA { // its pairs would take longer than all the rest
			continue
		}
		got := pointtest.Run(t, s, pointtest.Precision(0.1, metric.DecodeLoss), 1)
		loss, _ := got.Value(metric.DecodeLoss)
		counting := 1.96 * 1.96 / (0.1 * 0.1) / loss
		factor, least := counting/float64(got.Packets), 100.0
		if s.HARQ == model.FiniteIR {
			least = 5
		}
		t.Logf("%s %s: %.3g from %d packets, %.0f times fewer than counting", s.HARQ, s.Access, loss, got.Packets, factor)
		if warning := got.Of(metric.DecodeLoss).Warning; factor < least || warning != "" {
			t.Errorf("%s %s: factor %.0f, warning %q", s.HARQ, s.Access, factor, warning)
		}
	}
}

func TestRareOutagesReachTheirPrecision(t *testing.T) {
	for _, load := range []float64{3, 4, 5} {
		exact := pointtest.Chain(t, load)
		rule := pointtest.Precision(0.2, metric.AvailabilityOutage)
		rule.Phases = 1e6
		got := pointtest.Run(t, exact.Scenario(), rule, 1)
		value, stdError := got.Value(metric.AvailabilityOutage)
		t.Logf("load %g: %.3g ± %.2g from %d phases, exactly %.3g", load, value, stdError, got.Phases, exact.Outage)
		if got.Of(metric.AvailabilityOutage).Warning != "" || math.Abs(value-exact.Outage) > 4*stdError {
			t.Errorf("load %g missed: %q", load, got.Of(metric.AvailabilityOutage).Warning)
		}
	}
}

func TestControlVariateRemovesMostOfThePlacementsSpread(t *testing.T) {
	const placementSpread = 0.12 // between replications
	got := pointtest.Run(t, pointtest.Scenario(model.FiniteIR, model.OMA, 4), sweep.Rule{Phases: 1e5}, 1)
	value, stdError := got.Value(metric.PowerMW)
	if spread := stdError / value * math.Sqrt(float64(got.Phases)/1000); spread > placementSpread/2 {
		t.Errorf("a replication's power still spreads by %.1f%%", 100*spread)
	}
}
