package estimate_test

import (
	"fmt"
	"maps"
	"math"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"

	"gonum.org/v1/gonum/mathext"

	"github.com/fivenines/fivenines/internal/estimate"
	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/internal/testkit/exact"
	"github.com/fivenines/fivenines/internal/testkit/pointtest"
	"github.com/fivenines/fivenines/model"
	"github.com/fivenines/fivenines/sweep"
)

// checkSimulated holds a row against a run of that share of its phases. The tolerance is 1%, or four
// standard errors of the difference.
func checkSimulated(t *testing.T, row pointtest.RadioRow, share float64) {
	row.Cell.Scenario["placement"] = "even"
	rule := sweep.Rule{Measure: row.Rule(1).Measure, Phases: int64(max(share*row.Phases, 8000)), Estimator: model.Plain}
	got := pointtest.Run(t, pointtest.Load(t, row.Cell.Source()).Points[0].Scenario, rule, 1)
	for name, want := range row.Values {
		value, stdError := got.Value(name)
		if deviations := (value - want[0]) / math.Hypot(stdError, want[1]); math.Abs(deviations) > 4 && math.Abs(value/want[0]-1) > 0.01 {
			t.Errorf("%s is %.5g, %.1f standard errors from %.5g, at %v", name, value, deviations, want[0], row.Cell)
		}
		if e := got.Of(name); strings.HasPrefix(e.Warning, estimate.Disagreement) {
			t.Errorf("%s: %s", name, e.Warning)
		}
	}
}

func TestAFactorysRadioAgreesWithAnotherSimulator(t *testing.T) { checkAllSimulated(t, 0.05) }

func checkAllSimulated(t *testing.T, share float64) {
	for i, row := range pointtest.RadioRows(t, "radio_simulated.json") {
		t.Run(fmt.Sprint(i), func(t *testing.T) {
			t.Parallel()
			checkSimulated(t, row, share)
		})
	}
}

// runRadioAudit is runExactAudit for families of cases that each have a truth of their own.
func runRadioAudit(t *testing.T, families exact.Families, first, cases uint64, seconds float64, least func(judged float64) float64, mostWarned float64) {
	var mu sync.Mutex
	tallies := map[string]*tally{"not asked for": {}}
	for _, family := range families {
		tallies[family.Name] = &tally{}
	}
	t.Run("case", func(t *testing.T) {
		for number := first; number < first+cases; number++ {
			t.Run(fmt.Sprint(number), func(t *testing.T) {
				t.Parallel()
				c := families.Draw(number)
				cell := pointtest.Cell{Scenario: c.Scenario, Code: c.Code, Classes: map[string]pointtest.Parameters{}}
				for name, class := range c.Classes {
					cell.Classes[name] = class
				}
				source, rule := fmt.Sprintf("policy \"drawn\" {\n%s\n}\n%s", c.Formulas, cell.Source()), pointtest.Precision(0.2, c.Asked)
				if strings.Contains(c.Asked, "service_") {
					rule.Measure = []string{metric.ServiceFailureRate, metric.ServiceUnavailability}
				}
				got := pointtest.RunFor(t, pointtest.Load(t, source).Points[0].Scenario, rule, number, seconds)
				mu.Lock()
				defer mu.Unlock()
				for name, want := range c.Truths {
					e, y := got.Of(name), tallies["not asked for"]
					if name == c.Asked {
						if y = tallies[c.Family]; want < 1e-7 && !strings.HasSuffix(name, metric.PowerMW) {
							y.rare++
						}
						y.cases++
					}
					if name == c.Asked && e.Warning != "" {
						y.warned++
						t.Logf("%s of %.4g stopped for %s by %s: %s\n%v", name, want, got.Stop, got.Estimator, e.Warning, c)
					}
					if !isSound(e) {
						continue
					}
					if miss := y.judge(e, want); miss > 0 {
						t.Logf("%s by %s is %.4g [%.4g, %.4g], and misses %.4g by %.2g widths\n%v", name, e.Method, *e.Value, *e.Lower, *e.Upper, want, miss, c)
					}
				}
			})
		}
	})
	for _, name := range slices.Sorted(maps.Keys(tallies)) {
		tallies[name].report(t, name, least, mostWarned)
	}
}

func TestASliceOfTheAuditOfAFactorysRadio(t *testing.T) {
	runRadioAudit(t, exact.Radio, 0, 10, 4, twoDeviationsUnder, 1)
}

