package sample

import (
	"math"

	"github.com/fivenines/fivenines/model/internal/blocklength"
)

// Tape is a [Source] that records its numbers, so that a replication is a function of a
// list. Each number is a standard normal, of which a uniform one is the quantile. Each is
// known by its phase, site and owner rather than its place in the list, so that a change
// to one leaves the others where they were.
type Tape struct {
	entries []entry
	index   []int32 // a hash table of 1 + places in entries; empty until a replay needs it
	sites   Sites
	phase   uint64
	phases  []phaseMark // of those that have ended, from the layout on

	// During a replay: the tape that is read, and the change that is made to it.
	from    *Tape
	cursor  int
	move    Move
	noise   *Stream
	version uint64 // of the phases that the move can change

	// Latest describes the draws of the present phase.
	Latest Lean
}

type entry struct {
	key  key
	z, u float64 // u is z's quantile, or for a count its nearer tail; 0 until it is needed
}

// key is a draw's phase, site, round, user or slot, and index, from the high bits down.
type key uint64

const phaseShift, siteShift, roundShift, ownerShift = 40, 35, 32, 16

func (k key) site() Site { return Site(k >> siteShift & 31) }

// Lean says how near a phase's draws came to other outcomes, from 0 to 1, and how far out they lay.
type Lean struct {
	Alarm, MoreArrivals, FewerArrivals float64
	MoreOfClass                        [MostClasses]float64
	// The least and the greatest normal behind a policy's own random numbers.
	LowChoice, HighChoice float64
}

// Record starts a tape of new numbers.
func (t *Tape) Record(noise *Stream) { t.Replay(nil, Move{}, noise) }

// Replay starts a copy of a tape, changed by a move. What that tape lacks is drawn anew.
func (t *Tape) Replay(from *Tape, move Move, noise *Stream) {
	t.entries, t.index, t.sites, t.phase = t.entries[:0], t.index[:0], 0, 0
	if t.from, t.cursor, t.move, t.noise = from, 0, move, noise; from != nil && t.entries == nil {
		t.entries, t.phases = make([]entry, 0, len(from.entries)*9/8), make([]phaseMark, 0, len(from.phases))
	}
	if t.phases = t.phases[:0]; noise != nil { // whose state no other replay has started from
		t.version = noise.high
	}
}

// Replays is false for a tape of new numbers.
func (t *Tape) Replays() bool { return t.from != nil }

// NextPhase must come before each phase. The layout is drawn before the first, which is phase 1.
func (t *Tape) NextPhase() {
	mark := phaseMark{len(t.entries), t.version}
	if int(t.phase) < t.Unchanged() {
		mark.version = t.Version(int(t.phase))
	}
	t.phases, t.phase = append(t.phases, mark), t.phase+1
	t.Latest = Lean{LowChoice: math.Inf(1), HighChoice: math.Inf(-1)}
}

// Sites returns those that were drawn at.
func (t *Tape) Sites() Sites { return t.sites }

func (t *Tape) keyOf(d *Draw) key {
	k := key(t.phase<<phaseShift | uint64(d.Site)<<siteShift | uint64(d.Index))
	if packetSites.Has(d.Site) {
		return k | key(d.Round)<<roundShift | key(d.Slot)<<ownerShift
	}
	return k | key(d.User)<<ownerShift
}

// next records the number of a key. Its u is 0 if its z is new.
func (t *Tape) next(k key) *entry {
	e := entry{key: k}
	if timelessSites.Has(k.site()) {
		e.key &= 1<<phaseShift - 1
	}
	switch old := t.find(e.key); {
	case old == nil:
		e.z = t.noise.quickNormal()
	case t.move.touches(k):
		e = t.move.apply(old, t.noise)
	default:
		e = *old
	}
	t.entries, t.sites = append(t.entries, e), t.sites|1<<k.site()
	return &t.entries[len(t.entries)-1]
}

