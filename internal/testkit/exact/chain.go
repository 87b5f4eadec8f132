package exact

import (
	"math"

	"gonum.org/v1/gonum/stat/combin"
	"gonum.org/v1/gonum/stat/distuv"
)

// binomial takes both probabilities, since either may be too small to get from the other.
func binomial(n, k int, yes, no float64) float64 {
	return combin.GeneralizedBinomial(float64(n), float64(k)) * math.Pow(yes, float64(k)) * math.Pow(no, float64(n-k))
}

// arrivals has the law of a phase's new packets, when calm and in an alarm.
func (c *Cell) arrivals() (laws [2][]float64) {
	most := c.Users
	if c.Poisson {
		most = c.Blocks + 25 + int(5*max(c.Load, c.BurstLoad))
	}
	for mode, load := range []float64{c.Load, max(c.BurstLoad, c.Load)} {
		for n := range most + 1 {
			if b := load / float64(c.Users); c.Poisson {
				laws[mode] = append(laws[mode], distuv.Poisson{Lambda: load}.Prob(float64(n)))
			} else {
				laws[mode] = append(laws[mode], binomial(c.Users, n, b, 1-b))
			}
		}
	}
	return laws
}

// turns is the probability of each mode after each.
func (c *Cell) turns() [2][2]float64 {
	leaves := 1 / max(c.BurstLength, 1)
	return [2][2]float64{{1 - c.BurstStart, c.BurstStart}, {leaves, 1 - leaves}}
}

// stationary solves a chain that can always return to state 0, by the method of Grassmann,
// Taksar and Heyman. That never subtracts, and so keeps the rarest states exact. It destroys p.
func stationary(p [][]float64) []float64 {
	for n := len(p) - 1; n > 0; n-- {
		down := 0.0
		for j := range n {
			down += p[n][j]
		}
		for i := range n {
			p[i][n] /= down
			for j := range n {
				p[i][j] += p[i][n] * p[n][j]
			}
		}
	}
	law, total := make([]float64, len(p)), 1.0
	law[0] = 1
	for n := 1; n < len(p); n++ {
		for i := range n {
			law[n] += law[i] * p[i][n]
		}
		total += law[n]
	}
	for n := range law {
		law[n] /= total
	}
	return law
}
