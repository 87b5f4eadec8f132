package rare

import "cmp"

// rivals are packets that may go ahead of another in the queue: those of some classes, which arrive
// with it, or later, in its present round.
type rivals struct {
	classes []int // nil in a cell of one
	later   bool
}

// rivalsOf lists them, since only the policy knows which do. The commonest class of a set sets its pace, and
// leads nowhere if it goes behind. So each class that is commoner than the group's own heads a set.
func (s *Setup) rivalsOf(g group) (all []rivals) {
	if len(s.Links) == 1 {
		return []rivals{{}}
	}
	own := g.Class - 1
	for head, most := range s.RandomLoads {
		if head != own && most <= s.RandomLoads[own] {
			continue
		}
		var classes []int
		for class, load := range s.RandomLoads {
			if load <= most {
				classes = append(classes, class)
			}
		}
		if all = append(all, rivals{classes, false}); g.lastRound > 0 && len(classes) > 1 {
			all = append(all, rivals{classes, true})
		}
	}
	return all
}

// nearness is how near one more came, for a packet in that round. If they can have no more, any packet will do.
func (r rivals) nearness(s *scene, round uint8) float64 {
	lean, nearest := &s.leans[s.phase], 0.0
	if !r.later {
		lean = &s.leans[max(s.phase-int(round), 0)]
	}
	for _, class := range r.classes {
		nearest = max(nearest, lean.MoreOfClass[class])
	}
	return closeness(cmp.Or(nearest, lean.MoreArrivals))
}
