package rare

import (
	"github.com/fivenines/fivenines/model/internal/cell"
	"github.com/fivenines/fivenines/model/internal/rare/subset"
)

// stretch is how an episode got through some of its phases. A move seldom changes much of a long episode, so
// a replay copies each stretch that it begins as its origin did, and whose numbers are spared. That changes no result.
type stretch struct {
	after   cell.State
	margins []subset.Margin // as far as this stretch alone raised them
}

const phasesPerStretch = 32

// longWarmUp is the least that is cut into stretches. Only a test changes it.
var longWarmUp = 2 * phasesPerStretch

// newStretchEnds returns the last phase of each, or nothing where checkpoints serve better. The final stretch has all
// that a measured packet can wait in, so no margin looks back over its start.
func (s *Subset) newStretchEnds() (ends []int) {
	unwatched := s.WarmUp - int(s.LastRound())
	if unwatched < longWarmUp || s.cell.KeepsUsersPasts() || s.scene.fates != nil {
		return nil
	}
	for end := 1; end < unwatched; end += phasesPerStretch { // the first phase is alone, since it sets the traffic's regime
		ends = append(ends, end)
	}
	return append(ends, unwatched, s.scene.last)
}

func (e *episode) runStretches(origin *episode, need subset.Need) bool {
	sameLayout := origin != nil && e.tape.Spares(0, 0)
	inStep, first := sameLayout, 1
	for i, last := range e.stretchEnds {
		if s := &e.stretches[i]; inStep && e.tape.Spares(first, last) {
			e.copyStretch(origin, i)
		} else {
			if e.clearMargins(); !e.runPhases(first, last, need) {
				return false
			}
			e.cell.Save(&s.after)
			s.margins = append(s.margins[:0], e.margins...)
			inStep = sameLayout && s.after.Equal(&origin.stretches[i].after)
		}
		first = last + 1
	}
	e.clearMargins()
	for i := range e.stretches {
		for route := range e.margins {
			e.margins[route].RaiseTo(&e.stretches[i].margins[route])
		}
	}
	return true
}

func (e *episode) copyStretch(origin *episode, i int) {
	s, from := &e.stretches[i], &origin.stretches[i]
	e.tape.Skip(e.stretchEnds[i])
	e.cell.Load(&from.after)
	e.cell.Save(&s.after)
	if s.margins = append(s.margins[:0], from.margins...); i == len(e.stretches)-1 {
		e.tally.Merge(origin.tally, 1)
		e.sightings = append(e.sightings, origin.sightings...)
	}
}
