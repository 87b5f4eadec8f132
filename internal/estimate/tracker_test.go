package estimate_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fivenines/fivenines/internal/estimate"
	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/internal/testkit/pointtest"
	"github.com/fivenines/fivenines/model"
	"github.com/fivenines/fivenines/sweep"
)

func oma(load float64) model.Scenario { return pointtest.Scenario(model.CC, model.OMA, load) }

func require(name string, limit float64) sweep.Rule {
	return sweep.Rule{Confidence: 0.95, Require: []sweep.Requirement{{Metric: name, Limit: limit}}}
}

func TestStopsAndChoosesItsEstimatorAsTheRuleNeeds(t *testing.T) {
	plainOnly := pointtest.Precision(0.2, metric.AvailabilityOutage)
	plainOnly.Estimator, plainOnly.Phases = model.Plain, 2e5
	orBelow := sweep.Rule{Precision: []sweep.Precision{{Metric: metric.AvailabilityOutage, Relative: 0.1, OrBelow: 1e-12}}}
	atLeast := sweep.Rule{Require: []sweep.Requirement{{Metric: metric.SlotUtilization, Limit: 0.9, AtLeast: true}}}
	onTheLimit := require(metric.PacketLoss, 1e-5)
	onTheLimit.Phases = 2e5
	fewUsers := oma(4)
	fewUsers.Users = 10
	for name, c := range map[string]struct {
		scenario  model.Scenario
		rule      sweep.Rule
		estimator model.Estimator
		stop      estimate.StopReason
		verdict   estimate.Verdict
	}{
		"budget alone":          {oma(4), sweep.Rule{Phases: 1e5}, model.Plain, estimate.StopBudget, ""},
		"power without queues":  {oma(2), pointtest.Precision(0.02, metric.PowerDBm), model.Plain, estimate.StopPrecision, ""},
		"power of rare queues":  {oma(7), pointtest.Precision(0.05, metric.PowerMW), model.Splitting, estimate.StopPrecision, ""},
		"precise idle power":    {oma(4), pointtest.Precision(0.005, metric.PowerMW), model.Plain, estimate.StopPrecision, ""},
		"common outages":        {oma(9), pointtest.Precision(0.2, metric.AvailabilityOutage), model.Plain, estimate.StopPrecision, ""},
		"rare outages":          {oma(5), pointtest.Precision(0.2, metric.DropRate), model.Splitting, estimate.StopPrecision, ""},
		"splitting turned off":  {oma(5), plainOnly, model.Plain, estimate.StopBudget, ""},
		"under a proved bound":  {oma(0.8), orBelow, model.Plain, estimate.StopPrecision, ""},
		"impossible":            {fewUsers, require(metric.AvailabilityOutage, 1e-30), model.Plain, estimate.StopRequire, estimate.Pass},
		"undefined":             {oma(4), pointtest.Precision(0.1, metric.FadeDropRate), model.Plain, estimate.StopPrecision, ""},
		"no traffic":            {oma(0), require(metric.PacketLoss, 1e-5), model.Plain, estimate.StopRequire, estimate.Pass},
		"loss passes":           {oma(7), require(metric.PacketLoss, 1.1e-5), model.Plain, estimate.StopRequire, estimate.Pass},
		"loss fails":            {oma(9), require(metric.PacketLoss, 1.1e-5), model.Plain, estimate.StopRequire, estimate.Fail},
		"limit in dBm":          {oma(2), require(metric.PowerDBm, -77), model.Plain, estimate.StopRequire, estimate.Pass},
		"proved to pass":        {oma(2), require(metric.DecodeLoss, 1e-5), model.Plain, estimate.StopRequire, estimate.Pass},
		"at least":              {oma(2), atLeast, model.Plain, estimate.StopRequire, estimate.Fail},
		"truth is on the limit": {oma(2), onTheLimit, model.Splitting, estimate.StopUndecidable, estimate.Undecided},
	} {
		got := pointtest.Run(t, c.scenario, c.rule, 1)
		if got.Estimator != c.estimator || got.Stop != c.stop || got.Verdict != c.verdict {
			t.Errorf("%s: got %s, %s, %q, want %s, %s, %q", name, got.Estimator, got.Stop, got.Verdict, c.estimator, c.stop, c.verdict)
		}
	}
}

