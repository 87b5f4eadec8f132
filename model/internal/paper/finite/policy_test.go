package finite

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"

	"github.com/fivenines/fivenines/model/internal/blocklength"
)

func TestReferenceValues(t *testing.T) {
	text, err := os.ReadFile("../../../testdata/reference/exact.json")
	if err != nil {
		t.Fatal(err)
	}
	var reference struct {
		LastSNR []struct {
			Rate, SNR  float64
			EarlierSNR float64 `json:"earlier_snr"`
		} `json:"finite_last_snr"`
		MeanInverseGain float64 `json:"mean_inverse_gain"`
	}
	if err := json.Unmarshal(text, &reference); err != nil || len(reference.LastSNR) == 0 {
		t.Fatalf("no reference values: %v", err)
	}
	for _, row := range reference.LastSNR {
		p := NewPolicy(Config{row.Rate, 1e-5, 1e-6, 50, 1, 1})
		s, _ := p.After(&State{}, row.EarlierSNR)
		if got := p.Plan(&s, 1, 1).SNR; !near(got, row.SNR, 1e-6) {
			t.Errorf("%+v: got %v", row, got)
		}
		if got := p.MeanInverseGain(); !near(got, reference.MeanInverseGain, 1e-6) {
			t.Errorf("mean inverse gain %v, want %v", got, reference.MeanInverseGain)
		}
	}
}

func TestFadeThresholdAndMeanInverseGain(t *testing.T) {
	for _, drop := range []float64{1e-15, 1e-6, 0.01, 0.5} {
		p := NewPolicy(Config{1, 1e-5, drop, 50, 0, 1})
		if got := -math.Expm1(-p.FadeThreshold()); !near(got, drop, 1e-14) {
			t.Errorf("the threshold for %v drops %v", drop, got)
		}
		want := quad.Fixed(func(v float64) float64 { return math.Exp(-math.Exp(v)) }, math.Log(p.FadeThreshold()), 4, 300, nil, 0)
		if got := p.MeanInverseGain(); !near(got, want, 1e-12) {
			t.Errorf("fade drop %v: mean inverse gain %v, want %v", drop, got, want)
		}
	}
}

func TestUpperTail(t *testing.T) {
	for x := -15.0; x < 37; x += 0.00317 {
		if got, want := blocklength.UpperTail(x), math.Erfc(x/math.Sqrt2)/2; !near(got, want, 1e-10) {
			t.Fatalf("Q(%v) = %v, want %v", x, got, want)
		}
	}
}

func TestPlansAgreeWithTheFormula(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for i := range 60 {
		c := randomConfig(rng)
		c.Retransmissions = i % 3
		p := NewPolicy(c)
		for range 300 {
			s, w := State{}, twin{Config: c}
			for round := 0; round <= c.Retransmissions; round++ {
				plan := p.Plan(&s, round, logUniform(rng, []float64{1e-19, 0.01}[rng.IntN(2)], 45))
				_, failure := p.After(&s, plan.SNR)
				if !(plan.SNR >= 0 && plan.SNR < 1e5 && plan.Regret >= 0 && plan.Regret < 1e7) ||
					!near(plan.Failure, failure, 1e-7) || (plan.SNR > 0 && !near(failure, w.failure(plan.SNR), 1e-8)) {
					t.Fatalf("%+v, round %d: %+v, but it fails with %v", w, round, plan, failure)
				}
				if round == c.Retransmissions && (plan.Failure != p.LastFailure(&s) || math.Abs(plan.SNR-w.lastSNR()) > 1e-8*(1+plan.SNR)) {
					t.Fatalf("%+v: last plan %+v, want SNR %v", w, plan, w.lastSNR())
				}
				sinr := plan.SNR * []float64{1, 1, 0, logUniform(rng, 1e-12, 1), 1 + rng.Float64()/10}[rng.IntN(5)]
				s, _ = p.After(&s, sinr)
				if w = w.after(sinr); w.undecoded() < 1e-200 {
					break
				}
			}
		}
	}
}

