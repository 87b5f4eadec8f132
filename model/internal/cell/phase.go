package cell

import (
	"github.com/fivenines/fivenines/model/internal/fading"
	"github.com/fivenines/fivenines/model/internal/layout"
	"github.com/fivenines/fivenines/model/internal/packet"
	"github.com/fivenines/fivenines/model/internal/sample"
)

// Phase is what a policy sees.
type Phase struct {
	Queue   []packet.Packet // the older packets first
	Users   *layout.Users
	Sampler *sample.Sampler
	Memory  *Memory // nil unless the cell remembers, or follows runs
	Ranked  bool    // the decision's Priorities are wanted

	fading fading.Law
}

// Separation returns 1 − ρ, by how much the channels of the packets at two places
// point apart. That is known only where their gains are.
func (p *Phase) Separation(a, b int) float64 { return p.fading.Separation(p.Queue, a, b) }