func TestOneClassThatSetsNothingChangesNothing(t *testing.T) {
	run := func(inside string) pointtest.Result {
		sw := pointtest.Load(t, "sweep \"s\" {\nscenario { load = 6 }\n"+inside+"\n}")
		return pointtest.Run(t, sw.Points[0].Scenario, sw.Rule, 1)
	}
	const rule = "precision { drop_rate = 0.3 }\n"
	none, one := run(rule), run("class \"only\" {\n"+rule+"}")
	if !reflect.DeepEqual(none.Estimates, one.Estimates) || none.Estimator != model.Splitting || *one.Of("only.drop_rate").Upper != *none.Of("drop_rate").Upper {
		t.Errorf("%+v is not %+v", one.Of("only.drop_rate"), none.Of("drop_rate"))
	}
}

func TestTwoEqualClassesAreOneOfTwiceTheSize(t *testing.T) {
	const loose = `\ntarget_bler = 0.02`
	for _, scheme := range []string{`harq = "ir"` + loose, `access = "rc_noma"` + loose, `harq = "finite_ir"\naccess = "pc_noma"` + loose, `access = "grant_free"`} {
		t.Run(scheme, func(t *testing.T) {
			t.Parallel()
			run := func(inside string) pointtest.Result {
				sw := pointtest.Load(t, "sweep \"s\" {\nscenario {\n"+strings.ReplaceAll(scheme, `\n`, "\n")+"\nblocks = 3\n"+inside+"\n}")
				return pointtest.Run(t, sw.Points[0].Scenario, sweep.Rule{Phases: 1e5, Measure: []string{metric.ServiceFailureRate}}, 1)
			}
			whole, halves := run("users = 12\nload = 2.6\n}"), run("users = 6\nload = 1.3\n}\nclass \"a\" {}\nclass \"b\" {}")
			for _, name := range []string{"power_mw", "packet_loss", "mean_delay", "service_failure_rate", "a.packet_loss", "b.mean_delay", "b.power_far_mw"} {
				want, wantError := whole.Value(name[strings.Index(name, ".")+1:])
				if got, gotError := halves.Value(name); math.Abs(got-want) > 4*math.Hypot(gotError, wantError) {
					t.Errorf("%s is %.4g ± %.2g, and %.4g in one class", name, got, gotError, want)
				}
			}
		})
	}
}

func TestYearsBetweenFailuresAreTheInverseOfTheirRate(t *testing.T) {
	sw := pointtest.Load(t, `sweep "s" {
	  phase_ms = 250
	  scenario {
	    users           = 4
	    load            = 1
	    traffic         = "periodic"
	    retransmissions = 0
	    target_bler     = 1e-4
	  }
	  measure = ["service_failure_rate"]
	  precision { years_between_failures = 0.3 }
	  require { years_between_failures = 1 }
	}`)
	// A packet a second, of which 1e-8 are the second lost in a row.
	got := pointtest.Run(t, sw.Points[0].Scenario, sw.Rule, 1)
	if years := got.Of(metric.YearsBetweenFailures); !got.Covers(metric.YearsBetweenFailures, 1e8/31557600) || years.Verdict != estimate.Pass || *years.Upper > 1.3**years.Value {
		t.Errorf("got %v [%v, %v], %s", *years.Value, *years.Lower, *years.Upper, years.Verdict)
	}
}

// No search gets to three losses in a row here, and that must not leave the upper end open.
func TestARunOfLossesThatIsOutOfReachLeavesNoRoom(t *testing.T) {
	t.Parallel()
	sw := pointtest.Load(t, `policy "ample" { power_dbm = noise_dbm + pathloss_db + 60 + 5 * min(losses_in_row, 3) }
	sweep "s" {
	  scenario {
	    policy          = "ample"
	    users           = 2
	    load            = 2
	    placement       = "even"
	    retransmissions = 0
	  }
	  precision { packet_loss = 0.2 }
	}`)
	got := pointtest.RunFor(t, sw.Points[0].Scenario, sw.Rule, 1, 5)
	if e := got.Of(metric.PacketLoss); got.Stop != estimate.StopPrecision || math.Abs(*e.Value/1e-6-1) > 0.01 {
		t.Errorf("stopped for %s with %g [%g, %g]", got.Stop, *e.Value, *e.Lower, *e.Upper)
	}
}

// Each of these is lost by a few deep fades, in a cell whose queue or crowds could lose it too.
func TestDeepFadesAreFoundBesideOtherTrouble(t *testing.T) {
	// The gains of all attempts at all antennas add up to a gamma variable.
	loss := func(gains, snrDB float64) float64 { return mathext.GammaIncReg(gains, math.Pow(10, -snrDB/10)) }
	for name, c := range map[string]struct {
		cell pointtest.Parameters
		want float64
	}{
		"a queue": {pointtest.Parameters{"policy": "steps", "first_db": 25, "antennas": 2, "retransmissions": 1, "load": 0.3, "time_correlation": 0}, loss(4, 25)},
		"crowds":  {pointtest.Parameters{"access": "grant_free", "received_snr_db": 22, "antennas": 2, "retransmissions": 1, "users": 1, "load": 0.1, "blocks": 500}, loss(4, 22)},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			rule := pointtest.Precision(0.2, metric.PacketLoss)
			rule.Estimator, rule.Phases = model.Subset, 2e5
			e := pointtest.Run(t, c.cell.Scenario(t), rule, 1).Of(metric.PacketLoss)
			if !(*e.Value > c.want/3 && *e.Value < 3*c.want) {
				t.Errorf("got %g, want %g", *e.Value, c.want)
			}
		})
	}
}

