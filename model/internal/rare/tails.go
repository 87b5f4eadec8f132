package rare

import "github.com/fivenines/fivenines/model/internal/random"

// tails estimates, over the rounds of a pilot run, the probability that each
// gauge reads at least each count.
type tails struct {
	lastRound, capacity int
	arrivals            *random.Binomial
	seen                [gauges][]float64 // this round's weighted histogram
	// A tail is sum/effort: the rounds' estimates, each weighted by how densely
	// it sampled that count.
	sum, effort [gauges][]float64
}

func newTails(sys *System) *tails {
	t := &tails{lastRound: sys.LastRound, capacity: sys.Capacity, arrivals: sys.Arrivals}
	mostArrivals := t.arrivals.Least + len(t.arrivals.Probability) - 1
	// Beyond this many packets an outage is certain.
	counts := min((t.lastRound+1)*t.capacity, (t.lastRound+1)*mostArrivals) + 2
	for _, gauge := range t.gaugesInUse() {
		t.seen[gauge], t.sum[gauge], t.effort[gauge] = make([]float64, counts), make([]float64, counts), make([]float64, counts)
	}
	return t
}

func (t *tails) gaugesInUse() []int {
	inUse := []int{QueueGauge}
	for k := 1; k <= t.lastRound; k++ {
		inUse = append(inUse, k, DeniedGauges+k)
	}
	return inUse
}

func (t *tails) observe(c *Census, weight float64) {
	for gauge, histogram := range &t.seen {
		if len(histogram) > 0 {
			histogram[min(c[gauge], len(histogram)-1)] += weight
		}
	}
}

func (t *tails) closeRound(used *Importance, phases int) {
	t.addArrivals()
	for gauge, histogram := range &t.seen {
		tail := 0.0
		for count := len(histogram) - 1; count >= 0; count-- {
			tail += histogram[count]
			density := used.ofGauge(gauge, count)
			t.sum[gauge][count] += float64(density * tail)
			t.effort[gauge][count] += float64(density * float64(phases))
		}
		clear(histogram)
	}
}

// addArrivals convolves the backlog with the law of arrivals, which is known.
func (t *tails) addArrivals() {
	backlog := t.seen[QueueGauge]
	queue := make([]float64, len(backlog))
	for waiting, weight := range backlog {
		for k, p := range t.arrivals.Probability {
			queue[min(waiting+t.arrivals.Least+k, len(queue)-1)] += float64(weight * p)
		}
	}
	t.seen[QueueGauge] = queue
}

// wanted is the importance that would sample a count often enough. It is +Inf
// for a count that has not been seen.
func (t *tails) wanted(gauge, count int) float64 {
	count = min(count, len(t.sum[gauge])-1)
	if t.effort[gauge][count] == 0 {
		return 1
	}
	return visitsPerLevel * t.effort[gauge][count] / t.sum[gauge][count]
}

// ceilingForOutage leaves room above an outage's importance for the large
// bursts, which drop many packets at once.
func (t *tails) ceilingForOutage() float64 {
	const headroom = 10
	return max(headroom*t.wanted(t.lastRound, t.capacity+1), 1)
}

func (t *tails) importance(ceiling float64) *Importance {
	im := &Importance{lastRound: t.lastRound}
	for _, gauge := range t.gaugesInUse() {
		level := 1.0
		for count := range t.sum[gauge] {
			level = min(max(level, t.wanted(gauge, count)), ceiling)
			im.byGauge[gauge] = append(im.byGauge[gauge], level)
		}
	}
	for im.reach <= t.capacity && t.wanted(t.lastRound, im.reach+1) <= ceiling {
		im.reach++
	}
	return im
}
