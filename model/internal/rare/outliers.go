package rare

import (
	"cmp"
	"math"
	"slices"

	"github.com/fivenines/fivenines/model/internal/rare/subset"
)

// This file is about a cell of many users with places of their own, one of whom may lose or spend more than all the others.
// Nothing in an ordinary packet says that there is such a user, so the search goes to those at either end.

// line returns a class's first user, and its users in the order in which a search draws them. That is by
// their path loss, so that a small move leads to a similar one, unless they come by the clock.
func (s *Subset) line(class int) (first int, users []uint16) {
	for user, own := range s.Users.Class {
		if int(own) == class {
			users = append(users, uint16(user))
		}
	}
	if first = int(users[0]); s.RandomLoads[class] > 0 {
		slices.SortStableFunc(users, func(a, b uint16) int { return cmp.Compare(s.Pathlosses[a], s.Pathlosses[b]) })
	}
	return first, users
}

func (s *Subset) lineUp() {
	for _, class := range s.Outlying {
		s.cell.Sampler.LineUp(s.line(class))
	}
}

// outliers has a goal for the farthest users of each class that is wanted. The nearest get one where
// a policy may turn its back on them, or let them drown others.
func (s *Subset) outliers() (goals []watch) {
	for _, class := range s.Outlying {
		g := group{lastRound: s.Links[class].LastRound}
		if len(s.Links) > 1 {
			g.Class = class + 1
		}
		first, line := s.line(class)
		pathlosses := s.Pathlosses[first:][:len(line)]
		add := func(pathloss float64, class int) {
			if steps := s.stepsTo(pathloss, line); steps != nil {
				goals = append(goals, outlier(g, steps))
				goals[len(goals)-1].class = class
			}
		}
		wanted := s.wantsClass(class)
		if wanted {
			add(slices.Max(pathlosses), g.Class)
		}
		if s.GivesPowers && s.sharesBlocks() {
			add(slices.Min(pathlosses), 0)
		} else if s.GivesPowers && wanted {
			add(slices.Min(pathlosses), g.Class)
		}
	}
	return goals
}

// stepsTo says for each user of a line how many places it is from one with that path loss. It is nil if those are no minority.
func (s *Subset) stepsTo(pathloss float64, line []uint16) []float64 {
	steps, members := slices.Repeat([]float64{math.Inf(1)}, len(s.Pathlosses)), 0
	since := math.Inf(1)
	for _, user := range line {
		if since++; s.Pathlosses[user] == pathloss {
			since, members = 0, members+1
		}
		steps[user] = since
	}
	for _, user := range slices.Backward(line) {
		since = min(since+1, steps[user])
		steps[user] = since
	}
	if 2*members >= len(line) {
		return nil
	}
	return steps
}

// outlier reaches 0 with a packet of a user who is no steps away.
func outlier(g group, steps []float64) watch {
	w := towards(0, passing, func(s *scene, m *subset.Margin) {
		for i := range s.Events {
			if e := &s.Events[i]; s.matters(e.Owner) {
				s.raise(m, -steps[e.User], e.Owner)
			}
		}
		s.await(m, g)
	})
	w.Optional = true
	return w
}
