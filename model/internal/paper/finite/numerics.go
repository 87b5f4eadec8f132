package finite

import (
	"math"

	"github.com/fivenines/fivenines/internal/base/portable"
)

const eulerGamma = 0.57721566490153286061

// exponentialIntegral returns E₁(x) for 0 < x ≤ 1, by its power series.
func exponentialIntegral(x float64) float64 {
	sum, term := 0.0, -1.0
	for n := 1.0; n <= 20; n++ {
		term *= -x / n
		sum += term / n
	}
	return sum - eulerGamma - portable.Log(x)
}

// bisect returns the point of [low, high] at which reached turns true.
func bisect(low, high float64, reached func(float64) bool) float64 {
	for range 56 {
		if middle := float64(0.5 * (low + high)); reached(middle) {
			high = middle
		} else {
			low = middle
		}
	}
	return high
}

func clamp(x, low, high float64) float64 { return max(min(x, high), low) }

// isNegative returns the sign bit. Where the sign is a toss-up, indexing by it
// is much faster than a branch.
func isNegative(x float64) int { return int(math.Float64bits(x) >> 63) }
