package rare

// sprout is a branch that has yet to run.
type sprout struct {
	trajectory
	slot     int // of its saved state
	arrivals int
}

// sproutFrom draws the new branches by systematic sampling over every possible
// number of arrivals, so that a burst need not occur by chance to be explored.
func (s *Splitter) sproutFrom(c Path, parent *trajectory, backlog *Census, floor float64) {
	if s.tails != nil {
		s.tails.observe(backlog, parent.share*parent.boost/parent.importance)
	}
	law, stream := s.system.Arrivals, s.system.Branch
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
	slot := s.freeSlot()
	c.Save(slot)
	for k := lowest; k < len(s.shares); k++ {
		for next -= s.shares[k]; next < 0; next += spacing {
			high := s.importanceOf(backlog, floor, law.Least+k)
			mark := parent.importance + float64(stream.Uniform()*(high-parent.importance))
			child := trajectory{importance: high, mark: mark, boost: parent.boost * (spacing / parent.importance)}
			s.pending = append(s.pending, sprout{child, slot, law.Least + k})
		}
	}
}

// freeSlot is above those that pending branches still need.
func (s *Splitter) freeSlot() int {
	if len(s.pending) == 0 {
		return 0
	}
	return s.pending[len(s.pending)-1].slot + 1
}
