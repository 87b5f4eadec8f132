package model

// sprout is a branch that has yet to run.
type sprout struct {
	trajectory
	from, to int // its queue in snapshots
	arrivals int
}

// sproutFrom draws the new branches by systematic sampling over every possible
// number of arrivals, so that a burst need not occur by chance to be explored.
func (s *splitter) sproutFrom(c *cell, parent *trajectory, backlog *census, floor float64) {
	if s.tails != nil {
		s.tails.observe(backlog, parent.share*parent.boost/parent.importance)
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
	spacing := larger(parent.importance, total/mostSprouts)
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
