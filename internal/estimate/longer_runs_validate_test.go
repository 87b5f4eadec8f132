//go:build validate

package estimate_test

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fivenines/fivenines/internal/estimate"
	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/internal/point/parameter"
	"github.com/fivenines/fivenines/internal/testkit/pointtest"
	"github.com/fivenines/fivenines/model"
	"github.com/fivenines/fivenines/sweep"
)

func logUniform(rng *rand.Rand, low, high float64) float64 {
	x, _ := strconv.ParseFloat(fmt.Sprintf("%.3g", low*math.Pow(high/low, rng.Float64())), 64)
	return x
}

// drawParameters covers the valid range, and favours where the paper's cell is a
// poor guide: small cells, high rates, strict targets and full load.
func drawParameters(rng *rand.Rand) pointtest.Parameters {
	harq, access := pick(rng, "cc", "ir", "finite_ir"), pick(rng, "oma", "pc_noma", "rc_noma")
	users, blocks := pick(rng, 1, 2, 3, 4, 6, 12, 40, 40, 300), pick(rng, 1, 1, 2, 2, 3, 5, 10)
	if access == "oma" && rng.IntN(12) == 0 {
		users, blocks = pick(rng, 500, 10000), pick(rng, 50, 500)
	}
	capacity := float64(blocks * map[bool]int{true: 1, false: 2}[access == "oma"])
	load := min(float64(users), capacity*pick(rng, logUniform(rng, 0.02, 0.6), logUniform(rng, 0.3, 1.2), logUniform(rng, 0.3, 1.2), 1))
	p := pointtest.Parameters{
		"harq": harq, "access": access, "users": users, "blocks": blocks, "load": load,
		"rate": pick(rng, logUniform(rng, 0.01, 8), 1, 2, logUniform(rng, 2, 8)), "retransmissions": pick(rng, 0, 1, 1, 2, 2, 2),
		"target_bler": pick(rng, logUniform(rng, 1e-12, 0.5), 1e-5, 1e-9, 1e-12), "symbols": math.Round(logUniform(rng, 10, 1e5)),
		"placement": pick(rng, "random", "even", "disc"), "pathloss_exponent": pick(rng, 0, 2, 2, 3.5, 6), "min_distance": pick(rng, 1, 20, 100),
	}
	if harq == "cc" && rng.IntN(3) == 0 {
		p["retransmissions"] = 3 + rng.IntN(5)
	}
	if rng.IntN(2) == 0 {
		addRealCell(rng, p, users, load)
	}
	return p
}

func addRealCell(rng *rand.Rand, p pointtest.Parameters, users int, load float64) {
	sometimes := func(name string, value any) bool {
		chosen := rng.IntN(4) == 0
		if chosen {
			p[name] = value
		}
		return chosen
	}
	sometimes("antennas", pick(rng, 2, 4, 16))
	sometimes("sic_residual", logUniform(rng, 1e-4, 1))
	sometimes("grant_loss", logUniform(rng, 1e-6, 0.5))
	if sometimes("shadowing_db", logUniform(rng, 1, 12)) {
		sometimes("layout", 1)
	}
	// Powers are set against the one that reaches the edge at the SNR of the rate.
	edge := -129.1 + 10*math.Log10(math.Pow(120, p["pathloss_exponent"].(float64))*(math.Exp2(p["rate"].(float64))-1))
	if sometimes("pathloss_1m_db", 40) {
		edge += 40
	}
	sometimes("max_power_dbm", min(math.Round(edge+50*rng.Float64()), 100))
	if sometimes("traffic", pick(rng, "poisson", "periodic")); p["traffic"] == "periodic" {
		p["load"] = float64(users) / math.Ceil(float64(users)/load)
	} else if sometimes("burst_start", logUniform(rng, 1e-9, 0.1)) {
		p["burst_load"], p["burst_length"] = min(float64(users), load*logUniform(rng, 1.5, 6)), logUniform(rng, 1, 100)
	}
	switch rng.IntN(6) {
	case 0:
		p["policy"], p["fraction"], p["p0_dbm"] = "open_loop", 0, math.Round(edge+30*rng.Float64())
	case 1:
		p["policy"], p["fraction"], p["p0_dbm"] = "open_loop", 1, -129.1+10*math.Log10(math.Exp2(p["rate"].(float64))-1)+math.Round(30*rng.Float64())
	case 2:
		p["policy"] = pick(rng, "ladder", "busy")
	}
}

