package rare

import "context"

// Splitter estimates rare congestion by multilevel splitting of the RESTART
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
type Splitter struct {
	system     *System
	importance *Importance

	pending []sprout  // a stack: branches run depth first
	shares  []float64 // scratch: expected branches for each number of arrivals
	phases  int64     // simulated on branches in this replication

	tails *tails // observes a pilot run; otherwise nil
}

// trajectory is what splitting knows of the trunk or a branch.
type trajectory struct {
	importance float64 // in its latest phase
	mark       float64 // 0 for the trunk, which never dies
	boost      float64 // its weight's factor for branches that were thinned out
	share      float64 // of the sprouts due after its latest phase; scouts make the rest
}

// Thinning bounds memory and time whatever the importance, and adds no bias.
const (
	mostSprouts = 256 // from one phase
	// Each time a replication has used this many branch phases for each of its
	// own, half its branches are given up and the rest count double.
	branchPhasesPerHalving = 50
)

// NewSplitter prepares to split a system's replications.
func NewSplitter(sys *System, im *Importance) *Splitter {
	return &Splitter{system: sys, importance: im, shares: make([]float64, len(sys.Arrivals.Probability))}
}

// Replicate runs a replication, and returns the phases simulated on branches.
// Branches that sprout in the measured phases run to their end, and none sprout
// earlier: in the steady state the two edges cancel.
func (s *Splitter) Replicate(ctx context.Context, seed, number uint64) int64 {
	trunk := s.system.Trunk
	// Numbered from the other end, so that these replications are independent of
	// the plain ones on which the choice of estimator may rest.
	s.system.WarmUp(ctx, seed, ^number)

	// One more unmeasured phase gives the trunk its importance.
	backlog, arrivals := trunk.Census(), trunk.Arrivals()
	main := trajectory{importance: s.importanceOf(&backlog, s.importance.ofBacklog(&backlog), arrivals), boost: 1}
	main.share = phaseShare(trunk, arrivals, natural)

	s.system.Measure(seed, ^number)
	s.phases, s.pending = 0, s.pending[:0]
	for phase := 0; phase < s.system.Measured && ctx.Err() == nil; phase++ {
		s.step(trunk, &main)
		s.runBranches(ctx)
	}
	return s.phases
}

func (s *Splitter) runBranches(ctx context.Context) {
	c := s.system.Branch
	for len(s.pending) > 0 {
		b := s.pending[len(s.pending)-1]
		s.pending = s.pending[:len(s.pending)-1]
		if !s.survives(&b.trajectory) {
			continue
		}
		c.Load(b.slot)
		s.serve(c, &b.trajectory, b.arrivals)
		for alive := true; alive; alive = s.survives(&b.trajectory) && s.step(c, &b.trajectory) {
			if s.phases++; ctx.Err() != nil {
				return
			}
		}
	}
}

// leastBoost is what a branch must count for, after the halvings so far.
func (s *Splitter) leastBoost() float64 {
	return float64(uint64(1) << min(s.phases/(branchPhasesPerHalving*int64(s.system.Measured)), 63))
}

// survives plays Russian roulette with a branch that counts for too little.
func (s *Splitter) survives(t *trajectory) bool {
	least := s.leastBoost()
	if t.boost >= least {
		return true
	}
	chance := t.boost / least
	t.boost = least
	return s.system.Branch.Uniform() < chance
}

// step lets a trajectory sprout, and then simulates its next phase. It reports
// false if the trajectory dies instead.
func (s *Splitter) step(c Path, t *trajectory) bool {
	backlog := c.Census()
	floor := s.importance.ofBacklog(&backlog)
	s.sproutFrom(c, t, &backlog, floor)
	arrivals := c.Arrivals()
	if t.importance = s.importanceOf(&backlog, floor, arrivals); t.importance <= t.mark {
		return false
	}
	s.serve(c, t, arrivals)
	return true
}

func (s *Splitter) importanceOf(backlog *Census, floor float64, arrivals int) float64 {
	return larger(floor, s.importance.ofGauge(QueueGauge, backlog[QueueGauge]+arrivals))
}

func (s *Splitter) serve(c Path, t *trajectory, arrivals int) {
	c.Weigh(t.boost/t.importance, arrivals, s.importance.reach)
	s.maybeScout(c, *t, arrivals)
	t.share = phaseShare(c, arrivals, natural)
}
