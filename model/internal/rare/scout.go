package rare

// scoutedPhases is the share of phases that a scout runs a second time.
const scoutedPhases = 0.5

// maybeScout runs the phase that c is about to run under a tilted law of fading,
// and sprouts from the outcome.
func (s *Splitter) maybeScout(c Path, t trajectory, arrivals int) {
	scout := s.system.Scout
	law := int(scout.Uniform() / scoutedPhases * Laws)
	if law >= Laws {
		return
	}
	c.Save(s.freeSlot())
	scout.Load(s.freeSlot())
	t.share = phaseShare(scout, arrivals, law)
	backlog := scout.Census()
	s.sproutFrom(scout, &t, &backlog, s.importance.ofBacklog(&backlog))
	s.phases++
}

// phaseShare simulates a phase under that law. It returns the outcome's
// natural probability over that of its coming from either a trajectory or a scout.
func phaseShare(c Path, arrivals, law int) float64 {
	return 1 / (1 + float64(scoutedPhases*c.Step(arrivals, law)))
}
