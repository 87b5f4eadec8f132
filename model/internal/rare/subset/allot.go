package subset

import (
	"math"
	"slices"

	"github.com/fivenines/fivenines/internal/point/survey"
)

const (
	// worthFollowing is the least share of a mean for which a route stays open.
	worthFollowing = 2e-4
	// leastShare is what an open rung is treated as having. With few chains it would make the
	// tail of a replication heavy wherever the pilot has underrated it.
	leastShare = 0.02
	// coincidence is how many times its own probability that share must be. Less is
	// there by chance, and the other routes meet it in passing.
	coincidence = 4
	// correlation is about how many steps of a chain are worth one ordinary episode.
	correlation = 8
	// evenShare is the share that a rung of even effort is treated as having.
	evenShare = 0.3
)

// allot closes each route where the means no longer come its way, and shares a
// replication's episodes among the rungs that are left.
func (f *Findings) allot() {
	p := f.pilot
	for _, rungs := range p.stages {
		f.Stages = append(f.Stages, slices.Clone(rungs))
	}
	for route := range p.Routes {
		for stage := len(p.stages) - 1; stage >= 0 && !p.leadsAnywhere(stage, route); stage-- {
			f.Stages[stage][route] = Rung{Level: closed}
		}
	}
	f.Stages = slices.DeleteFunc(f.Stages, func(rungs []Rung) bool {
		return !slices.ContainsFunc(rungs, func(r Rung) bool { return r.Level != closed })
	})

	// The variance that a rung adds is its share squared times the odds against
	// going on. The power 3/4 in place of 1 allows for the pilot's errors.
	f.Roots = math.Sqrt((1 - survival) / survival / correlation)
	total := f.Roots
	for stage, rungs := range f.Stages {
		claims := slices.Clone(rungs)
		for route := range rungs {
			if rung := &rungs[route]; rung.Effort > 0 {
				share := slices.Max(p.partShares(func(r *record) float64 {
					if claim := claims[route].effortOn(&r.margins[route]); claim > 0 && r.stage > stage {
						return claim / effortOn(claims, r.margins)
					}
					return 0
				}))
				// A margin that jumps has a claim on trouble that only another route leads to.
				share = max(share, slices.Max(p.shares(func(r *record) bool { return r.descent.took(stage, route) })))
				if p.even(stage, route) {
					share = max(share, evenShare)
				}
				share = min(max(share, leastShare), 1)
				rung.Effort = float64(math.Sqrt(share*math.Sqrt(share)) * math.Sqrt(p.oddsAgainst(stage, route)))
				total += rung.Effort
			}
		}
	}
	f.Roots, f.Size = f.Roots/total, correlation*float64(p.slowness())*total*total/survey.SizedVariance
	for _, rungs := range f.Stages {
		for route := range rungs {
			rungs[route].Effort /= total
		}
	}
}

func (p *pilot) even(stage, route int) bool {
	even := p.Routes[route].Even
	return even > 0 && p.masses[stage][route] > even
}

func (p *pilot) leadsAnywhere(stage, route int) bool {
	level, mass := p.stages[stage][route].Level, p.masses[stage][route]
	share := slices.Max(p.shares(func(r *record) bool { return r.stage > stage && r.margins[route].Value >= level }))
	return p.even(stage, route) || mass > 0 && share >= max(worthFollowing, min(coincidence*mass, 0.9))
}

// oddsAgainst is that of a route's going on from a stage to the next.
func (p *pilot) oddsAgainst(stage, route int) float64 {
	going := survival
	if stage+1 < len(p.masses) && p.masses[stage+1][route] > 0 {
		going = min(p.masses[stage+1][route]/p.masses[stage][route], survival)
	}
	return (1 - going) / going
}
