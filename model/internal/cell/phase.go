package cell

import (
	"math"

	"github.com/fivenines/fivenines/internal/base/portable"
	"github.com/fivenines/fivenines/model/internal/random"
)

// Phase is what a policy sees.
type Phase struct {
	Queue  []Packet // the older packets first
	Users  *Users
	Random *random.Stream // the policy's own

	antennas int
	draws    *random.Stream
	// Under ShortBlocks, the unit vector of each packet's channel, as pairs of real
	// and imaginary parts. It is drawn when it is first needed.
	directions []float64
}

// Separation returns 1 − ρ, by how much the channels of the packets at two places
// point apart. Only under ShortBlocks is that known. It is 0 with one antenna.
func (p *Phase) Separation(a, b int) float64 {
	if p.antennas == 1 {
		return 0
	}
	if len(p.directions) == 0 {
		p.drawDirections()
	}
	size := 2 * p.antennas
	x, y := p.directions[a*size:][:size], p.directions[b*size:][:size]
	var re, im float64
	for k := 0; k+1 < len(x); k += 2 {
		re += float64(x[k]*y[k]) + float64(x[k+1]*y[k+1])
		im += float64(x[k]*y[k+1]) - float64(x[k+1]*y[k])
	}
	return larger(1-(float64(re*re)+float64(im*im)), 0)
}

func (p *Phase) drawDirections() {
	for range p.Queue {
		from, total := len(p.directions), 0.0
		for range p.antennas {
			x, y, square := p.draws.Disc()
			gain := -portable.Log(square)
			scale := math.Sqrt(gain / square)
			p.directions, total = append(p.directions, x*scale, y*scale), total+gain
		}
		scale := 1 / math.Sqrt(total)
		for k := from; k < len(p.directions); k++ {
			p.directions[k] *= scale
		}
	}
}
