package rare

import (
	"cmp"
	"math"
	"slices"

	"github.com/fivenines/fivenines/internal/point/metric"
)

// isEmpty reports whether no episode has a user in a group.
func (s *Subset) isEmpty(g metric.Group) bool {
	for user, zone := range s.Users.Zone {
		if s.Layout || g.Holds(int(zone), int(s.Users.Class[user])) {
			return false
		}
	}
	return true
}

// groups are those that the scores are about, class by class, so that each class is looked for
// in its own right.
func (s *Subset) groups() (groups []group) {
	for zone := metric.Anywhere; zone <= metric.Far; zone++ {
		for class, link := range s.Links {
			g := metric.Group{Zone: zone}
			if len(s.Links) > 1 {
				g.Class = class + 1
			}
			if !s.isEmpty(g) && (s.wants(g) || zone == metric.Anywhere && !slices.ContainsFunc(s.scores, func(sc score) bool { return !s.isEmpty(sc.Group) })) {
				groups = append(groups, group{g, link.LastRound})
			}
		}
	}
	return groups
}

// wants reports whether some score is about a group, and has one of those causes if any are given.
func (s *Subset) wants(g metric.Group, causes ...metric.Cause) bool {
	return slices.ContainsFunc(s.scores, func(sc score) bool {
		return sc.Zone == g.Zone && (sc.Class == 0 || sc.Class == g.Class) && (causes == nil || sc.Has(causes...))
	})
}

// newWatches has each goal once for each of the cell's own margins, which goes on from there.
func (s *Subset) newWatches() []watch {
	var own, crowds, arrivals []watch
	if s.Congests && s.LastRound() > 0 && slices.ContainsFunc(s.scores, func(sc score) bool { return sc.Has(metric.Dropped, metric.Outage) }) {
		own = append(own, backlog())
	}
	if s.Congests {
		own = append(own, queue())
	}
	for _, g := range s.groups() {
		own = slices.Concat(g.claim(s.runWatches(g)), own, g.claim(s.watchesOf(g)))
		if g.Zone != metric.Anywhere && s.Layout {
			crowds = append(crowds, crowd(g.Group))
		}
		arrivals = append(arrivals, s.arrivalWatches(g)...)
	}
	if slices.ContainsFunc(s.Aims, func(m metric.Metric) bool { return m.Kind == metric.PowerTable }) {
		for i := range own {
			own[i].Even = evenDepth
		}
	}
	goals := append(s.byClass(s.goals(s.scene.powers, s.LastRound())), s.outliers()...)
	tails := s.byClass(slices.Concat(s.tails(s.Setup), s.coincidences(s.LastRound()), s.repeats(s.LastRound()), crowds))
	// The cell's own margins jump at what a goal or a tail leads to, and would not find the way there.
	const ofTails, ofGoals = 1, 2
	for i := range tails {
		tails[i].Rank = ofTails
	}
	var joined []watch
	for _, goal := range goals {
		add := func(then int) {
			goal.then, goal.Rank = then, ofGoals
			joined, goal.observe, goal.Follows = append(joined, goal), nil, true
		}
		for i := range own {
			if goal.class == 0 || own[i].class == 0 || goal.class == own[i].class {
				add(i)
			}
		}
		for i := 0; i < len(arrivals) && goal.ofAlarm; i++ { // which may bring most of a rare class's packets
			goal.Even = arrivals[i].Even
			add(len(own) + i)
		}
	}
	for i := range joined {
		joined[i].then += len(joined) + len(tails)
	}
	return slices.Concat(joined, tails, own, arrivals)
}

func (g group) claim(watches []watch) []watch {
	for i := range watches {
		watches[i].class = g.Class
	}
	return watches
}

func (s *Subset) watchesOf(g group) (own []watch) {
	if s.wants(g.Group, metric.Spent, metric.Strong) {
		own = append(own, power(g))
	}
	if drops := s.wants(g.Group, metric.Dropped, metric.Outage); s.Congests && (drops || g.lastRound > 0) {
		for _, r := range s.rivalsOf(g) {
			if own = append(own, rank(g, s.Capacity, r)); !drops {
				own[len(own)-1].Goal = math.NaN()
			}
		}
	}
	if s.GrantFree && s.Antennas > 1 && s.hasStrongCopies() {
		own = append(own, collision(g, &s.Config.Config, s.Blocks).withFate())
	}
	if s.GrantFree {
		own = append(own, shortfall(g, &s.Config.Config).withFate())
	} else if s.Counts || s.risksMislead(g) {
		own = append(own, progress(g, false).withFate())
	}
	if !s.GrantFree && s.Sought == nil && !s.risksMislead(g) {
		own = append(own, progress(g, true).withFate())
	}
	if s.Lingers && g.lastRound > 0 && (s.sharesBlocks() || s.hasWhims()) {
		own = append(own, firstFade(g))
	}
	if s.passesOver(g) {
		own = append(own, failures(g).withFate())
	}
	return own
}

func (s *Subset) sharesBlocks() bool { return s.GrantFree || s.Capacity > s.Blocks }

func (s *Subset) passesOver(g group) bool { return s.Passes && g.lastRound > 0 }

// runWatches follow the runs of losses that an aim is about, and those that the policy may turn on.
func (s *Subset) runWatches(g group) (watches []watch) {
	var wanted []run
	usual := byRisk
	if s.Counts || s.risksMislead(g) {
		usual = byChannel
	}
	for _, sc := range s.scores {
		if sc.Has(metric.InRow) && sc.Zone == g.Zone && (sc.Class == 0 || sc.Class == g.Class) {
			wanted = append(wanted, run{group: g, before: s.Links[max(g.Class-1, 0)].Survival, whole: sc.Top[0].Index == 0, way: usual})
		}
	}
	aimed := len(wanted)
	for before := s.Runs; before > 0; before-- {
		wanted = append(wanted, run{group: g, before: before})
	}
	for i, r := range wanted {
		if slices.Index(wanted, r) < i {
			continue
		}
		s.scene.fates = cmp.Or(s.scene.fates, newFates(s))
		if watches = append(watches, r.watch()); i >= aimed {
			watches[len(watches)-1].Goal = math.NaN()
		}
		if s.Congests {
			watches = append(watches, r.detour(byQueue))
		}
		if s.passesOver(g) {
			watches = append(watches, r.detour(byFailures))
		}
	}
	return watches
}