// So small a budget cannot measure these losses. The search reaches the first, and only the last round of the second.
func TestALimitFarAboveADeepLossIsPassedWithoutMeasuringIt(t *testing.T) {
	for _, antennas := range []int{2, 3} {
		p := pointtest.Parameters{"access": "grant_free", "received_snr_db": 22, "antennas": antennas, "retransmissions": 3, "users": 1, "load": 0.1, "blocks": 500}
		rule := require(metric.PacketLoss, 1e-7)
		rule.Phases = 5e4
		got, truth := pointtest.Run(t, p.Scenario(t), rule, 1), mathext.GammaIncReg(float64(4*antennas), math.Pow(10, -2.2))
		if e := got.Of(metric.PacketLoss); got.Verdict != estimate.Pass || *e.Upper < truth {
			t.Errorf("%s with %g [%g, %g], for %g", got.Verdict, *e.Value, *e.Lower, *e.Upper, truth)
		}
	}
}

// Five packets of the other classes push this one out a million times more often than five of its own.
func TestARareClassIsCrowdedOutByTheOthers(t *testing.T) {
	t.Parallel()
	sw := pointtest.Load(t, `policy "last" {
	  priority = class == "rare" ? 0 : 1
	  target   = 1e-12
	}
	sweep "s" {
	  scenario {
	    policy          = "last"
	    users           = 25
	    blocks          = 5
	    retransmissions = 0
	  }
	  class "common" { load = 0.05 }
	  class "rare" { load = 0.001 }
	}`)
	rule := pointtest.Precision(0.2, "rare.packet_loss")
	want := exact.Dropped(5, []int{25, 25}, []float64{0.05, 0.001})[1]
	// These budgets are too small to measure it, and many of their replications meet no drop.
	for seed, phases := range []int64{3e3, 1e4, 2e4, 3e4, 5e4, 1e5} {
		rule.Estimator, rule.Phases = model.Subset, phases
		if e := pointtest.Run(t, sw.Points[0].Scenario, rule, uint64(seed)).Of("rare.packet_loss"); *e.Upper < want {
			t.Errorf("got %g [%g, %g], want %g; %s", *e.Value, *e.Lower, *e.Upper, want, e.Warning)
		}
	}
}

// The far side of this policy's min needs four losses in a row. If no episode could hold them, the upper end would stay open.
func TestAnEpisodeHasRoomForTheRunsThatAPolicyTests(t *testing.T) {
	t.Parallel()
	p := pointtest.Parameters{"policy": "capped", "users": 1, "load": 0.25, "traffic": "periodic", "placement": "even", "retransmissions": 0, "survival_packets": 2}
	s := p.Scenario(t, `policy "capped" { power_dbm = noise_dbm + pathloss_db + 20 + 2 * min(losses_in_row, 3) }`)
	rule := pointtest.Precision(0.2, metric.ServiceUnavailability)
	rule.Estimator, rule.Phases = model.Subset, 1e5
	if e := pointtest.Run(t, s, rule, 1).Of(metric.ServiceUnavailability); *e.Upper > 2**e.Value {
		t.Errorf("got %g [%g, %g]", *e.Value, *e.Lower, *e.Upper)
	}
}

// Nearly all the risk lies with the few users that stand in a fade, whom the first replications lack.
func TestRisksOnAStandingChannelDoNotVouchForItsLosses(t *testing.T) {
	t.Parallel()
	p := pointtest.Parameters{"policy": "steps", "first_db": 14, "users": 5, "load": 2, "antennas": 2, "retransmissions": 0, "time_correlation": 1}
	want := mathext.GammaIncReg(2, math.Pow(10, -1.4))
	for seed := range uint64(3) {
		e := pointtest.Run(t, p.Scenario(t), pointtest.Precision(0.2, metric.PacketLoss), seed).Of(metric.PacketLoss)
		if e.Warning != "" || math.Abs(*e.Value/want-1) > 0.3 {
			t.Errorf("got %g [%g, %g], want %g; %s", *e.Value, *e.Lower, *e.Upper, want, e.Warning)
		}
	}
}
