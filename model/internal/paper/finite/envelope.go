package finite

import (
	"math"
	"slices"

	"github.com/fivenines/fivenines/internal/base/portable"
	"github.com/fivenines/fivenines/model/internal/channel"
)

// maxGain ends the tables. A gain exceeds it once in 1e12 draws with 16 antennas.
const maxGain = 64

// action is one SNR that a packet might ask for. At gain z it costs snr/z + later.
type action struct {
	snr     float64
	failure float64
	later   float64 // failure × the expected cost of the rounds that follow
}

// scratch is the memory that a table's rows use in turn. Fresh pages would cost a new worker more than the sums.
type scratch struct{ hull, best []action }

// envelope returns the actions from s that are the cheapest at some gain, in
// order of gain, the first being to wait. remaining gives the expected cost of
// the later rounds from a state. A fineness of 1 tries SNRs so close together
// that the best is within about 1e-4 of the optimum.
func (c *code) envelope(s *State, fineness float64, remaining func(State) float64, w *scratch) []action {
	hull := append(w.hull[:0], action{failure: 1, later: remaining(*s)})
	last := c.lastSNR(s)
	end := portable.Log1p(last)
	longest := end / (160 * fineness)
	// Up to this information a packet never sent is all but sure to fail.
	u := min(longest, c.Needed/2, c.Needed*c.Needed/(256*c.Dispersion))
	for ; u < end; u += c.stride(s, u, longest, fineness) {
		snr := portable.Expm1(u)
		next, failure := c.After(s, snr)
		hull = extendHull(hull, action{snr, failure, float64(failure * remaining(next))})
	}
	_, failure := c.After(s, last)
	w.hull = extendHull(hull, action{snr: last, failure: failure})
	return w.hull
}

// stride returns a step in information from u that moves the margin by little,
// or by a share of itself while failure is all but sure.
func (c *code) stride(s *State, u, longest, fineness float64) float64 {
	growth := float64(c.Dispersion * portable.Exp(-u))
	deviation := math.Sqrt(s.Variance + c.Dispersion - growth)
	margin := (s.Information + u - c.Needed) / deviation
	slope := (1 + max(0, -margin)*growth/(2*deviation)) / deviation
	return min(longest, (0.04+float64(0.1*max(0, -3-margin)))/(slope*fineness))
}

// extendHull adds an action of higher SNR to a falling lower convex hull.
func extendHull(hull []action, a action) []action {
	n := len(hull)
	if a.later >= hull[n-1].later {
		return hull
	}
	for n > 1 && breakEvenGain(hull[n-1], a) <= breakEvenGain(hull[n-2], hull[n-1]) {
		n--
	}
	return append(hull[:n], a)
}

// breakEvenGain is the gain above which the stronger action is the cheaper.
func breakEvenGain(weak, strong action) float64 {
	return (strong.snr - weak.snr) / (weak.later - strong.later)
}

// gainGrid cuts each octave of gain into 2^n equal steps, so that the leading
// bits of a gain are the index of the node at or below it.
type gainGrid uint

func (g gainGrid) index(gain float64) int { return int(math.Float64bits(gain) >> (52 - g)) }
func (g gainGrid) gain(index int) float64 { return math.Float64frombits(uint64(index) << (52 - g)) }

// stepOf returns the place, in a table of that many nodes from first, of the
// step that holds the gain or is nearest to it.
func (g gainGrid) stepOf(gain float64, first, nodes int) int {
	// Not min and max: before an index, the compiler makes branches of them.
	i := g.index(gain) - first
	i &^= i >> 63
	over := nodes - 2 - i
	return i + over&(over>>63)
}

// tabulate returns the best action at each node from first up to maxGain. At
// first, which starts an octave, and below it, the best action is to wait.
func (g gainGrid) tabulate(hull []action, w *scratch) (first int, best []action) {
	lowest := min(1, breakEvenGain(hull[0], hull[1]))
	first = (g.index(lowest) - 1) >> g << g
	nodes := g.index(maxGain) - first + 1
	w.best = slices.Grow(w.best[:0], nodes)
	best = w.best[:nodes]
	for i := range best {
		for len(hull) > 1 && breakEvenGain(hull[0], hull[1]) < g.gain(first+i) {
			hull = hull[1:]
		}
		best[i] = hull[0]
	}
	return first, best
}

// meanCost averages a table's cost over the gain, by Simpson's rule.
func (g gainGrid) meanCost(law *channel.Law, first int, best []action) float64 {
	weighted := func(i int) float64 {
		gain := g.gain(first + i)
		return float64((best[i].snr/gain + best[i].later) * law.Density(gain))
	}
	sum := float64(law.Below(g.gain(first)) * best[0].later)
	for i := 0; i+2 < len(best); i += 2 {
		width := g.gain(first+i+2) - g.gain(first+i)
		sum += width * (weighted(i) + float64(4*weighted(i+1)) + weighted(i+2)) / 6
	}
	return sum
}
