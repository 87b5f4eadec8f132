package cell

import (
	"github.com/fivenines/fivenines/internal/base/portable"
	"github.com/fivenines/fivenines/model/internal/random"
)

// Zones is the number of equal rings into which the distance range is cut.
const Zones = 3

// Users is where the users are.
type Users struct {
	Pathloss []float64 // d^α
	Zone     []uint8

	// The means of d^α over all placements, in the cell and within each zone.
	MeanPathloss float64
	ZonePathloss [Zones]float64

	layout Layout
}

// Layout says how users are placed.
type Layout struct {
	Users                                      int
	MinDistance, MaxDistance, PathlossExponent float64
	Random                                     bool
	Distances                                  []float64 // if they are listed
}

// NewUsers places the users, unless that is left to Redraw.
func NewUsers(s Layout) *Users {
	p := &Users{Pathloss: make([]float64, s.Users), Zone: make([]uint8, s.Users), layout: s}
	if s.Random {
		p.MeanPathloss = p.uniformMean(0, 1)
		for zone := range p.ZonePathloss {
			p.ZonePathloss[zone] = p.uniformMean(float64(zone)/Zones, float64(zone+1)/Zones)
		}
		return p
	}
	var members [Zones]float64
	for user := range p.Pathloss {
		if s.Distances != nil {
			p.put(user, s.Distances[user])
		} else {
			p.put(user, p.distanceAt((float64(user)+0.5)/float64(s.Users)))
		}
		members[p.Zone[user]]++
		p.ZonePathloss[p.Zone[user]] += p.Pathloss[user]
		p.MeanPathloss += p.Pathloss[user] / float64(s.Users)
	}
	for zone, n := range members {
		p.ZonePathloss[zone] /= max(n, 1)
	}
	return p
}

// Redraw places the users anew, if the placement is random.
func (p *Users) Redraw(stream *random.Stream) {
	if !p.layout.Random {
		return
	}
	for user := range p.Pathloss {
		p.put(user, p.distanceAt(stream.Uniform()))
	}
}

func (p *Users) distanceAt(share float64) float64 {
	return p.layout.MinDistance + float64(share*(p.layout.MaxDistance-p.layout.MinDistance))
}

// put counts a user outside the distance range to the nearest zone.
func (p *Users) put(user int, distance float64) {
	p.Pathloss[user] = portable.Pow(distance, p.layout.PathlossExponent)
	zone := uint8(0)
	for zone < Zones-1 && distance > p.distanceAt(float64(zone+1)/Zones) {
		zone++
	}
	p.Zone[user] = zone
}

// uniformMean is E[d^α] for d uniform between two shares of the range, in a form
// that does not cancel when they are close.
func (p *Users) uniformMean(from, to float64) float64 {
	near, alpha := p.distanceAt(from), p.layout.PathlossExponent
	mean := portable.Pow(near, alpha)
	if width := (p.distanceAt(to) - near) / near; width > 0 {
		mean *= portable.Expm1(float64((alpha+1)*portable.Log1p(width))) / ((alpha + 1) * width)
	}
	return mean
}
