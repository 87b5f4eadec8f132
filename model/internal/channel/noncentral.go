package channel

import (
	"math"

	"github.com/fivenines/fivenines/internal/base/portable"
)

// MostNoncentral bounds the gain that [NoncentralBelow] takes.
const MostNoncentral = 200

// NoncentralBelow is the probability that |m + w|² is under that gain, where w is complex normal
// with variance 1 at each antenna, and |m|² is mean. It is 1 − Q_M, of Marcum's function, to full
// relative precision down to 1e-60.
//
// That is the probability that a Poisson count with the mean gain exceeds another with the mean
// |m|² by at least the number of antennas, and all the terms of that sum are positive.
func NoncentralBelow(antennas int, mean, gain float64) (below float64) {
	const farthest = 12 // standard deviations, nearly
	if gain <= 0 || math.Sqrt(mean) > math.Sqrt(gain)+farthest {
		return 0
	}
	first := inverseFactorials[antennas] // and the two exponentials, which come last
	for range antennas {
		first *= gain
	}
	for n, second, upTo := 1.0, 1.0, 1.0; ; n++ {
		term := float64(first * upTo)
		if below += term; term <= 1e-12*below {
			break
		}
		first, second = float64(first*(gain/(n+float64(antennas)))), float64(second*(mean/n))
		upTo += second
	}
	half := portable.Exp(-(mean + gain) / 2)
	return min(float64(below*half)*half, 1)
}