func TestDropsBeyondTheReachOfSplittingDoNotHoldUpPacketLoss(t *testing.T) {
	rule := pointtest.Precision(0.2, metric.PacketLoss)
	rule.Phases = 4e4
	got := pointtest.Run(t, pointtest.Scenario(model.CC, model.PCNOMA, 8), rule, 1)
	if bound := *got.Of(metric.DropRate).Upper; got.Stop != estimate.StopPrecision || bound > *got.Of(metric.PacketLoss).Upper {
		t.Errorf("stopped for %s with drops under %g", got.Stop, bound)
	}
}

func TestCountingIsNotChosenToJustFitTheBudget(t *testing.T) {
	rule := pointtest.Precision(0.2, metric.AvailabilityOutage)
	rule.Confidence = 0.95
	for rule.Phases = 1e6; rule.Phases < 2e7; rule.Phases += 2e5 {
		tracker := estimate.NewTracker(oma(7.5), rule)
		rows := slices.Repeat([]shard.Row{{Sums: model.Sums{Replications: 1, Phases: 1000, Arrived: 7500}}}, 32)
		rows[0].Outages = 1
		skipTasks(tracker)
		tracker.Add(rows)
		if method, _ := tracker.Next(); method.Estimator != model.Splitting {
			t.Errorf("one outage in 32,000 phases and a budget of %d: chose %s", rule.Phases, method)
		}
	}
}

func TestNoEventsGiveAnUpperBound(t *testing.T) {
	got := pointtest.Run(t, oma(5), sweep.Rule{Phases: 1e5}, 1)
	e := got.Of(metric.AvailabilityOutage)
	// The bound is 3.7 bursts, each of one or two phases in so quiet a cell.
	if events := *e.Upper * float64(got.Phases); *e.Value != 0 || *e.Lower != 0 || events < 3.6 || events > 7.4 || e.StdError != nil {
		t.Errorf("got %g [%g, %g] from %d phases", *e.Value, *e.Lower, *e.Upper, got.Phases)
	}
}

func TestARunThatDoesNotLookSaysSoUnlessABoundServes(t *testing.T) {
	limited, once := pointtest.Scenario(model.CC, model.PCNOMA, 16), oma(2)
	limited.MaxPowerDBm, once.Retransmissions = new(-60.0), 0
	shadowed := limited
	limited.Placement = model.Even // or a rare layout could hide in each replication
	shadowed.ShadowingDB = 4
	for i, c := range []struct {
		scenario model.Scenario
		warns    bool
	}{{pointtest.Scenario(model.CC, model.PCNOMA, 16), true}, {shadowed, true}, {limited, false}, {once, false}, {pointtest.Scenario(model.FiniteIR, model.OMA, 4), false}} {
		if warning := pointtest.Run(t, c.scenario, sweep.Rule{Phases: 5e4}, 1).Of(metric.PowerMW).Warning; strings.Contains(warning, "did not look") != c.warns {
			t.Errorf("case %d: warning %q", i, warning)
		}
	}
}

func TestCountingLeavesRoomForTheLateRoundsThatASurveyFinds(t *testing.T) {
	s := oma(2)
	s.TargetBLER = 1e-12
	truth, rule := idlePower(t, s), pointtest.Precision(0.01, metric.PowerMW)
	rule.Estimator, rule.Phases = model.Plain, 3e4
	for seed := range uint64(10) {
		short := pointtest.Run(t, s, rule, seed)
		if e := short.Of(metric.PowerMW); !short.Covers(metric.PowerMW, truth) || short.Estimator != model.Plain {
			t.Errorf("seed %d: [%g, %g] by %s misses %g", seed, *e.Lower, *e.Upper, short.Estimator, truth)
		}
	}
	if got := pointtest.Run(t, s, pointtest.Precision(0.9, metric.DecodeLoss), 1); got.Stop != estimate.StopPrecision {
		t.Errorf("decode loss stopped for %s", got.Stop)
	}
}