// candidates returns SNRs up to the last one, close in information and in margin.
func (w twin) candidates(n int) []float64 {
	last := w.lastSNR()
	points := []float64{0, last}
	from, to := max(w.margin(), -4), w.after(last).margin()
	for i := 1; i < n; i++ {
		share := float64(i) / float64(n)
		points = append(points, math.Expm1(share*math.Log1p(last)),
			leastSuch(1e-15, last, func(snr float64) bool { return w.after(snr).margin() >= from+share*(to-from) }))
	}
	slices.Sort(points)
	return points
}

// laterCost returns G: the expected cost of the rounds after an attempt.
func (w twin) laterCost(meanInverseGain float64, roundsAfter int) func(snr float64) float64 {
	return func(snr float64) float64 {
		next := w.after(snr)
		if roundsAfter == 1 || next.lastSNR() == 0 {
			return w.failure(snr) * meanInverseGain * next.lastSNR()
		}
		snrs, later := next.candidates(120), next.laterCost(meanInverseGain, 1)
		costs := make([]float64, len(snrs))
		for i, snr := range snrs {
			costs[i] = later(snr)
		}
		return w.failure(snr) * overGains(func(gain float64) float64 {
			best := math.Inf(1)
			for i, snr := range snrs {
				best = min(best, snr/gain+costs[i])
			}
			return best
		})
	}
}

// overGains averages f over an Exp(1) gain, by the trapezoid rule in ln gain.
func overGains(f func(gain float64) float64) (mean float64) {
	const step = 0.04
	for v := -18.0; v < 3.5; v += step {
		gain := math.Exp(v)
		mean += step * gain * math.Exp(-gain) * f(gain)
	}
	return mean
}

// checkPlans compares the plans from one state with direct minimisation.
func checkPlans(t *testing.T, rng *rand.Rand, p *Policy, c Config, round int, earlierSINR float64, gains int) {
	t.Helper()
	s, _ := p.After(&State{}, earlierSINR)
	w := twin{Config: c}.after(earlierSINR)
	snrs, exact := w.candidates(24), w.laterCost(p.MeanInverseGain(), c.Retransmissions-round)
	known := map[float64]float64{}
	later := func(snr float64) float64 {
		if _, ok := known[snr]; !ok {
			known[snr] = exact(snr)
		}
		return known[snr]
	}
	for range gains {
		gain := logUniform(rng, []float64{1e-6, 0.02}[rng.IntN(2)], 45)
		cost := func(snr float64) float64 { return snr/gain + later(snr) }
		plan, best := p.Plan(&s, round, gain), minimum(snrs, cost)
		if got := cost(plan.SNR); got > best*1.001 {
			t.Errorf("%+v, round %d, gain %v: %+v costs %v times the least", w, round, gain, plan, got/best)
		}
		if want := cost(0) - best; math.Abs(plan.Regret-want) > 1e-3*cost(0) {
			t.Errorf("%+v, round %d, gain %v: %+v, want regret %v of %v", w, round, gain, plan, want, cost(0))
		}
	}
}

func checkPolicy(t *testing.T, rng *rand.Rand, c Config, states, firstGains int) {
	t.Helper()
	p, fresh := NewPolicy(c), twin{Config: c}
	checkPlans(t, rng, p, c, 0, 0, firstGains)
	checkPlans(t, rng, p, c, c.Retransmissions-1, 0, 20)
	if c.Retransmissions == 2 {
		snrs := fresh.candidates(500)
		for range states {
			checkPlans(t, rng, p, c, 1, snrs[rng.IntN(len(snrs)-1)], 5)
		}
	}
}

func TestPolicyAgainstDirectMinimisation(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	checkPolicy(t, rng, paper, 40, 8)
	for i := range 6 {
		c := randomConfig(rng)
		c.Retransmissions = 1 + min(i%3, 1)
		checkPolicy(t, rng, c, 20, 3)
	}
}
