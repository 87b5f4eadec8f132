package certain_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fivenines/fivenines/internal/point/certain"
	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/internal/testkit/pointtest"
	"github.com/fivenines/fivenines/model"
)

// Without retransmissions the outage and the drops are tails of the arrivals.
func TestBoundsOnCongestionHoldAndAreOfUse(t *testing.T) {
	for _, p := range []pointtest.Parameters{
		{"load": 2}, {"load": 7}, {"load": 0.01, "users": 12}, {"load": 9, "access": "pc_noma"}, {"load": 3, "traffic": "poisson"}, {"load": 1, "blocks": 1},
	} {
		p["retransmissions"] = 0
		s := p.Scenario(t)
		probability := distuv.Binomial{N: float64(s.Users), P: s.Load / float64(s.Users)}.Prob
		if s.Traffic == model.Poisson {
			probability = distuv.Poisson{Lambda: s.Load}.Prob
		}
		var exact [metric.CauseCount]float64
		for n := s.Capacity() + 1; n <= s.Users; n++ {
			exact[metric.Outage] += probability(float64(n))
			exact[metric.Dropped] += probability(float64(n)) * float64(n-s.Capacity()) / s.Load
		}
		for cause, slack := range map[metric.Cause]float64{metric.Outage: 10, metric.Dropped: 300} {
			if most := certain.Of(s).Most[cause]; most < exact[cause] || most > slack*exact[cause] {
				t.Errorf("%s: %s is %g, and bounded by %g", p, cause, exact[cause], most)
			}
		}
	}
}

func TestWhatIsProvedDependsOnThePolicy(t *testing.T) {
	const policies = `
policy "shy" { send = distance > 20.05 }
policy "bold" { send = distance > 5 && random < 2 }
policy "newest" { priority = -round }
policy "loud" { power_dbm = min(10, 3 * attempts + random) }`
	inf := math.Inf(1)
	for _, c := range []struct {
		parameters pointtest.Parameters
		cause      metric.Cause
		most       float64
	}{
		{pointtest.Parameters{}, metric.Undecoded, 1e-5},
		{pointtest.Parameters{"max_power_dbm": 0}, metric.Undecoded, inf},
		{pointtest.Parameters{"grant_loss": 1e-9}, metric.Undecoded, inf},
		{pointtest.Parameters{"policy": "ladder"}, metric.Undecoded, inf},
		{pointtest.Parameters{"users": 10}, metric.Dropped, 0},
		{pointtest.Parameters{"users": 10, "policy": "open_loop"}, metric.Dropped, 0},
		{pointtest.Parameters{"users": 10, "load": 10, "policy": "newest"}, metric.Dropped, 1},
		{pointtest.Parameters{"policy": "shy", "retransmissions": 0}, metric.GivenUp, inf},
		{pointtest.Parameters{"policy": "loud"}, metric.GivenUp, 0},
		{pointtest.Parameters{"policy": "loud", "noise_dbm": -3}, metric.Spent, 30},
		{pointtest.Parameters{"policy": "loud", "harq": "finite_ir"}, metric.FadeDropped, 0},
		{pointtest.Parameters{"harq": "finite_ir"}, metric.FadeDropped, 1e-6},
		{pointtest.Parameters{"access": "rc_noma"}, metric.Spent, inf},
	} {
		if got := certain.Of(c.parameters.Scenario(t, policies)).Most[c.cause]; got != c.most && !(math.Abs(got/c.most-1) < 1e-9) {
			t.Errorf("%s: %s is bounded by %g, want %g", c.parameters, c.cause, got, c.most)
		}
	}
	if certain.Of(pointtest.Parameters{"policy": "bold"}.Scenario(t, policies)).Unsteered {
		t.Error("a test that never flips needs a search")
	}
	written := model.Default()
	written.Users, written.Policy = 10, model.PolicyChoice{Name: "any", Version: 1}
	if f := certain.Of(written); f.Most[metric.Dropped] < 1 || f.Most[metric.GivenUp] < 1 || f.Most[metric.Outage] != 0 {
		t.Errorf("a policy in Go has the bounds %v", f.Most)
	}
}

func TestHardlyAnyTrialHasMoreArrivalsThanTheMost(t *testing.T) {
	for _, load := range []float64{0.002, 1, 8, 300} {
		f := certain.Of(pointtest.Parameters{"load": load, "traffic": "poisson"}.Scenario(t))
		most, law := f.MostArrivals(40, 3, 1e6, false), distuv.Poisson{Lambda: 3 * load}
		if law.Survival(most) > 1e-6 || law.Survival(0.8*most-1) < 1e-6 {
			t.Errorf("load %g: %g arrivals are exceeded with the probability %g", load, most, law.Survival(most))
		}
	}
}