func TestThePlainEstimateStandsUntilSplittingHasItsOwn(t *testing.T) {
	rule := pointtest.Precision(0.1, metric.AvailabilityOutage)
	rule.Confidence = 0.95
	got := feed(oma(5), rule, 20, func(int) model.Sums { return model.Sums{} })
	if e := got.Of(metric.AvailabilityOutage); got.Phases == 0 || e.Method != "count" || got.Stop != estimate.StopPartial {
		t.Errorf("got %d phases by %s, stopped for %s", got.Phases, e.Method, got.Stop)
	}
}

func TestAnOutageInEveryPhaseIsNotCertain(t *testing.T) {
	for _, estimator := range []model.Estimator{model.Plain, model.Splitting} {
		e := pointtest.Run(t, oma(25), sweep.Rule{Phases: 3e4, Estimator: estimator}, 1).Of(metric.AvailabilityOutage)
		if *e.Value < 0.999 || *e.Lower > 1-1e-5 {
			t.Errorf("%s: %g [%g, %g]", estimator, *e.Value, *e.Lower, *e.Upper)
		}
	}
}

// skipTasks makes up what comes before a series' replications.
func skipTasks(tracker *estimate.Tracker) {
	for method, _ := tracker.Next(); method.Task != ""; method, _ = tracker.Next() {
		tracker.Add([]shard.Row{{Details: model.Details{shard.Settling: {1, 20, 6}}}})
	}
}

// feed runs a tracker on made-up replications, one a shard.
func feed(s model.Scenario, rule sweep.Rule, most int, replication func(index int) model.Sums) pointtest.Result {
	tracker := estimate.NewTracker(s, rule)
	for index := 0; index < most && !tracker.Done(); index++ {
		skipTasks(tracker)
		row := replication(index)
		row.Replications, row.Phases, row.Arrived = 1, 1000, 8000
		tracker.Add([]shard.Row{{Sums: row}})
	}
	return pointtest.Result{Summary: tracker.Summary()}
}

func TestAMeanOnOneReplicationDoesNotConverge(t *testing.T) {
	rule := pointtest.Precision(0.9, metric.PowerMW)
	rule.Confidence, rule.Estimator = 0.95, model.Splitting
	got := feed(oma(8), rule, 64, func(index int) model.Sums {
		if index == 3 {
			return model.Sums{Power: 4e9}
		}
		return model.Sums{Power: 1e9}
	})
	if warning := got.Of(metric.PowerMW).Warning; got.Stop != estimate.StopPartial || !strings.Contains(warning, "handful") {
		t.Errorf("stopped for %s with warning %q", got.Stop, warning)
	}
}

func TestCountsThatDisagreeWithTheirProbabilitiesAreLoud(t *testing.T) {
	for counted, loud := range map[int64]bool{0: true, 10: false, 13: true} {
		got := feed(oma(8), sweep.Rule{Confidence: 0.95, Phases: 1e12}, 100, func(int) model.Sums {
			return model.Sums{Undecoded: counted, UndecodedExpected: 10}
		})
		if warning := got.Of(metric.DecodeLoss).Warning; strings.HasPrefix(warning, estimate.Disagreement) != loud {
			t.Errorf("%d counted for each 10 expected: warning %q", counted, warning)
		}
	}
}

func TestFewBurstyEventsAreCovered(t *testing.T) {
	const trials, replications, burst = 1000, 40, 1.5 // about as outages come at load 8
	rng := rand.New(rand.NewPCG(1, 1))
	for _, bursts := range []float64{0.3, 1, 3, 8, 30} {
		covered := 0
		for range trials {
			got := feed(oma(8), sweep.Rule{Confidence: 0.95}, replications, func(int) (row model.Sums) {
				for range int(distuv.Poisson{Lambda: bursts / replications, Src: rng}.Rand()) {
					for row.Outages++; rng.Float64() > 1/burst; {
						row.Outages++
					}
				}
				return row
			})
			if got.Covers(metric.AvailabilityOutage, bursts*burst/(replications*1000)) {
				covered++
			}
		}
		if covered < 0.95*trials {
			t.Errorf("%g bursts expected: covered %d of %d", bursts, covered, trials)
		}
	}
}

