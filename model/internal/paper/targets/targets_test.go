package targets

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"os"
	"testing"

	"github.com/fivenines/fivenines/model/internal/channel"
)

var rayleigh = fading{channel.NewLaw(1)}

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
		targets, cost := rayleigh.Chase(row.Budget, row.Retransmissions+1)
		assertClose(t, "cc cost", cost, row.Cost, costTolerance)
		for round, want := range row.Targets {
			assertClose(t, "cc target", targets[round], want, targetTolerance)
		}
	}
	for _, row := range exact.First {
		target, cost := rayleigh.incremental(math.Exp2(row.Rate)-1, 1e-5, 3)
		assertClose(t, "ir first target", target, row.Target, targetTolerance)
		assertClose(t, "ir first cost", cost*(math.Exp2(row.Rate)-1), row.Cost, costTolerance)
	}
	for _, row := range exact.Second {
		target, cost := rayleigh.incremental(row.Gamma, row.Budget, 2)
		assertClose(t, "ir second target", target, row.Target, targetTolerance)
		assertClose(t, "ir second cost", cost*row.Gamma, row.Cost, costTolerance)
	}
}

func TestNoOtherSplitOfTheBudgetIsCheaper(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, budget := range []float64{1e-12, 1e-5, 0.01, 0.2, 0.5, 0.9} {
		for rounds := 2; rounds <= 8; rounds++ {
			best, cost := rayleigh.Chase(budget, rounds)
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
				if other := rayleigh.chaseCost(shares); other < cost*(1-1e-9) {
					t.Fatalf("budget %g: %v costs %g, less than %v at %g", budget, shares, other, best, cost)
				}
			}
		}
	}
}

func TestEveryHistorySpendsExactlyItsBudget(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for _, c := range []Config{
		{false, 2, 1e-5, 2, 1}, {false, 1, 0.5, 7, 1}, {false, 8, 1e-12, 7, 1}, {false, 1, 1e-3, 0, 1},
		{true, 2, 1e-5, 2, 1}, {true, 8, 0.5, 2, 1}, {true, 0.01, 1e-12, 2, 1}, {true, 0.01, 0.5, 2, 1}, {true, 1, 1e-5, 1, 1},
		{false, 2, 1e-5, 3, 4}, {true, 2, 1e-9, 2, 2}, {true, 8, 1e-3, 2, 16},
	} {
		policy := NewPolicy(c)
		for range 500 {
			plan, history, residual, loss := policy.New, uint8(1), policy.fullResidual, 1.0
			for range c.Retransmissions {
				if history <<= 1; plan.SNR > 0 && rng.IntN(3) > 0 {
					loss *= policy.Below(residual / plan.SNR)
					history, residual = history|1, residual*(1-rng.Float64())
				}
				plan = policy.Plan(history, residual, plan.Target)
			}
			tolerance := 1e-9
			if c.Antennas > 1 { // whose quantiles come from a table
				tolerance = 1e-6
			}
			assertClose(t, "loss", loss*policy.Below(residual/plan.SNR), c.TargetBLER, tolerance)
		}
	}
}

func TestSecondRoundTableFollowsTheDirectSolution(t *testing.T) {
	for _, full := range []float64{0.007, 3, 255} {
		table := rayleigh.newSecondRound(full, 4e-5)
		for share := 1.0; share > 1e-9; share *= 0.7 {
			target, cost := rayleigh.incremental(share*full, 4e-5, 2)
			got := table.choose(share * full)
			assertClose(t, "target", got.target, target, 5e-4)
			assertClose(t, "regret", got.regret, rayleigh.snrPerResidual(4e-5)-cost, 1e-6)
		}
	}
}

func TestThePlanFromAnyStateFollowsTheDirectSolution(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for _, c := range []Config{{false, 2, 1e-9, 3, 1}, {false, 1, 1e-5, 2, 4}, {true, 2, 1e-5, 2, 1}} {
		policy := NewPolicy(c)
		for range 40 {
			residual, budget := policy.fullResidual*rng.Float64(), math.Pow(c.TargetBLER/0.01, rng.Float64())*0.01
			want, _ := policy.incremental(residual, budget, 2)
			if !c.Incremental {
				all, _ := policy.Chase(budget, c.Retransmissions)
				want = all[0]
			}
			assertClose(t, "target", policy.PlanFrom(residual, budget, c.Retransmissions).Target, want, 2e-3)
		}
	}
}

func BenchmarkPolicySetUp(b *testing.B) {
	for name, c := range map[string]Config{"cc": {false, 2, 1e-5, 2, 1}, "cc_7": {false, 2, 1e-5, 7, 1}, "ir": {true, 2, 1e-5, 2, 1}} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				NewPolicy(c)
			}
		})
	}
}
