package subset

import (
	"slices"

	"github.com/fivenines/fivenines/internal/base/portable"
	"github.com/fivenines/fivenines/model/internal/sample"
)

// tutor tunes a kernel while its chains run. It favours the moves that carry a margin
// farthest through its present range.
type tutor struct {
	*kernel
	ofFate  bool
	copies  bool
	margins []float64 // sorted
	kinds   []moveKind
	round   int    // the latest that many of the subjects have reached
	usable  []bool // the kinds that have anything to change
}

func (s *Search) newTutor(rung *Rung, bin []particle, route int) *tutor {
	t := &tutor{kernel: &rung.kernel, kinds: s.moves, ofFate: s.Routes[route].OfFate, copies: s.Copies}
	var sites sample.Sites
	for _, p := range bin {
		t.margins, sites = append(t.margins, p.Margins()[route].Value), sites|p.tape.Sites()
	}
	slices.Sort(t.margins)
	for _, p := range bin {
		if m := &p.Margins()[route]; m.Value <= t.margins[len(bin)*3/4] {
			t.round = max(t.round, m.Round)
		}
	}
	for i, kind := range s.moves {
		usable := kind.sites&sites != 0
		if usable && kind.tail {
			t.sizes[i] = tailOf(&kind, bin, route, rung.Level)
			usable = t.sizes[i] < widestTail
		}
		t.usable = append(t.usable, usable)
	}
	t.weigh()
	return t
}

// tailOf is the size of the tail in which nearly all the particles have a number of that kind.
func tailOf(kind *moveKind, bin []particle, route int, level float64) float64 {
	const enough, leftOut, slack = 40, 10, 1.1 // so many particles are asked, and one in ten may have none
	var farthest []float64
	for i := 0; i < len(bin); i += max(len(bin)/enough, 1) {
		move := kind.about(bin[i].Margins()[route].subjectAt(level))
		farthest = append(farthest, bin[i].tape.Farthest(&move))
	}
	slices.Sort(farthest)
	z := farthest[len(farthest)/leftOut]
	return slack * portable.Exp(float64(-0.5*z*z))
}

func (t *tutor) rank(margin float64) float64 {
	at, _ := slices.BinarySearch(t.margins, margin)
	return float64(at) / float64(len(t.margins))
}

func (t *tutor) learn(kind int, accepted bool, before, after float64) {
	const wantedAcceptance, pace, leastSize = 0.4, 0.4, 1e-14
	if t == nil {
		return
	}
	change := -wantedAcceptance
	if accepted {
		jump := t.rank(after) - t.rank(before)
		t.gains[kind] += float64(jump * jump)
		change = 1 - wantedAcceptance
	}
	t.tries[kind]++
	if !t.kinds[kind].tail {
		t.sizes[kind] = min(max(t.sizes[kind]*portable.Exp(float64(pace*change)), leastSize), 1)
	}
	t.weigh()
}

// weigh keeps some moves of every kind, since a number that does not move this margin
// may move the next.
func (t *tutor) weigh() {
	const evenShare = 0.25
	const cheaper = 4 // a move of one phase or of a tail, where the rest is copied
	total, usable := 1e-30, 0.0
	t.upTo = t.upTo[:0]
	for kind, ok := range t.usable {
		if ok {
			total, usable = total+t.merit(kind), usable+1
		}
	}
	for kind, ok := range t.usable {
		if t.odds[kind] = 0; ok {
			t.odds[kind] = (1-evenShare)*t.merit(kind)/total + evenShare/usable
		}
		m := &t.kinds[kind]
		if ok && m.class > 0 { // on every route, and already shared among the rounds
			t.odds[kind] += m.floor
		} else if ok && t.ofFate && m.round <= t.round {
			t.odds[kind] += m.floor / float64(t.round+1)
		}
		if t.copies && (m.tail || m.round >= 0) {
			t.odds[kind] *= cheaper
		}
	}
}

// merit is a power of a kind's mean gain, so that the best few get most of the moves.
func (t *tutor) merit(kind int) float64 {
	gain := t.gains[kind] / t.tries[kind]
	return float64(gain * gain * gain)
}
