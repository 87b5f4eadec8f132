package schedule

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/fivenines/fivenines/internal/campaign/findings"
	"github.com/fivenines/fivenines/internal/estimate"
	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/model"
	"github.com/fivenines/fivenines/sweep"
)

// landscape gives a candidate's true power and loss from its settings u to z.
type landscape func(x []float64) (power, loss float64)

// measured is a tracker that adds noise to a landscape. Candidates of one look share some of it.
type measured struct {
	scripted
	truth [2]float64
	rule  sweep.Rule
}

func (m *measured) Add([]shard.Row) {
	phases := float64(m.rule.Phases)
	if !m.rule.Scouting {
		phases = 1e7
	}
	shared := rand.New(rand.NewPCG(uint64(m.rule.Look), 1))
	own := rand.New(rand.NewPCG(uint64(m.rule.Look), math.Float64bits(m.truth[0]+m.truth[1])))
	m.index, m.summary = 1, estimate.Summary{Shards: 1, Phases: int64(phases), Stop: estimate.StopPrecision, Confidence: m.rule.Confidence}
	for i, name := range []string{"power_mw", "packet_loss"} {
		noise := [2]float64{2, 10}[i] / math.Sqrt(phases)
		value := m.truth[i] * math.Exp(noise*(0.8*shared.NormFloat64()+0.6*own.NormFloat64()))
		e := estimate.Estimate{Metric: name, Value: &value, StdError: new(noise * value), Lower: new(value * math.Exp(-2*noise)), Upper: new(value * math.Exp(2*noise))}
		if limits := m.rule.Require; i == 1 && limits != nil {
			e.Verdict = map[[2]bool]estimate.Verdict{{true, true}: estimate.Pass, {true, false}: estimate.Undecided, {}: estimate.Fail}[[2]bool{*e.Lower <= limits[0].Limit, *e.Upper <= limits[0].Limit}]
			m.summary.Verdict = e.Verdict
		}
		m.summary.Estimates = append(m.summary.Estimates, e)
	}
}

func settingsOf(s model.Scenario) (x []float64) {
	for _, name := range strings.Split("uvwxyz", "") {
		value, _ := s.Policy.Setting(name)
		x = append(x, value)
	}
	return x
}

// explore runs an optimisation of a landscape, with shards that come back in a random order. Those
// of a candidate whose power is NaN fail.
func explore(t *testing.T, truth landscape, order uint64, steps int, lines ...string) findings.Set {
	campaign := load(t, "policy \"p\" {\nsettings {\nu = 0\nv = 0\nw = 0\nx = 0\ny = 0\nz = 0\n}\npower_dbm = u + round * (v + round * (w + round * (x + round * (y + round * z))))\n}\n"+
		"sweep \"s\" {\nscenario { policy = \"p\" }\n"+strings.Join(lines, "\n")+"\n}")
	s := newScheduler(t.Context(), campaign, func(shard.Spec) []shard.Row { return nil }, func(s model.Scenario, rule sweep.Rule) tracker {
		m := &measured{scripted: scripted{method: shard.Method{Estimator: model.Plain, Look: rule.Look}, needed: 1, limit: 1}, rule: rule}
		m.summary.Stop = estimate.StopPartial
		m.truth[0], m.truth[1] = truth(settingsOf(s))
		return m
	})
	random := rand.New(rand.NewPCG(order, 0))
	var running []shard.Spec
	for ; !s.Done() && steps != 0; steps-- {
		for spec, wanted := s.Next(8); wanted; spec, wanted = s.Next(8) {
			running = append(running, spec)
		}
		i := random.IntN(len(running))
		spec := running[i]
		if power, _ := truth(settingsOf(spec.Scenario)); !math.IsNaN(power) {
			s.Deliver(spec, []shard.Row{{}})
		} else if s.Fail(spec, "a target above 1") {
			continue
		}
		running = append(running[:i], running[i+1:]...)
	}
	return s.Results()
}

func optimizeBlock(objective string, settings int) string {
	var over []string
	for _, name := range strings.Split("uvwxyz"[:settings], "") {
		over = append(over, name+" = [-3, 3]")
	}
	return fmt.Sprintf("optimize {\n%s\nover = { %s }\n}", objective, strings.Join(over, ", "))
}

const leastPower, lossLimit = `minimize = "power_mw"`, "require { packet_loss = 1e-5 }"