// askedFor is what a user would ask of a metric.
func askedFor(name string, sharper float64) sweep.Rule {
	m, _ := metric.Named(name)
	rule := pointtest.Precision(0.02/sharper, name)
	if m.Probability {
		rule.Precision[0].Relative, rule.Precision[0].OrBelow = 0.2/sharper, 1e-15
	} else if m.Unit == "mW" {
		rule.Precision[0].Relative = 0.1 / sharper
	}
	return rule
}

// exactly returns what is known in closed form, in the paper's cell under OMA.
func exactly(t *testing.T, s model.Scenario) map[string]float64 {
	known := map[string]float64{}
	if !parameter.InFirstRelease(s) || s.Access != model.OMA || s.HARQ == model.FiniteIR {
		return known
	}
	if s.Retransmissions == 0 && s.Load < float64(s.Users) {
		arrivals := distuv.Binomial{N: float64(s.Users), P: s.Load / float64(s.Users)}
		for n := s.Blocks + 1; n <= s.Users; n++ {
			known[metric.AvailabilityOutage] += arrivals.Prob(float64(n))
			known[metric.DropRate] += arrivals.Prob(float64(n)) * float64(n-s.Blocks) / s.Load
		}
		known[metric.DecodeLoss] = s.TargetBLER * (1 - known[metric.DropRate])
		known[metric.PacketLoss] = known[metric.DecodeLoss] + known[metric.DropRate]
	}
	if s.Users*(s.Retransmissions+1) <= s.Blocks { // no packet ever waits for a block
		known[metric.DecodeLoss], known[metric.PacketLoss] = s.TargetBLER, s.TargetBLER
		if s.HARQ == model.CC && s.Placement == model.Random {
			known[metric.PowerMW] = idlePower(t, s)
		}
	}
	return known
}

// impossibleExcess is what chance has added to a reference beyond the targets, which the paper's policy keeps by
// design. Most of its losses lie just at them, so half of all references would fall outside any interval that ends there.
func impossibleExcess(s model.Scenario, reference pointtest.Result, name string) (excess float64) {
	if !s.Policy.IsPaper() || s.GrantLoss > 0 {
		return 0
	}
	targets := map[string]float64{metric.FadeDropRate: s.FadeDrop}
	if s.MaxPowerDBm == nil && (s.SICResidual == 0 || s.Access == model.OMA) {
		targets[metric.DecodeLoss] = s.TargetBLER
	}
	for part, most := range targets {
		if value := reference.Of(part).Value; value != nil && (name == part || name == metric.PacketLoss) {
			excess += max(*value-most, 0)
		}
	}
	return excess
}

// score counts, for one metric, the unwarned intervals that could be judged.
type score struct {
	judged, held int
	worstMiss    float64 // in widths of the interval
}

type audit struct {
	sync.Mutex
	scores            map[string]*score
	points, unsettled int // unsettled: warned, or not done within their time
}

var audited = []string{
	metric.PowerMW, metric.AvailabilityOutage, metric.PacketLoss, metric.PowerMW, metric.DecodeLoss, metric.DropRate, metric.PowerMW,
	metric.MeanDelay, metric.PacketLoss, metric.SlotUtilization, metric.PowerFarMW, metric.PacketLossFar, metric.PowerLimitedRate,
}

// Few cells drop for a fade, too few to tell 93% from 95%. So there are more cases, from this number on, that ask for it.
const firstOfFades, fadeCases = 1_000_000, 90

func drawCase(number int) (p pointtest.Parameters, asked string) {
	rng := rand.New(rand.NewPCG(uint64(number), 12))
	if p = drawParameters(rng); number < firstOfFades {
		return p, audited[number%len(audited)]
	}
	for p["harq"] != "finite_ir" || p["policy"] != nil {
		p = drawParameters(rng)
	}
	return p, metric.FadeDropRate
}

