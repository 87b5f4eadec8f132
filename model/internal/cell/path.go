package cell

import "github.com/fivenines/fivenines/model/internal/rare"

// This file makes a cell a [rare.Path].

// Twin returns a cell with the same users, policy and saved states.
func (c *Cell) Twin() *Cell {
	twin := New(c.config, c.phase.Users, c.policy)
	twin.saved = c.saved
	return twin
}

// Save copies the queue to a slot that twins share.
func (c *Cell) Save(slot int) {
	for len(*c.saved) <= slot {
		*c.saved = append(*c.saved, nil)
	}
	(*c.saved)[slot] = append((*c.saved)[slot][:0], c.phase.Queue...)
}

// Load takes the queue from a slot.
func (c *Cell) Load(slot int) { c.phase.Queue = append(c.phase.Queue[:0], (*c.saved)[slot]...) }

// Uniform draws from the stream of the traffic.
func (c *Cell) Uniform() float64 { return c.traffic.Uniform() }

// Census counts the packets that wait. It is still without new arrivals.
func (c *Cell) Census() (census rare.Census) {
	for i := range c.phase.Queue {
		p := &c.phase.Queue[i]
		census[p.Round]++
		if p.denied > 0 {
			census[rare.DeniedGauges+p.denied]++
		}
	}
	for k := int(c.config.LastRound) - 1; k >= 1; k-- {
		census[k] += census[k+1]
		census[rare.DeniedGauges+k] += census[rare.DeniedGauges+k+1]
	}
	census[rare.QueueGauge] = len(c.phase.Queue)
	return census
}

// Weigh sets the weight of the next phase, which is a near outage if that many
// packets are in their last round.
func (c *Cell) Weigh(weight float64, arrivals, near int) {
	c.weight = weight
	if c.config.LastRound > 0 {
		arrivals = c.Census()[c.config.LastRound]
	}
	if arrivals >= near {
		c.Tally.NearOutages += weight
	}
}

// Step simulates a phase under a tilted law of fading, or with −1 under nature's,
// and returns the outcome's mean likelihood ratio under the tilted laws.
func (c *Cell) Step(arrivals, law int) float64 {
	odds := 1.0
	if law >= 0 {
		odds = badLuckOdds[law]
	}
	c.luck.compareFromHere(odds)
	c.run(arrivals)
	return c.luck.meanLikelihood()
}
