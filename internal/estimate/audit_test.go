package estimate_test

import (
	"fmt"
	"math"
	"strings"
	"sync"
	"testing"

	"github.com/fivenines/fivenines/internal/estimate"
	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/internal/testkit/exact"
	"github.com/fivenines/fivenines/internal/testkit/pointtest"
)

// tally counts one metric's intervals.
type tally struct {
	cases, rare, warned, judged, held int
	worstMiss                         float64 // in widths of the interval
}

// isSound is also true of a run that was cut short, if it has no doubt of its interval.
func isSound(e estimate.Estimate) bool {
	return e.Upper != nil && (e.Warning == "" || strings.HasPrefix(e.Warning, "the precision asked for was not reached"))
}

func (y *tally) judge(e estimate.Estimate, truth float64) (miss float64) {
	const solverError = 1e-4
	miss = (max(*e.Lower-truth, truth-*e.Upper) - solverError*truth) / (*e.Upper - *e.Lower)
	if y.judged++; miss <= 0 {
		y.held++
	}
	y.worstMiss = max(y.worstMiss, miss)
	return miss
}

// exactAudit judges the metric that each case asks for, and apart from those the others that it prints.
type exactAudit struct {
	sync.Mutex
	asked  [3]tally
	others tally
}

var questions = [...]string{exact.Loss: metric.PacketLoss, exact.Outage: metric.AvailabilityOutage, exact.Power: metric.PowerMW}

func (a *exactAudit) check(t *testing.T, number uint64, seconds float64) {
	question := exact.Question(number % 3)
	c, name := exact.Draw(number, question), questions[question]
	truth, p := c.Solve(), pointtest.Parameters(c.Parameters())
	p["policy"] = "drawn"
	rule := pointtest.Precision(0.2, name)
	if question != exact.Power {
		rule.Precision[0].OrBelow = 1e-15
	}
	got := pointtest.RunFor(t, p.Scenario(t, fmt.Sprintf("policy \"drawn\" {\n%s\n}", c.Formulas)), rule, number, seconds)

	a.Lock()
	defer a.Unlock()
	for other, want := range map[string]float64{
		metric.PacketLoss: truth.PacketLoss, metric.DecodeLoss: truth.DecodeLoss, metric.DropRate: truth.DropRate,
		metric.AvailabilityOutage: truth.Outage, metric.PowerMW: truth.PowerMW,
	} {
		e, y := got.Of(other), &a.others
		if other == name {
			y = &a.asked[question]
			if y.cases++; want < 1e-7 && question != exact.Power {
				y.rare++
			}
		}
		if other == name && e.Warning != "" {
			y.warned++
			t.Logf("%s of %.4g stopped for %s by %s: %s\n%s\n%s", name, want, got.Stop, got.Estimator, e.Warning, p, c.Formulas)
		}
		if !isSound(e) {
			continue
		}
		if miss := y.judge(e, want); miss > 0 {
			t.Logf("asking for %s: %s by %s is %.4g [%.4g, %.4g], and misses %.4g by %.2g widths\n%s\n%s",
				name, other, e.Method, *e.Value, *e.Lower, *e.Upper, want, miss, p, c.Formulas)
		}
	}
}

// runExactAudit fails a metric that holds less often than least allows for its number of intervals.
func runExactAudit(t *testing.T, first, cases uint64, seconds float64, least func(judged float64) float64, mostWarned float64) *exactAudit {
	a := &exactAudit{}
	t.Run("case", func(t *testing.T) {
		for number := first; number < first+cases; number++ {
			t.Run(fmt.Sprint(number), func(t *testing.T) {
				t.Parallel()
				a.check(t, number, seconds)
			})
		}
	})
	for i, y := range append(a.asked[:], a.others) {
		y.report(t, append(questions[:], "not asked for")[i], least, mostWarned)
	}
	return a
}

func (y *tally) report(t *testing.T, name string, least func(judged float64) float64, mostWarned float64) {
	report := t.Logf
	if float64(y.held) < least(float64(y.judged)) || y.worstMiss > 3 || float64(y.warned) > mostWarned*float64(y.cases) || 2*y.judged < y.cases {
		report = t.Errorf
	}
	report("%-20s %4d of %4d held; the worst miss is %.2g widths; %d warned; %d under 1e-7", name, y.held, y.judged, y.worstMiss, y.warned, y.rare)
}

func twoDeviationsUnder(n float64) float64 { return 0.95*n - 2*math.Sqrt(0.95*0.05*n) - 0.5 }

// A twist that goes unseen is a miss of many widths, so even a few cases can fail. Their share
// can only show what is two standard deviations under 95%, and many do not finish in the
// time. Half of them must still have an interval to judge.
func TestASliceOfTheAudit(t *testing.T) {
	runExactAudit(t, 0, 12, 1, twoDeviationsUnder, 1)
}

// Three quarters of this power come from a packet in 1e11. The pilot's chains stall on the way there, and put it at one in 1e14.
func TestWhatAPilotFindsFarOutIsNotTakenAtItsWord(t *testing.T) {
	t.Parallel()
	a := &exactAudit{}
	if a.check(t, 6149, 2); a.asked[exact.Power].held < a.asked[exact.Power].judged {
		t.Error("the interval misses its truth")
	}
}

// An eighth of this power needs a failure and then a long queue. Splitting follows either by itself, and often meets none of it at first.
func TestTwoKindsOfBadLuckAtOnceAreNotLeftToSplitting(t *testing.T) {
	t.Parallel()
	c := exact.Cell{
		HARQ: "ir", Users: 20, Blocks: 9, Retransmissions: 1, Rate: 0.225, Antennas: 1, Load: 2.682,
		MinDistance: 5, MaxDistance: 30, PathlossExponent: 3, NoiseDBm: -129.1, MaxPowerDBm: math.Inf(1),
	}
	c.Policy = exact.Policy{Round: 1, Cuts: map[exact.Variable][]float64{exact.Queued: {11.5}}, Plan: func(p *exact.Packet) exact.Plan {
		if p.Round == 1 && p.Has[exact.Queued] >= 12 {
			return exact.Plan{Target: 3.4e-12}
		}
		return exact.Plan{Target: []float64{1.32e-4, 1e-6}[p.Round]}
	}}
	p, want := pointtest.Parameters(c.Parameters()), c.Solve().PowerMW
	p["policy"] = "anxious"
	s := p.Scenario(t, `policy "anxious" {
	  priority = round
	  target   = round == 0 ? 1.32e-4 : queued >= 12 ? 3.4e-12 : 1e-6
	}`)
	for _, seed := range []uint64{8195, 8197} { // whose first replications of splitting have none
		if got := pointtest.Run(t, s, pointtest.Precision(0.2, metric.PowerMW), seed); !got.Covers(metric.PowerMW, want) {
			t.Errorf("seed %d ends at %g, under %g", seed, *got.Of(metric.PowerMW).Upper, want)
		}
	}
}