func (t *Tape) find(k key) *entry {
	if t.from == nil {
		return nil
	}
	old := t.from.entries
	if t.cursor >= len(old) || old[t.cursor].key != k {
		at := t.from.lookUp(k)
		if at < 0 {
			return nil
		}
		t.cursor = at
	}
	t.cursor++
	return &old[t.cursor-1]
}

func (t *Tape) lookUp(k key) int {
	const few = 64 // entries, which are sooner read than a table is made
	if phase := int(k >> phaseShift); len(t.index) == 0 && phase > 0 && len(t.during(phase)) <= few {
		for at := t.end(phase - 1); at < t.end(phase); at++ {
			if t.entries[at].key == k {
				return at
			}
		}
		return -1
	}
	if len(t.index) == 0 {
		size := 16
		for size < 2*len(t.entries) {
			size *= 2
		}
		t.index = append(t.index, make([]int32, size)...)
		for i, e := range t.entries {
			t.index[t.slotOf(e.key)] = int32(i + 1)
		}
	}
	return int(t.index[t.slotOf(k)]) - 1
}

// slotOf is where the hash table has a key, or would have it.
func (t *Tape) slotOf(k key) int {
	mask := len(t.index) - 1
	slot := int(uint64(k^k>>29)*0x9e3779b97f4a7c15>>36) & mask
	for t.index[slot] != 0 && t.entries[t.index[slot]-1].key != k {
		slot = (slot + 1) & mask
	}
	return slot
}

func quantileOf(z float64) float64 { return min(max(blocklength.UpperTail(-z), 1e-250), 1-0x1p-53) }

// Uniform implements [Source].
func (t *Tape) Uniform(d Draw) float64 {
	e := t.next(t.keyOf(&d))
	if e.u == 0 {
		e.u = quantileOf(e.z)
	}
	switch l := &t.Latest; d.Site {
	case Alarm:
		l.Alarm = min(d.Bad/e.u, 1)
	case Random, Choice:
		l.LowChoice, l.HighChoice = min(l.LowChoice, e.z), max(l.HighChoice, e.z)
	}
	return e.u
}

// Normals implements [Source].
func (t *Tape) Normals(d Draw, out []float64) {
	k := t.keyOf(&d)
	if kept := t.keep(k, k+key(len(out)-1), len(out)); kept != nil {
		for i := range out {
			out[i] = kept[i].z
		}
		return
	}
	for i := range out {
		out[i] = t.next(k + key(i)).z
	}
}

// keep copies that many entries at once, from one key to another, if they come next and the move
// leaves them alone. Either it leaves all their site, or they are one vector.
func (t *Tape) keep(first, last key, n int) []entry {
	if t.from == nil || n == 0 || t.cursor+n > len(t.from.entries) {
		return nil
	}
	old := t.from.entries[t.cursor:][:n]
	if old[0].key != first || old[n-1].key != last || t.move.touches(first) {
		return nil
	}
	t.entries, t.cursor, t.sites = append(t.entries, old...), t.cursor+n, t.sites|1<<first.site()
	return old
}

// places is a quick way to the quantiles of users from the first on. It reports false if they need a closer look.
func (t *Tape) places(first int, out []float64) bool {
	if t.move.Sites.Has(Place) && t.move.Round < 0 {
		return false
	}
	at := func(user int) key { return t.keyOf(&Draw{Site: Place, Owner: Owner{User: uint16(user)}}) }
	kept := t.keep(at(first), at(first+len(out)-1), len(out))
	for i := range kept {
		out[i] = kept[i].u
	}
	return kept != nil
}

// Count implements [Source].
func (t *Tape) Count(d Draw, law *Count) int {
	e := t.next(t.keyOf(&d))
	if e.u == 0 {
		e.u = quantileOf(-math.Abs(e.z))
	}
	below, above := e.u, 1-e.u
	if e.z > 0 {
		below, above = above, below
	}
	k := law.at(below, above)
	l, more := &t.Latest, law.more[k]/above
	l.MoreOfClass[d.Index%MostClasses], l.MoreArrivals, l.FewerArrivals = more, max(l.MoreArrivals, more), max(l.FewerArrivals, law.fewer[k]/below)
	return law.Least + k
}
