package schedule

import (
	"context"

	"github.com/fivenines/fivenines/internal/campaign/search"
	"github.com/fivenines/fivenines/sweep"
)

// addSweep starts a sweep's points, and counts what is stored of them.
func (s *Scheduler) addSweep(ctx context.Context, sw *sweep.Sweep) {
	first, compared := len(s.groups), comparedPoints(sw)
	for i := 0; i < len(sw.Points) && ctx.Err() == nil; i++ {
		g := &group{order: len(s.groups), sweep: sw, origin: &sw.Points[i], compared: compared[i], search: search.From(sw, sw.Points[i])}
		s.groups = append(s.groups, g)
		if s.open++; g.search == nil {
			s.startJob(g, g.origin, ruleOf(sw, g.compared))
		} else {
			if s.followSearch(g); len(g.open) == 0 && !g.failed { // it has no valid candidate
				s.open--
			}
		}
		s.advance(g)
	}
	for i, g := range s.groups[first:] {
		if ctx.Err() == nil && g.compared && sw.Compare.Baselines[i] >= 0 {
			g.baseline = s.groups[first+sw.Compare.Baselines[i]]
		}
	}
}
