package rare

// Census describes the congestion between two phases by a few counts of waiting
// packets. Together they follow a burst of traffic from its arrival, through the
// rounds, to the outage or the costly last attempts that it causes.
type Census [gauges]int

// The gauges of a census. For k from 1 to L, gauge k counts the packets in round
// k or later, and gauge DeniedGauges + k those denied a block k times or more.
const (
	mostRounds   = 7
	QueueGauge   = 0 // all packets, once those of the next phase have arrived
	DeniedGauges = mostRounds
	gauges       = 2*mostRounds + 1
)

// Importance says how many times over each state is to be sampled. A gauge's
// importance is about the inverse of the probability that it reads so high, which
// spends even effort on every degree of congestion. A state has that of its most
// surprising gauge.
//
// Any importance gives unbiased sums. A poor one costs time or precision.
type Importance struct {
	lastRound int
	byGauge   [gauges][]float64 // at least 1, never falling; the last entry holds for all higher counts
	// The most last-round packets, up to an outage, that branches reach often.
	reach int
}

func (im *Importance) ofGauge(gauge, count int) float64 {
	table := im.byGauge[gauge]
	return table[min(count, len(table)-1)]
}

// ofBacklog is the importance that holds however few packets arrive.
func (im *Importance) ofBacklog(c *Census) float64 {
	most := 1.0
	for k := 1; k <= im.lastRound; k++ {
		most = larger(most, larger(im.ofGauge(k, c[k]), im.ofGauge(DeniedGauges+k, c[DeniedGauges+k])))
	}
	return most
}

// larger is max without its care for NaN, which costs time here.
func larger(a, b float64) float64 {
	if a > b {
		return a
	}
	return b
}
