package model

import "context"

// splitter estimates rare congestion by multilevel splitting of the RESTART
// kind, with a continuum of levels and with the number of arrivals sampled in
// proportion to importance.
//
// The trunk is an ordinary trajectory. Where a trajectory's importance could rise
// from h to H it sprouts, on average, (H − h)/h branches, each with a mark uniform
// between h and H. A branch dies once its importance falls to its mark. So a state
// of importance H is visited H times as often as nature would, with weight 1/H.
//
// Importance also leaps when many packets fail at once. So that this need not be
// waited for, some phases are run a second time by a scout with tilted fading. It
// only sprouts, and it and the natural phase share their sprouts by the balance
// heuristic of multiple importance sampling.
type splitter struct {
	sim        *Simulator
	importance *importance
	branch     *cell
	scout      *cell

	pending   []sprout  // a stack: branches run depth first
	snapshots []packet  // their queues, in the same order
	shares    []float64 // scratch: expected branches for each number of arrivals
	phases    int64     // simulated on branches in this replication

	observe func(c *census, weight float64) // for calibration; may be nil
}

// trajectory is what splitting knows of the trunk or a branch.
type trajectory struct {
	importance float64 // in its latest phase
	mark       float64 // 0 for the trunk, which never dies
	boost      float64 // its weight's factor for branches that were thinned out
	share      float64 // of the sprouts due after its latest phase; scouts make the rest
}

// sprout is a branch that has yet to run.
type sprout struct {
	trajectory
	from, to int // its queue in snapshots
	arrivals int
}

// Thinning bounds memory and time whatever the importance, and adds no bias.
const (
	mostSprouts            = 256 // from one phase
	mostBranchPhases       = 100 // for each phase of the trunk, before branches are wound down
	sproutsWhenWindingDown = 0.25
)

func newSplitter(sim *Simulator, im *importance) *splitter {
	trunk := sim.trunk
	return &splitter{
		sim: sim, importance: im,
		branch: newCell(sim.scenario, trunk.link, trunk.pairing, trunk.users),
		scout:  newCell(sim.scenario, trunk.link, trunk.pairing, trunk.users),
		shares: make([]float64, len(sim.arrivals.Probability)),
	}
}

// replicate returns nothing of use if ctx ends. Branches that sprout in the
// measured phases run to their end, and none sprout earlier: in the steady state
// the two edges cancel.
func (s *splitter) replicate(ctx context.Context, r replication) Sums {
	sim, trunk := s.sim, s.sim.trunk
	// Numbered from the other end, so that these replications are independent of
	// the plain ones on which the choice of estimator may rest.
	r.number = ^r.number
	sim.begin(r)
	sim.advance(ctx, sim.warmUp)

	// One more unmeasured phase gives the trunk its importance.
	backlog, arrivals := takeCensus(trunk.queue, s.importance.lastRound), sim.arrivals.Draw(&trunk.traffic)
	main := trajectory{importance: s.importanceOf(&backlog, s.importance.ofBacklog(&backlog), arrivals), boost: 1, share: 1}
	trunk.phase(arrivals)

	trunk.restart(r, forMeasuring)
	s.branch.restart(r, forBranches)
	s.scout.restart(r, forScouts)
	s.phases, s.pending = 0, s.pending[:0]
	for phase := 0; phase < sim.measured && ctx.Err() == nil; phase++ {
		s.step(trunk, &main)
		s.runBranches(ctx)
	}
	trunk.tally.addWeighted(&s.branch.tally)
	trunk.tally.BranchPhases = s.phases
	return sim.finish()
}

func (s *splitter) runBranches(ctx context.Context) {
	c := s.branch
	for len(s.pending) > 0 {
		b := s.pending[len(s.pending)-1]
		s.pending = s.pending[:len(s.pending)-1]
		c.queue = append(c.queue[:0], s.snapshots[b.from:b.to]...)
		s.serve(c, &b.trajectory, b.arrivals)
		for alive := true; alive; alive = s.survives(&b.trajectory) && s.step(c, &b.trajectory) {
			if s.phases++; s.phases%phasesPerCancelCheck == 0 && ctx.Err() != nil {
				return
			}
		}
	}
}

