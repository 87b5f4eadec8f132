package rare

import (
	"math"
	"math/bits"
	"slices"

	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/model/internal/rare/subset"
	"github.com/fivenines/fivenines/model/internal/sample"
)

// A margin that takes any packet ends up with those of one class, mostly the commonest. So each class gets its own.

// classes has a bit for each, from the first on.
type classes uint8

const allClasses classes = 1<<sample.MostClasses - 1

func (w watch) of(among classes) watch {
	w.among = among
	return w
}

func (s *Setup) coded() (among classes) {
	for class, link := range s.Links {
		among |= classes(oneIf(link.Curve != nil)) << class
	}
	return among
}

func (s *Setup) sending() (among classes) {
	for class, load := range s.MeanLoads {
		among |= classes(oneIf(load > 0)) << class
	}
	return among
}

func (s *Subset) wantsClass(class int) bool {
	return slices.ContainsFunc(s.scores, func(sc score) bool { return sc.Class == 0 || sc.Class == class+1 })
}

// byClass has a watch of single packets once for each class that is wanted. Where one class can get in the way of
// another, the whole cell's stays too: for the classes that are left, or as a goal that any class's margins go on from.
func (s *Subset) byClass(watches []watch) (all []watch) {
	for _, w := range watches {
		among, forOthers := w.among&s.sending(), !math.IsNaN(w.Goal)
		if bits.OnesCount8(uint8(among)) < 2 {
			all = append(all, w)
			continue
		}
		for class, link := range s.Links {
			switch {
			case among>>class&1 == 0:
			case s.wantsClass(class):
				all = append(all, w.focusedOn(group{metric.Group{Class: class + 1}, link.LastRound}))
			default:
				forOthers = true
			}
		}
		if forOthers && (s.Congests || s.sharesBlocks()) {
			all = append(all, w)
		}
	}
	return all
}

func (w watch) focusedOn(g group) watch {
	observe := w.observe
	w.class = g.Class
	w.observe = func(s *scene, m *subset.Margin) {
		s.focus = g
		observe(s, m)
		s.focus = group{}
	}
	return w
}

func (s *scene) inFocus(who sample.Owner) bool {
	return s.focus.Class == 0 || s.within(who.User, s.focus.Group)
}
