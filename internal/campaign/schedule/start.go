package schedule

import (
	"context"
	"iter"
	"runtime"

	"golang.org/x/sync/errgroup"

	"github.com/fivenines/fivenines/internal/campaign/search"
	"github.com/fivenines/fivenines/sweep"
)

// addSweep starts a sweep's points, and counts what is stored of them.
func (s *Scheduler) addSweep(ctx context.Context, sw *sweep.Sweep) {
	first, compared := len(s.groups), comparedPoints(sw)
	for i, t := range s.newTrackers(ctx, sw, compared) {
		g := &group{order: len(s.groups), sweep: sw, origin: &sw.Points[i], compared: compared[i]}
		s.groups = append(s.groups, g)
		s.open++
		if sw.Find == nil {
			s.startJob(g, g.origin, t)
		} else {
			g.search = search.New(*sw.Find)
			s.followSearch(g)
		}
		s.advance(g)
	}
	for i, g := range s.groups[first:] {
		if ctx.Err() == nil && g.compared && sw.Compare.Baselines[i] >= 0 {
			g.baseline = s.groups[first+sw.Compare.Baselines[i]]
		}
	}
}

// newTrackers yields one for each point, or nil for a search. It makes several at
// once, since each measures its warm-up.
func (s *Scheduler) newTrackers(ctx context.Context, sw *sweep.Sweep, compared []bool) iter.Seq2[int, tracker] {
	const batch = 64
	return func(yield func(int, tracker) bool) {
		for first := 0; first < len(sw.Points) && ctx.Err() == nil; first += batch {
			trackers := make([]tracker, min(batch, len(sw.Points)-first))
			var making errgroup.Group
			making.SetLimit(runtime.GOMAXPROCS(0))
			for i := range trackers {
				making.Go(func() error {
					if sw.Find == nil && ctx.Err() == nil {
						trackers[i] = s.newTracker(sw.Points[first+i].Scenario, ruleOf(sw, compared[first+i]))
					}
					return ctx.Err()
				})
			}
			if making.Wait() != nil {
				return
			}
			for i, t := range trackers {
				if !yield(first+i, t) {
					return
				}
			}
		}
	}
}
