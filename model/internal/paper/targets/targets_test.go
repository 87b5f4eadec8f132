package targets

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"os"
	"testing"
)

func assertClose(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance*want) {
		t.Errorf("%s = %.8g, want %.8g", what, got, want)
	}
}

func TestExactReference(t *testing.T) {
	var exact struct {
		Chase []struct {
			Retransmissions int
			Budget          float64 `json:"target_bler"`
			Targets         []float64
			Cost            float64 `json:"expected_snr_per_gamma"`
		} `json:"cc_targets"`
		First []struct {
			Rate, Target float64
			Cost         float64 `json:"expected_snr"`
		} `json:"ir_first_target"`
		Second []struct {
			Gamma, Budget, Target float64
			Cost                  float64 `json:"expected_snr"`
		} `json:"ir_second_target"`
	}
	data, err := os.ReadFile("../../../testdata/reference/exact.json")
	if err != nil {
		t.Fatal(err)
	}
	if err := json.Unmarshal(data, &exact); err != nil || len(exact.Chase)*len(exact.First)*len(exact.Second) == 0 {
		t.Fatalf("no reference rows: %v", err)
	}
	// The minima are flat, so a target is known less precisely than its cost.
	const targetTolerance, costTolerance = 1e-4, 1e-6
	for _, row := range exact.Chase {
		targets, cost := Chase(row.Budget, row.Retransmissions+1)
		assertClose(t, "cc cost", cost, row.Cost, costTolerance)
		for round, want := range row.Targets {
			assertClose(t, "cc target", targets[round], want, targetTolerance)
		}
	}
	for _, row := range exact.First {
		target, cost := incremental(math.Exp2(row.Rate)-1, 1e-5, 3)
		assertClose(t, "ir first target", target, row.Target, targetTolerance)
		assertClose(t, "ir first cost", cost*(math.Exp2(row.Rate)-1), row.Cost, costTolerance)
	}
	for _, row := range exact.Second {
		target, cost := incremental(row.Gamma, row.Budget, 2)
		assertClose(t, "ir second target", target, row.Target, targetTolerance)
		assertClose(t, "ir second cost", cost*row.Gamma, row.Cost, costTolerance)
	}
}

func TestNoOtherSplitOfTheBudgetIsCheaper(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, budget := range []float64{1e-12, 1e-5, 0.01, 0.2, 0.5, 0.9} {
		for rounds := 2; rounds <= 8; rounds++ {
			best, cost := Chase(budget, rounds)
			for trial := range 2000 {
				// Shares of ln Θ, from small nudges of the optimum to quite different ones.
				shares, total := make([]float64, rounds), 0.0
				for i := range shares {
					shares[i] = -math.Log(best[i]) + rng.ExpFloat64()*math.Pow(10, float64(1-trial%5))
					total += shares[i]
				}
				for i := range shares {
					shares[i] = math.Pow(budget, shares[i]/total)
				}
				if other := chaseCost(shares); other < cost*(1-1e-9) {
					t.Fatalf("budget %g: %v costs %g, less than %v at %g", budget, shares, other, best, cost)
				}
			}
		}
	}
}

func TestEveryHistorySpendsExactlyItsBudget(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for _, c := range []Config{
		{false, 2, 1e-5, 2}, {false, 1, 0.5, 7}, {false, 8, 1e-12, 7}, {false, 1, 1e-3, 0},
		{true, 2, 1e-5, 2}, {true, 8, 0.5, 2}, {true, 0.01, 1e-12, 2}, {true, 0.01, 0.5, 2}, {true, 1, 1e-5, 1},
	} {
		policy := NewPolicy(c)
		for range 500 {
			s, loss := policy.New, 1.0
			for range c.Retransmissions {
				if s.SNR == 0 || rng.IntN(3) == 0 {
					policy.Skip(&s)
					continue
				}
				loss *= -math.Expm1(-s.Residual / s.SNR)
				policy.Fail(&s, rng.Float64()*s.Residual)
			}
			assertClose(t, "loss", loss*-math.Expm1(-s.Residual/s.SNR), c.TargetBLER, 1e-9)
		}
	}
}

func TestSecondRoundTableFollowsTheDirectSolution(t *testing.T) {
	for _, full := range []float64{0.007, 3, 255} {
		table := newSecondRound(full, 4e-5)
		for share := 1.0; share > 1e-9; share *= 0.7 {
			target, cost := incremental(share*full, 4e-5, 2)
			got := table.choose(share * full)
			assertClose(t, "target", got.target, target, 5e-4)
			assertClose(t, "regret", got.regret, snrPerResidual(4e-5)-cost, 1e-6)
		}
	}
}

func BenchmarkPolicySetUp(b *testing.B) {
	for name, c := range map[string]Config{"cc": {false, 2, 1e-5, 2}, "cc_7": {false, 2, 1e-5, 7}, "ir": {true, 2, 1e-5, 2}} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				NewPolicy(c)
			}
		})
	}
}
