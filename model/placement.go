package model

import (
	"github.com/fivenines/fivenines/internal/base/portable"
	"github.com/fivenines/fivenines/model/internal/random"
)

// zones is the number of equal rings into which the distance range is cut.
const zones = 3

// population is where the users are.
type population struct {
	pathloss []float64 // d^α
	zone     []uint8

	// The means of d^α over all placements, in the cell and within each zone.
	meanPathloss float64
	zonePathloss [zones]float64

	scenario Scenario
}

func newPopulation(s Scenario) *population {
	p := &population{pathloss: make([]float64, s.Users), zone: make([]uint8, s.Users), scenario: s}
	if s.Placement == Random {
		p.meanPathloss = p.uniformMean(0, 1)
		for zone := range p.zonePathloss {
			p.zonePathloss[zone] = p.uniformMean(float64(zone)/zones, float64(zone+1)/zones)
		}
		return p
	}
	var members [zones]float64
	for user := range p.pathloss {
		if s.Placement == Explicit {
			p.put(user, s.Distances[user])
		} else {
			p.put(user, p.distanceAt((float64(user)+0.5)/float64(s.Users)))
		}
		members[p.zone[user]]++
		p.zonePathloss[p.zone[user]] += p.pathloss[user]
		p.meanPathloss += p.pathloss[user] / float64(s.Users)
	}
	for zone, n := range members {
		p.zonePathloss[zone] /= max(n, 1)
	}
	return p
}

// redraw places the users anew, if the placement is random.
func (p *population) redraw(stream *random.Stream) {
	if p.scenario.Placement != Random {
		return
	}
	for user := range p.pathloss {
		p.put(user, p.distanceAt(stream.Uniform()))
	}
}

func (p *population) distanceAt(share float64) float64 {
	return p.scenario.MinDistance + float64(share*(p.scenario.MaxDistance-p.scenario.MinDistance))
}

// put counts a user outside the distance range to the nearest zone.
func (p *population) put(user int, distance float64) {
	p.pathloss[user] = portable.Pow(distance, p.scenario.PathlossExponent)
	zone := uint8(0)
	for zone < zones-1 && distance > p.distanceAt(float64(zone+1)/zones) {
		zone++
	}
	p.zone[user] = zone
}

// uniformMean is E[d^α] for d uniform between two shares of the range, in a form
// that does not cancel when they are close.
func (p *population) uniformMean(from, to float64) float64 {
	near, alpha := p.distanceAt(from), p.scenario.PathlossExponent
	mean := portable.Pow(near, alpha)
	if width := (p.distanceAt(to) - near) / near; width > 0 {
		mean *= portable.Expm1(float64((alpha+1)*portable.Log1p(width))) / ((alpha + 1) * width)
	}
	return mean
}
