package decode

import (
	"math"
	"slices"

	"github.com/fivenines/fivenines/model/internal/fading"
	"github.com/fivenines/fivenines/model/internal/packet"
)

// Crowd decodes any number of packets on one block, with an MMSE filter and successive
// cancellation. Its failures are counted.
type Crowd struct {
	*Receiver
	received []float64 // each packet's channel times the root of its SNR, or with one antenna its SNR
	filter   whitener
	vector   []float64
}

// NewCrowd returns the decoder of grant-free access.
func NewCrowd(r *Receiver) *Crowd {
	return &Crowd{Receiver: r, filter: newWhitener(r.Antennas), vector: make([]float64, 2*r.Antennas)}
}

// Decode settles the attempts on one block, which come as Failed or as Redundant. It decodes
// whatever reaches its threshold, until nothing more does.
func (c *Crowd) Decode(queue []packet.Packet, events []*packet.Event) {
	size := 2 * c.Antennas
	if size == 2 || len(events) == 1 {
		size = 1
	}
	c.received = slices.Grow(c.received[:0], size*len(events))[:size*len(events)]
	for i, e := range events {
		p, h := &queue[e.Place], c.received[i*size:][:size]
		if size == 1 {
			p.Gain = c.Fading.Gain(e.Owner)
			h[0] = float64(e.SNR * p.Gain)
			continue
		}
		c.Fading.Vector(e.Owner, h)
		p.Gain = fading.Norm(h)
		for k, amplitude := 0, math.Sqrt(e.SNR); k < size; k++ {
			h[k] *= amplitude
		}
	}
	// hardest is how near the weakest link of the cancellation so far came to breaking.
	for hardest, open := 0.0, true; open; {
		if size == 1 {
			c.scalarSINRs(events)
		} else {
			c.vectorSINRs(events, size)
		}
		easiest, failing := math.Inf(1), false
		for _, e := range events {
			if e.Outcome != packet.Failed {
				continue
			}
			if needed := c.needs(&queue[e.Place]); e.SINR < needed {
				failing = true
			} else {
				e.Outcome, e.Nearness = packet.Decoded, needed/e.SINR
				easiest, e.Nearness = min(easiest, e.Nearness), max(e.Nearness, hardest)
			}
		}
		open, hardest = failing && easiest <= 1 && c.SICResidual < 1, max(hardest, easiest)
	}
	for _, e := range events {
		count(e)
	}
}

// weight is the share of a packet's interference that is left.
func (c *Crowd) weight(e *packet.Event) float64 {
	if e.Outcome == packet.Failed {
		return 1
	}
	return c.SICResidual
}

// scalarSINRs adds the others up from both sides, since a subtraction could lose the weak ones.
func (c *Crowd) scalarSINRs(events []*packet.Event) {
	before, after := 1.0, 0.0
	for i, e := range events {
		if e.Outcome == packet.Failed {
			e.SINR = before
		}
		before += float64(c.weight(e) * c.received[i])
	}
	for i, e := range slices.Backward(events) {
		if e.Outcome == packet.Failed {
			e.SINR = c.received[i] / (e.SINR + after)
		}
		after += float64(c.weight(e) * c.received[i])
	}
}

// vectorSINRs uses that with q = hᴴR⁻¹h, where R has the packet itself in it, its SINR is q/(1 − q).
func (c *Crowd) vectorSINRs(events []*packet.Event, size int) {
	c.filter.reset()
	for i, e := range events {
		if amplitude := math.Sqrt(c.weight(e)); amplitude > 0 {
			for k, x := range c.received[i*size:][:size] {
				c.vector[k] = float64(amplitude * x)
			}
			c.filter.add(c.vector)
		}
	}
	for i, e := range events {
		if e.Outcome == packet.Failed {
			copy(c.vector, c.received[i*size:])
			q := c.filter.whitenedNorm(c.vector)
			e.SINR = q / max(1-q, 1e-16)
		}
	}
}
