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
	if !c.KeepsGains && !slices.ContainsFunc(events, isOpen) {
		return
	}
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
	if c.Detail == Full && c.SICResidual < 1 && len(events) > 1 {
		c.findNearness(queue, events, size)
	}
	for open := true; open; {
		c.findSINRs(events, size)
		decoded, failing := false, false
		for _, e := range events {
			if e.Outcome != packet.Failed {
				continue
			}
			if needed := c.Needs(&queue[e.Place]); e.SINR < needed {
				failing = true
			} else if e.Outcome, decoded = packet.Decoded, true; e.Nearness == 0 {
				e.Nearness = needed / e.SINR
			}
		}
		open = failing && decoded && c.SICResidual < 1
	}
	for _, e := range events {
		if count(e); e.Outcome == packet.Failed {
			e.Nearness = c.Needs(&queue[e.Place]) / e.SINR
		}
	}
}

func isOpen(e *packet.Event) bool { return e.Outcome == packet.Failed }

// findNearness gives each attempt the weakest link of its best order of cancellation: the least
// share of their SINRs with which all on the block would still get it decoded.
func (c *Crowd) findNearness(queue []packet.Packet, events []*packet.Event, size int) {
	ratio := func(e *packet.Event) float64 { return c.Needs(&queue[e.Place]) / e.SINR }
	for link := 0.0; ; {
		c.findSINRs(events, size)
		easiest := math.Inf(1)
		for _, e := range events {
			if e.Outcome == packet.Failed {
				easiest = min(easiest, ratio(e))
			}
		}
		if link = max(link, easiest); !(link <= 1) {
			break
		}
		for _, e := range events {
			if e.Outcome == packet.Failed && ratio(e) <= link {
				e.Outcome, e.Nearness = packet.Decoded, link
			}
		}
	}
	for _, e := range events {
		if e.Outcome == packet.Decoded {
			e.Outcome = packet.Failed
		}
	}
}

func (c *Crowd) findSINRs(events []*packet.Event, size int) {
	if size == 1 {
		c.scalarSINRs(events)
	} else if slices.ContainsFunc(events, isOpen) {
		c.vectorSINRs(events, size)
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
