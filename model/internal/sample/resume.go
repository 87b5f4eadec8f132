package sample

import "slices"

// A replay can leave out phases, if its move spares them and their outcome is known.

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

// Spares reports whether a replay's move leaves all the numbers of those phases as they are.
func (t *Tape) Spares(first, last int) bool {
	return !t.move.changesAny(t.from.entries[t.from.end(first-1):t.from.end(last)])
}

// Skip copies the phases up to the end of that one.
func (t *Tape) Skip(phase int) {
	from, start, unchanged := t.from, t.from.end(int(t.phase)), t.Unchanged()
	for p := int(t.phase); p < phase; p++ {
		mark := from.phases[p]
		if mark.end += len(t.entries) - start; p >= unchanged {
			mark.version = t.version
		}
		t.phases = append(t.phases, mark)
	}
	t.cursor = from.end(phase)
	t.entries, t.phase, t.sites = append(t.entries, from.entries[start:t.cursor]...), uint64(phase), t.sites|from.sites
}

// during returns the entries that were drawn in a phase of a finished tape.
func (t *Tape) during(phase int) []entry { return t.entries[t.end(phase-1):t.end(phase)] }

func (t *Tape) end(phase int) int {
	switch {
	case phase < 0:
		return 0
	case phase >= len(t.phases):
		return len(t.entries)
	}
	return t.phases[phase].end
}

// Clone returns a copy of a finished tape.
func (t *Tape) Clone() *Tape {
	return &Tape{entries: slices.Clone(t.entries), phases: slices.Clone(t.phases), sites: t.sites}
}