// By Lagrange, the least power under the limit is e^(Σ 1/i)⁻¹, at x_i ∝ 1/i.
func bowl(settings int) (truth landscape, least float64) {
	for i := range settings {
		least += 1 / float64(i+1)
	}
	return func(x []float64) (power, loss float64) {
		for i, value := range x[:settings] {
			power, loss = power+float64(i+1)*value*value, loss+value
		}
		return math.Exp(power / 4), 1e-5 * math.Exp(2*(2-loss))
	}, math.Exp(1 / least)
}

func TestTheOptimiserFindsAConstrainedOptimumInAnyOrder(t *testing.T) {
	for _, settings := range []int{1, 3, 6} {
		truth, least := bowl(settings)
		set := explore(t, truth, 1, -1, lossLimit, optimizeBlock(leastPower, settings))
		winner := set.Optima[0]
		if power, loss := truth(settingsOf(winner.Scenario)); winner.Outcome != findings.Found || loss > 1e-5 || 10*math.Log10(power/least) > 0.2 {
			t.Errorf("%d settings: %s at %v, with %g times the least power and a loss of %g", settings, winner.Outcome, settingsOf(winner.Scenario), power/least, loss)
		}
		if settings == 3 && !reflect.DeepEqual(set, explore(t, truth, 2, -1, lossLimit, optimizeBlock(leastPower, settings))) {
			t.Error("another order gave other results")
		}
	}
}

// The limit does not bind at the optimum, and a loss a quarter under it would cost several decibels.
func TestALimitNearTheOptimumDoesNotDriveTheWinnerAway(t *testing.T) {
	truth := func(x []float64) (power, loss float64) {
		return math.Exp(x[0]*x[0] + x[1]*x[1]), 9.3e-6 * math.Exp(-0.1*x[0])
	}
	winner := explore(t, truth, 1, -1, lossLimit, optimizeBlock(leastPower+"\npoints = 35", 2)).Optima[0]
	if power, loss := truth(settingsOf(winner.Scenario)); winner.Outcome != findings.Found || loss > 1e-5 || 10*math.Log10(power) > 0.2 {
		t.Errorf("%s at %v, with %g times the least power and a loss of %g", winner.Outcome, settingsOf(winner.Scenario), power, loss)
	}
}

func TestEachOutcomeOfAnOptimisation(t *testing.T) {
	valley, _ := bowl(2)
	for _, c := range []struct {
		outcome, note string
		truth         landscape
		steps         int
	}{
		{findings.AtEdge, "u is at the low end", func(x []float64) (float64, float64) { return math.Exp(x[0] + x[1]*x[1]), 1e-7 }, -1},
		{findings.Infeasible, "packet_loss ≤ 1e-05", func(x []float64) (float64, float64) { return 1, 1e-4 * math.Exp(x[0]*x[0]+x[1]*x[1]) }, -1},
		{findings.Partial, "best so far", valley, 30},
		{findings.Partial, "best so far", valley, 2},
		{findings.Found, "", func(x []float64) (float64, float64) {
			if x[0] < 0 {
				return math.NaN(), 0
			}
			return valley(x)
		}, -1},
	} {
		winner := explore(t, c.truth, 1, c.steps, lossLimit, optimizeBlock(leastPower, 2)).Optima[0]
		if _, loss := c.truth(settingsOf(winner.Scenario)); winner.Outcome != c.outcome || !strings.Contains(winner.Note, c.note) || c.outcome == findings.Infeasible && loss > 1.2e-4 {
			t.Errorf("want %s: %s at %v, %q", c.outcome, winner.Outcome, settingsOf(winner.Scenario), winner.Note)
		}
	}
}

// The trade-off between the distances from two points is the line between them.
func TestATradeOffLiesOnItsFront(t *testing.T) {
	members := explore(t, func(x []float64) (power, loss float64) {
		return math.Exp((x[0]-1)*(x[0]-1) + x[1]*x[1]), 1e-5 * math.Exp((x[0]+1)*(x[0]+1)+x[1]*x[1])
	}, 1, -1, optimizeBlock(`minimize = ["power_mw", "packet_loss"]`, 2)).Optima
	low, high := 0.0, 0.0
	for _, m := range members {
		x := settingsOf(m.Scenario)
		if low, high = min(low, x[0]), max(high, x[0]); math.Abs(x[0]) > 1.2 || math.Abs(x[1]) > 0.25 || m.Outcome != findings.Found {
			t.Errorf("a member is %s at %v", m.Outcome, x)
		}
	}
	if len(members) < 5 || low > -0.7 || high < 0.7 {
		t.Errorf("%d members, from %g to %g", len(members), low, high)
	}
}
