package finite

import (
	"math"
	"math/rand/v2"
	"slices"
)

// twin is the model written plainly, for a packet that holds (μ, ν).
type twin struct {
	Config
	mu, nu float64
}

var paper = Config{Rate: 2, TargetBLER: 1e-5, FadeDrop: 1e-6, Symbols: 50, Retransmissions: 2}

func logUniform(rng *rand.Rand, low, high float64) float64 {
	return low * math.Pow(high/low, rng.Float64())
}

// randomConfig covers the valid range, and often sits on its edges.
func randomConfig(rng *rand.Rand) Config {
	draw := func(low, high float64) float64 {
		if rng.IntN(4) == 0 {
			return []float64{low, high}[rng.IntN(2)]
		}
		return logUniform(rng, low, high)
	}
	return Config{draw(0.01, 8), draw(1e-12, 0.5), draw(1e-15, 0.5), int(draw(10, 100000)), 2, 1}
}

func (w twin) after(sinr float64) twin {
	w.mu += math.Log1p(sinr)
	w.nu += 2 * sinr / (float64(w.Symbols) * (1 + sinr))
	return w
}

func (w twin) margin() float64    { return (w.mu - w.Rate*math.Ln2) / math.Sqrt(w.nu) }
func (w twin) undecoded() float64 { return math.Erfc(w.margin()/math.Sqrt2) / 2 }
func (w twin) decoded() float64   { return math.Erfc(-w.margin()/math.Sqrt2) / 2 }

func (w twin) failure(sinr float64) float64 { return min(1, w.after(sinr).undecoded()/w.undecoded()) }

// success is 1 − failure without the cancellation.
func (w twin) success(sinr float64) float64 {
	if next := w.after(sinr); next.margin() < 0 {
		return max(0, next.decoded()-w.decoded()) / w.undecoded()
	}
	return 1 - w.failure(sinr)
}

// leastSuch bisects for the least value in [low, high] that is enough.
func leastSuch(low, high float64, enough func(float64) bool) float64 {
	for high > low*(1+1e-9) {
		if middle := math.Sqrt(low * high); enough(middle) {
			high = middle
		} else {
			low = middle
		}
	}
	return high
}

func (w twin) lastSNR() float64 {
	if w.undecoded() <= w.TargetBLER*(1+1e-7) {
		return 0
	}
	return leastSuch(1e-15, 1e6, func(snr float64) bool { return w.after(snr).undecoded() <= w.TargetBLER })
}

// minimum tries f at the sorted points, then ever more finely around each dip
// that comes near the lowest.
func minimum(points []float64, f func(float64) float64) float64 {
	values := make([]float64, len(points))
	for i, x := range points {
		values[i] = f(x)
	}
	best := slices.Min(values)
	for i, value := range values {
		before, after := max(i-1, 0), min(i+1, len(points)-1)
		if (i > 0 && value >= values[before]) || value > values[after] || value > 1.5*best {
			continue
		}
		x, step := points[i], max(points[i]-points[before], points[after]-points[i])
		for range 12 {
			step /= 2
			for _, probe := range []float64{max(x-step, points[0]), x + step} {
				if v := f(probe); v < value {
					x, value = probe, v
				}
			}
		}
		best = min(best, value)
	}
	return best
}

func near(got, want, tolerance float64) bool { return math.Abs(got-want) <= tolerance*math.Abs(want) }
