package model

// scoutedPhases is the share of phases that a scout runs a second time.
const scoutedPhases = 0.5

// maybeScout runs the phase that c is about to run under a tilted law of fading,
// and sprouts from the outcome.
func (s *splitter) maybeScout(c *cell, t trajectory, arrivals int) {
	scout := s.scout
	law := int(scout.traffic.Uniform() / scoutedPhases * float64(len(badLuckOdds)))
	if law >= len(badLuckOdds) {
		return
	}
	scout.queue = append(scout.queue[:0], c.queue...)
	t.share = phaseShare(scout, arrivals, badLuckOdds[law])
	backlog := takeCensus(scout.queue, s.importance.lastRound)
	s.sproutFrom(scout, &t, &backlog, s.importance.ofBacklog(&backlog))
	s.phases++
}

// phaseShare simulates a phase at those odds of bad luck. It returns the outcome's
// natural probability over that of its coming from either a trajectory or a scout.
func phaseShare(c *cell, arrivals int, odds float64) float64 {
	c.fading.compareFromHere(odds)
	c.phase(arrivals)
	return 1 / (1 + float64(scoutedPhases*c.fading.meanLikelihood()))
}