func (s *splitter) windingDown() bool { return s.phases > mostBranchPhases*int64(s.sim.measured) }

// survives plays Russian roulette with a branch, if there have been too many.
func (s *splitter) survives(t *trajectory) bool {
	if !s.windingDown() {
		return true
	}
	t.boost *= 2
	return s.branch.traffic.Uniform() < 0.5
}

// step lets a trajectory sprout, and then simulates its next phase. It reports
// false if the trajectory dies instead.
func (s *splitter) step(c *cell, t *trajectory) bool {
	backlog := takeCensus(c.queue, s.importance.lastRound)
	floor := s.importance.ofBacklog(&backlog)
	s.sproutFrom(c, t, &backlog, floor)
	arrivals := s.sim.arrivals.Draw(&c.traffic)
	if t.importance = s.importanceOf(&backlog, floor, arrivals); t.importance <= t.mark {
		return false
	}
	s.serve(c, t, arrivals)
	return true
}

func (s *splitter) importanceOf(backlog *census, floor float64, arrivals int) float64 {
	return larger(floor, s.importance.ofGauge(queueGauge, backlog[queueGauge]+arrivals))
}

func (s *splitter) serve(c *cell, t *trajectory, arrivals int) {
	c.weight = t.boost / t.importance
	critical := c.inLastRound()
	if c.lastRound == 0 {
		critical = arrivals
	}
	if critical >= s.importance.reach {
		c.tally.NearOutages += c.weight
	}
	scout := s.scout
	if law := int(scout.traffic.Uniform() / scoutedPhases * float64(len(badLuckOdds))); law < len(badLuckOdds) {
		scout.queue = append(scout.queue[:0], c.queue...)
		scouted := *t
		scouted.share = phaseShare(scout, arrivals, badLuckOdds[law])
		backlog := takeCensus(scout.queue, s.importance.lastRound)
		s.sproutFrom(scout, &scouted, &backlog, s.importance.ofBacklog(&backlog))
		s.phases++
	}
	t.share = phaseShare(c, arrivals, 1)
}

var scoutedPhases = 0.5

// phaseShare simulates a phase, and returns its outcome's natural probability over
// that of its coming from either the trajectory or a scout.
func phaseShare(c *cell, arrivals int, odds float64) float64 {
	c.fading.compareFromHere(odds)
	c.phase(arrivals)
	return 1 / (1 + float64(scoutedPhases*c.fading.meanLikelihood()))
}

// sproutFrom draws the new branches by systematic sampling over every possible
// number of arrivals, so that a burst need not occur by chance to be explored.
func (s *splitter) sproutFrom(c *cell, parent *trajectory, backlog *census, floor float64) {
	if s.observe != nil {
		s.observe(backlog, parent.share*parent.boost/parent.importance)
	}
	law, stream := s.sim.arrivals, &s.branch.traffic
	lowest, total := len(s.shares), 0.0
	for ; lowest > 0; lowest-- {
		gain := s.importanceOf(backlog, floor, law.Least+lowest-1) - parent.importance
		if gain <= 0 {
			break
		}
		s.shares[lowest-1] = float64(law.Probability[lowest-1] * gain * parent.share)
		total += s.shares[lowest-1]
	}
	most := float64(mostSprouts)
	if s.windingDown() {
		most = sproutsWhenWindingDown
	}
	spacing := larger(parent.importance, total/most)
	next := float64(stream.Uniform() * spacing)
	if next >= total {
		return
	}
	from, to := s.snapshot(c.queue)
	for k := lowest; k < len(s.shares); k++ {
		for next -= s.shares[k]; next < 0; next += spacing {
			high := s.importanceOf(backlog, floor, law.Least+k)
			mark := parent.importance + float64(stream.Uniform()*(high-parent.importance))
			child := trajectory{importance: high, mark: mark, boost: parent.boost * (spacing / parent.importance)}
			s.pending = append(s.pending, sprout{child, from, to, law.Least + k})
		}
	}
}

// snapshot stores a queue above those that pending branches still need.
func (s *splitter) snapshot(queue []packet) (from, to int) {
	if len(s.pending) > 0 {
		from = s.pending[len(s.pending)-1].to
	}
	s.snapshots = append(s.snapshots[:from], queue...)
	return from, len(s.snapshots)
}