func TestLookingAfterEveryShardRarelyGivesAVerdictOnTheLimit(t *testing.T) {
	const trials, looks = 200, 500
	rng := rand.New(rand.NewPCG(2, 2))
	rule := require(metric.SlotUtilization, 0.5)
	rule.Phases = 1e15
	decided := 0
	for range trials {
		got := feed(oma(8), rule, looks, func(int) model.Sums {
			return model.Sums{BlocksUsed: 8000, Decoded: int64(math.Round(4000 + 500*rng.NormFloat64()))}
		})
		if got.Verdict != estimate.Undecided {
			decided++
		}
	}
	// An interval meant for one look would decide about four in ten.
	if decided > 0.05*trials {
		t.Errorf("%d of %d runs reached a verdict", decided, trials)
	}
}

func TestAnyValidScenarioGivesFiniteResultsOrAReason(t *testing.T) {
	checkRandomScenarios(t, 1, 60)
}

func pick[T any](rng *rand.Rand, choices ...T) T { return choices[rng.IntN(len(choices))] }

func extremeScenario(rng *rand.Rand) model.Scenario {
	s := pick(rng, pointtest.Schemes(0)...)
	s.Users, s.Blocks = pick(rng, 1, 2, 5, 12), pick(rng, 1, 2, 3, 500)
	s.Load = float64(s.Users) * pick(rng, 0, 1e-9, 0.1, 0.5, 1)
	s.Rate, s.TargetBLER = pick(rng, 0.01, 1, 2.5, 8), pick(rng, 1e-12, 1e-5, 0.5)
	s.FadeDrop, s.Symbols = pick(rng, 1e-15, s.TargetBLER/10, 0.5), pick(rng, 10, 50, 100000)
	if s.Retransmissions = rng.IntN(3); s.HARQ == model.CC {
		s.Retransmissions = pick(rng, 0, 1, 2, 4, 7)
	}
	s.MinDistance = pick(rng, 0.1, 20, 1e5)
	s.MaxDistance = pick(rng, s.MinDistance, 1e5)
	s.PathlossExponent, s.NoiseDBm = pick(rng, 0, 2, 6.0), pick(rng, -250, -129.1, 50)
	if s.Placement = pick(rng, model.Random, model.Even, model.Explicit); s.Placement == model.Explicit {
		for range s.Users {
			s.Distances = append(s.Distances, pick(rng, 0.1, 70, 1e5))
		}
	}
	return s
}

func checkRandomScenarios(t *testing.T, seed uint64, count int) {
	rng := rand.New(rand.NewPCG(seed, 0))
	for range count {
		s := extremeScenario(rng)
		got := pointtest.Run(t, s, sweep.Rule{Phases: 1, Estimator: pick(rng, model.Plain, model.Plain, model.Splitting)}, seed)
		for _, e := range got.Estimates {
			for _, x := range []*float64{e.Value, e.Lower, e.Upper, e.StdError} {
				if x != nil && (math.IsNaN(*x) || math.IsInf(*x, 0)) {
					t.Fatalf("%+v, %s: %s has %g", s, got.Estimator, e.Metric, *x)
				}
			}
			switch {
			case strings.HasPrefix(e.Warning, estimate.Disagreement):
				t.Fatalf("%+v: %s", s, e.Warning)
			case e.Value == nil || e.Lower == nil || e.Upper == nil:
				if e.Warning == "" {
					t.Fatalf("%+v: %s has a null without a reason", s, e.Metric)
				}
			case *e.Lower > *e.Value || *e.Value > *e.Upper || *e.Upper == 0:
				t.Fatalf("%+v, %s: %s is %g [%g, %g]", s, got.Estimator, e.Metric, *e.Value, *e.Lower, *e.Upper)
			}
		}
	}
}
