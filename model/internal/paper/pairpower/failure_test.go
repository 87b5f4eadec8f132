package pairpower

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestFailureEqualsSampling(t *testing.T) {
	const draws = 200_000
	r := rand.New(rand.NewPCG(1, 1))
	for range 40 {
		j := newPacket(logUniform(r, 0.1, 10), logUniform(r, 0.3, 1), 0.1, 1)
		k := newPacket(logUniform(r, 0.1, 10), logUniform(r, 0.3, 1), 0.1, 1)
		snrJ, snrK := j.Residual*logUniform(r, 0.5, 50), k.Residual*logUniform(r, 0.5, 50)
		failures := 0.0
		for range draws {
			x, y := snrJ*r.ExpFloat64(), snrK*r.ExpFloat64()
			sinr := x / (k.Zeta*y + 1)
			if y/(j.Zeta*x+1) >= k.Residual {
				sinr = x
			}
			if sinr < j.Residual {
				failures++
			}
		}
		p := Failure(&j, &k, snrJ, snrK)
		if errors := (failures/draws - p) / math.Sqrt(p*(1-p)/draws); !(math.Abs(errors) < 4) {
			t.Errorf("%+v at %g beside %+v at %g: %g is %.1f standard errors from the sample", j, snrJ, k, snrK, p, errors)
		}
	}
}

func TestFailureEqualsThePapersFormInHighPrecision(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for _, population := range populations {
		for range 300 {
			j, k := population.draw(r)
			snrJ, snrK := j.SNR*logUniform(r, 1, 1e3), k.SNR*logUniform(r, 1, 1e3)
			if r.IntN(2) == 0 {
				snrJ, snrK = solvePair(new(Solver), j, k)
			}
			got := Failure(&j, &k, snrJ, snrK)
			want := papersFailure(j.phi(), k.phi(), snrJ/j.Residual, snrK/k.Residual)
			// 1 − φφ is rounded to 1e-16, and a floor of that size is the least that can be seen.
			unseen := 0.0
			if math.Abs(1-j.phi()*k.phi()) < 1e-4 {
				unseen = 1e-16
			}
			if !(math.Abs(got-want) <= targetMargin/4*want+unseen) {
				t.Errorf("%+v at %g beside %+v at %g: got %g, want %g", j, snrJ, k, snrK, got, want)
			}
		}
	}
}

// papersFailure is the closed form as the paper gives it, which cancels too badly for float64.
func papersFailure(phiJ, phiK, sJ, sK float64) float64 {
	a, b, sj, sk, one := wide(phiJ), wide(phiK), wide(sJ), wide(sK), wide(1)
	first, second := quo(sj, add(mul(sk, b), sj)), quo(sk, add(mul(sj, a), sk))
	failure := sub(one, mul(add(first, mul(second, decay(quo(add(a, one), sk)))), decay(quo(one, sj))))
	if slack := sub(one, mul(a, b)); slack.Sign() > 0 {
		exponent := quo(add(quo(add(a, one), sk), quo(add(b, one), sj)), slack)
		failure = sub(failure, mul(sub(sub(one, first), second), decay(exponent)))
	}
	result, _ := failure.Float64()
	return result
}

func wide(x float64) *big.Float      { return big.NewFloat(x).SetPrec(320) }
func add(x, y *big.Float) *big.Float { return wide(0).Add(x, y) }
func sub(x, y *big.Float) *big.Float { return wide(0).Sub(x, y) }
func mul(x, y *big.Float) *big.Float { return wide(0).Mul(x, y) }
func quo(x, y *big.Float) *big.Float { return wide(0).Quo(x, y) }

// decay returns e^−x for x ≥ 0, from the series at x/2^20.
func decay(x *big.Float) *big.Float {
	if x.Cmp(wide(500)) > 0 {
		return wide(0)
	}
	small, sum := quo(x, wide(1<<20)), wide(1)
	for n := 24.0; n >= 1; n-- {
		sum = sub(wide(1), quo(mul(sum, small), wide(n)))
	}
	for range 20 {
		sum = mul(sum, sum)
	}
	return sum
}
