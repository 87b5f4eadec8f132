package sample

import "slices"

// A replay can leave out the first phases, if its move spares them and their outcome is known.

// phaseMark is where a phase's entries end. Tapes whose versions of it are equal are the same up to there.
type phaseMark struct {
	end     int
	version uint64
}

// Unchanged is the first phase that a replay's move can change.
func (t *Tape) Unchanged() int {
	if t.from == nil || t.move.Only == nil || t.move.Round < 0 {
		return 0
	}
	return min(int(t.move.Only.Arrival)+t.move.Round, len(t.from.phases))
}

// Version names all the numbers up to the end of a phase before that one.
func (t *Tape) Version(phase int) uint64 { return t.from.phases[phase].version }

// Skip goes from the end of the layout to the end of such a phase.
func (t *Tape) Skip(phase int) {
	from := t.from
	t.cursor = from.phases[phase].end
	t.entries, t.phases = append(t.entries[:0], from.entries[:t.cursor]...), append(t.phases, from.phases[:phase]...)
	t.phase, t.sites = uint64(phase), from.sites
}

// during returns the entries that were drawn in a phase of a finished tape.
func (t *Tape) during(phase int) []entry {
	switch {
	case phase > len(t.phases):
		return nil
	case phase == len(t.phases):
		return t.entries[t.end(phase-1):]
	}
	return t.entries[t.end(phase-1):t.end(phase)]
}

func (t *Tape) end(phase int) int {
	if phase < 0 {
		return 0
	}
	return t.phases[phase].end
}

// Clone returns a copy of a finished tape.
func (t *Tape) Clone() *Tape {
	return &Tape{entries: slices.Clone(t.entries), phases: slices.Clone(t.phases), sites: t.sites}
}
