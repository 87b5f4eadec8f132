package sample

import (
	"math"
	"sort"
)

// negligible is the probability, relative to the mode's, below which a count is
// left out: far under anything that an estimator can resolve.
const negligible = 1e-40

// Count is the law of the number of packets that arrive in one phase.
// One draw gives the count, by inversion from a guide table.
type Count struct {
	// Probability[k] is that of the count Least + k.
	Probability []float64
	Least       int

	more, fewer []float64   // the probabilities of a greater count, and of a smaller
	below       []uint64    // below[k] is 2^63 × P(count ≤ Least + k)
	guide       [256]uint16 // the least k possible for a draw's top eight bits
}

// NewBinomial returns the law for that many trials, each succeeding with probability p.
func NewBinomial(trials int, p float64) *Count {
	relative := make([]float64, trials+1)
	mode := min(int(float64(trials+1)*p), trials)
	relative[mode] = 1
	low, high := mode, mode
	for ; high < trials && relative[high] > negligible; high++ {
		relative[high+1] = relative[high] * float64(trials-high) * p / (float64(high+1) * (1 - p))
	}
	for ; low > 0 && relative[low] > negligible; low-- {
		relative[low-1] = relative[low] * float64(low) * (1 - p) / (float64(trials-low+1) * p)
	}
	return newCount(relative[low:high+1], low)
}

// NewPoisson returns the Poisson law with that mean.
func NewPoisson(mean float64) *Count {
	low := int(mean)
	relative := make([]float64, low+1)
	relative[low] = 1
	for high := low; relative[high] > negligible; high++ {
		relative = append(relative, relative[high]*mean/float64(high+1))
	}
	for ; low > 0 && relative[low] > negligible; low-- {
		relative[low-1] = relative[low] * float64(low) / mean
	}
	return newCount(relative[low:], low)
}

func newCount(relative []float64, least int) *Count {
	b := &Count{Probability: relative, Least: least}
	total := 0.0
	for _, r := range b.Probability {
		total += r
	}
	for k := range b.Probability {
		b.Probability[k] /= total
	}
	b.tabulate()
	return b
}

// tabulate sums from the top, so that the rare large counts keep their precision.
func (b *Count) tabulate() {
	b.below = make([]uint64, len(b.Probability))
	b.more, b.fewer = make([]float64, len(b.below)), make([]float64, len(b.below))
	for k := 1; k < len(b.fewer); k++ {
		b.fewer[k] = b.fewer[k-1] + b.Probability[k-1]
	}
	above := 0.0
	for k := len(b.below) - 1; k >= 0; k-- {
		b.more[k] = above
		b.below[k] = 1<<63 - uint64(math.Ldexp(min(above, 1), 62))<<1
		above += b.Probability[k]
	}
	k := 0
	for top := range b.guide {
		for uint64(top)<<55 >= b.below[k] {
			k++
		}
		b.guide[top] = uint16(k)
	}
}

// at returns the place in Probability of a quantile that is given as both its tails, so
// that neither end loses precision.
func (b *Count) at(below, above float64) int {
	if below < above {
		return max(sort.SearchFloat64s(b.fewer, below)-1, 0)
	}
	return sort.Search(len(b.more)-1, func(k int) bool { return b.more[k] < above })
}

func (b *Count) draw(bits uint64) int {
	u := bits >> 1
	k := int(b.guide[u>>55])
	for u >= b.below[k] {
		k++
	}
	return b.Least + k
}
