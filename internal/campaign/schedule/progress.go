package schedule

import (
	"github.com/fivenines/fivenines/model"
	"github.com/fivenines/fivenines/sweep"
)

// Progress is where a campaign stands. A search counts as one point.
type Progress struct {
	Points, Ended int
	Shards        int     // counted
	Seconds       float64 // nominal CPU time of the counted shards
	SecondsLeft   float64 // and of those that now look needed
	Open          []OpenPoint
	Best          []Best
}

// Best is the answer so far of a search that is open.
type Best struct {
	Sweep *sweep.Sweep
	Text  string
}

// OpenPoint is a point or probe that needs more shards.
type OpenPoint struct {
	Sweep    *sweep.Sweep
	Scenario model.Scenario
	Shards   int
}

// Progress returns where the campaign stands, with the first few open points.
func (s *Scheduler) Progress(mostListed int) Progress {
	p := Progress{Points: len(s.groups), Ended: len(s.groups) - s.open}
	for _, g := range s.groups {
		var seconds, left float64
		for _, j := range g.jobs {
			p.Shards += j.shards
			seconds += j.seconds
		}
		for _, j := range g.open {
			if j.forecast < 0 {
				j.forecast = costOf(s.spec(j, j.index), j.horizon).Seconds
			}
			left += j.forecast
			if len(p.Open) < mostListed {
				p.Open = append(p.Open, OpenPoint{g.sweep, j.point.Scenario, j.shards})
			}
		}
		if g.search != nil && !g.failed && len(g.open) > 0 {
			if best := g.search.Best(); best != "" && len(p.Best) < mostListed {
				p.Best = append(p.Best, Best{g.sweep, best})
			}
			left += float64(g.search.LikelyProbes()) * (seconds + left) / float64(len(g.jobs))
		}
		p.Seconds += seconds
		p.SecondsLeft += left
	}
	return p
}