// check runs a scenario to a precision of one metric, and judges the intervals of all.
// The truth is exact, or from a run on another seed that splits and is asked to be
// five times as sharp. It is used only if it came out three times as sharp.
func (a *audit) check(t *testing.T, number int, seconds float64) {
	p, name := drawCase(number)
	s := p.Scenario(t)
	got := pointtest.RunFor(t, s, askedFor(name, 1), uint64(number), seconds)
	longer := askedFor(name, 5)
	if m, _ := metric.Named(name); m.Probability || m.Unit == "mW" {
		longer.Estimator = model.Splitting
	}
	known, reference, seed := exactly(t, s), got, 1e6+uint64(number)
	if s.Layout > 0 { // which another seed would draw anew
		seed = uint64(number)
	}
	if _, exact := known[name]; !exact && got.Stop == estimate.StopPrecision {
		reference = pointtest.RunFor(t, s, longer, seed, 2*seconds)
		if more := 16 * got.Phases; reference.Phases < more && got.Estimator == model.Splitting && 16*got.Seconds < 2*seconds {
			longer.Precision[0], longer.Phases = sweep.Precision{Metric: name, Relative: 1e-9}, more
			reference = pointtest.RunFor(t, s, longer, seed, 2*seconds)
		}
	}
	a.Lock()
	defer a.Unlock()
	a.points++
	if e := got.Of(name); got.Stop != estimate.StopPrecision || e.Warning != "" && e.Method != estimate.MethodUndefined {
		a.unsettled++
		t.Logf("%d: %s stopped for %s by %s: %s\n%s", number, name, got.Stop, got.Estimator, e.Warning, p)
	}
	for _, e := range got.Estimates {
		r := reference.Of(e.Metric)
		truth, exact := known[e.Metric]
		if strings.Contains(e.Warning+r.Warning, estimate.Disagreement) {
			t.Errorf("%d: %s%s\n%s", number, e.Warning, r.Warning, p)
		}
		if e.Warning != "" || e.Upper == nil || e.Lower == nil || e.Method == "cannot_occur" {
			continue
		}
		width := *e.Upper - *e.Lower
		if !exact {
			if r.Upper == nil || r.Lower == nil || *r.Upper-*r.Lower > width/3 || r.Warning != "" && !strings.Contains(r.Warning, "not reached") {
				continue
			}
			truth = *r.Value - impossibleExcess(s, reference, e.Metric)
		}
		sc := cmp.Or(a.scores[e.Metric], &score{})
		a.scores[e.Metric] = sc
		sc.judged++
		miss := (max(*e.Lower-truth, truth-*e.Upper) - 1e-9*math.Abs(truth)) / width
		if sc.worstMiss = max(sc.worstMiss, miss); miss <= 0 {
			sc.held++
		} else {
			t.Logf("%d, asking for %s: %s by %s is %.4g [%.4g, %.4g], and misses %.4g by %.2g widths\n%s",
				number, name, e.Metric, e.Method, *e.Value, *e.Lower, *e.Upper, truth, miss, p)
		}
	}
}

// runAudit fails a metric whose intervals hold less often than least allows for their number.
func runAudit(t *testing.T, first, scenarios int, seconds float64, least func(judged float64) float64, mostUnsettled float64) {
	a := &audit{scores: map[string]*score{}}
	t.Run("scenarios", func(t *testing.T) {
		for i := range scenarios + fadeCases {
			number := first + i
			if i >= scenarios {
				number += firstOfFades - scenarios
			}
			t.Run(fmt.Sprint(number), func(t *testing.T) {
				t.Parallel()
				a.check(t, number, seconds)
			})
		}
	})
	for _, name := range slices.Sorted(maps.Keys(a.scores)) {
		report, sc := t.Logf, a.scores[name]
		if float64(sc.held) < least(float64(sc.judged)) || sc.worstMiss > 3 {
			report = t.Errorf
		}
		report("%-20s %4d of %4d held (%.1f%%); the worst miss is %.2g widths", name, sc.held, sc.judged, 100*float64(sc.held)/float64(sc.judged), sc.worstMiss)
	}
	report := t.Logf
	if float64(a.unsettled) > mostUnsettled*float64(a.points) || len(a.scores) < len(metric.All)/2 {
		report = t.Errorf
	}
	report("%d of %d points ended warned or unfinished", a.unsettled, a.points)
}

// TestValidateAgainstLongerRuns reaches what the exact solver cannot, such as pairs and many
// rounds. A longer run is no truth: it shows only that the intervals agree with each other.
func TestValidateAgainstLongerRuns(t *testing.T) {
	runAudit(t, int(*auditFirst), int(*auditCases), 6, func(n float64) float64 { return 0.93 * n }, 0.1)
}
