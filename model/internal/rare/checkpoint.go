package rare

import (
	"github.com/fivenines/fivenines/model/internal/cell"
	"github.com/fivenines/fivenines/model/internal/measure"
	"github.com/fivenines/fivenines/model/internal/rare/subset"
	"github.com/fivenines/fivenines/model/internal/sample"
)

// checkpoint is an episode as it stood at the end of a phase. Most steps of a chain change only
// later phases, and so start from there. That changes no result.
type checkpoint struct {
	version   uint64 // of the tape up to there
	cell      cell.State
	tally     *measure.Tally
	margins   []subset.Margin
	leans     []sample.Lean
	fates     []fate
	sightings []Sighting
}

// checkpointCount bounds their memory. A phase has the one of its number, modulo this.
const checkpointCount = 16

func (e *episode) save(phase int, version uint64) {
	c := &e.checkpoints[phase%checkpointCount]
	if c.tally == nil {
		c.tally = e.newTally(!e.wantsUsers())
	}
	e.cell.Save(&c.cell)
	c.tally.Reset()
	c.tally.Merge(e.tally, 1)
	c.version, c.margins, c.leans = version, append(c.margins[:0], e.margins...), append(c.leans[:0], e.scene.leans[:phase+1]...)
	if c.sightings = append(c.sightings[:0], e.sightings...); e.scene.fates != nil {
		c.fates = append(c.fates[:0], e.scene.fates.packets...)
	}
}

// resume takes an episode that has just begun to the latest checkpoint that its tape allows, and returns that phase.
func (e *episode) resume(tape *sample.Tape) (phase int) {
	latest := tape.Unchanged() - 1
	for phase = latest; phase > max(latest-checkpointCount, 0); phase-- {
		c := &e.checkpoints[phase%checkpointCount]
		if len(c.leans) != phase+1 || c.version != tape.Version(phase) {
			continue
		}
		tape.Skip(phase)
		e.cell.Load(&c.cell)
		e.tally.Merge(c.tally, 1)
		for route := range c.margins {
			e.margins[route].RaiseTo(&c.margins[route])
		}
		copy(e.scene.leans, c.leans)
		e.scene.fates.restore(c.fates)
		e.sightings = append(e.sightings, c.sightings...)
		return phase
	}
	return 0
}
