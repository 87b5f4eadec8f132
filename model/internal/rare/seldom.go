package rare

import (
	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/model/internal/rare/subset"
)

// This file is about the classes of which ordinary episodes have too few packets.

func (s *Setup) isSeldom(class int) bool {
	const seldom = 0.01 // packets in an episode
	return s.MeanLoads[class] > 0 && float64(s.MeanLoads[class]*float64(s.Measured)) <= seldom
}

// seldomPeriodic lists those whose packets come by the clock, so that no draw of a phase says how near one was.
func (s *Setup) seldomPeriodic() (classes []int) {
	for class, load := range s.RandomLoads {
		if load == 0 && s.isSeldom(class) {
			classes = append(classes, class)
		}
	}
	return classes
}

// arrivalWatches measure what a share is taken of. The other routes do not, since they follow
// a packet that arrived some rounds before the measured phases.
func (s *Subset) arrivalWatches(g group) []watch {
	class := max(g.Class-1, 0)
	if g.lastRound == 0 || !s.isSeldom(class) || s.Sought != nil {
		return nil
	}
	w := arrival(g.Group)
	w.Even = s.MeanLoads[class] / 8
	return []watch{w}
}

// arrival is how near a measured phase came to a new packet of a group.
func arrival(g metric.Group) watch {
	return towards(0, steered, func(s *scene, m *subset.Margin) {
		if s.phase < s.first {
			return
		}
		for i := range s.Events {
			if e := &s.Events[i]; e.Round == 0 && s.within(e.User, g) {
				s.raise(m, 0, e.Owner)
			}
		}
		s.await(m, group{Group: g})
	})
}
