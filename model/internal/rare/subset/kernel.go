package subset

import (
	"slices"

	"github.com/fivenines/fivenines/internal/base/portable"
	"github.com/fivenines/fivenines/model/internal/sample"
)

// kernel is a mixture of moves: how often each kind is made, and how large.
type kernel struct {
	odds, sizes []float64
	// What a pilot run has seen of each kind, at this stage and those before.
	tries, gains []float64
}

func newKernel(kinds int) kernel {
	ones := func() []float64 { return slices.Repeat([]float64{1}, kinds) }
	const hopefulGain = 0.05
	return kernel{ones(), slices.Repeat([]float64{0.5}, kinds), ones(), slices.Repeat([]float64{hopefulGain}, kinds)}
}

// inherited returns the kernel with which the next stage starts.
func (k *kernel) inherited() kernel {
	const memory = 0.6
	next := kernel{slices.Clone(k.odds), slices.Clone(k.sizes), slices.Clone(k.tries), slices.Clone(k.gains)}
	for kind, tries := range next.tries {
		if tries > 1 {
			next.tries[kind], next.gains[kind] = float64(memory*tries), float64(memory*next.gains[kind])
		}
	}
	return next
}

func (k *kernel) draw(kinds []moveKind, subject *sample.Subject, noise *sample.Stream) (kind int, move sample.Move) {
	total := 0.0
	for _, odds := range k.odds {
		total += odds
	}
	for u := float64(noise.Uniform()*total) - k.odds[0]; u > 0 && kind+1 < len(kinds); u -= k.odds[kind] {
		kind++
	}
	// Sizes are spread over a factor of four, so that no episode meets only the wrong one.
	m, size := kinds[kind], min(k.sizes[kind]*[...]float64{0.5, 0.8, 1.25, 2}[noise.Below(4)], 1)
	move = sample.Move{Sites: m.sites, Round: m.round, Beside: m.beside, Share: 1, Step: size}
	if m.blocks > 0 {
		move.Blocks, move.Seed = m.blocks, noise.Uint64()
	}
	if m.sparse {
		move.Share, move.Seed, move.Step = size, noise.Uint64(), [...]float64{1, 0.5}[noise.Below(2)]
	}
	if m.subject {
		move.Only = subject
	}
	return kind, move
}

// tutor tunes a kernel while its chains run. It favours the moves that carry a margin
// farthest through its present range.
type tutor struct {
	*kernel
	ofFate  bool
	margins []float64 // sorted
	kinds   []moveKind
	round   int    // the latest that many of the subjects have reached
	usable  []bool // the kinds that have anything to change
}

func (s *Search) newTutor(k *kernel, bin []particle, route int) *tutor {
	t := &tutor{kernel: k, kinds: s.moves, ofFate: s.Routes[route].OfFate}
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
	for _, kind := range s.moves {
		t.usable = append(t.usable, kind.sites&sites != 0)
	}
	t.weigh()
	return t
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
	t.sizes[kind] = min(max(t.sizes[kind]*portable.Exp(float64(pace*change)), leastSize), 1)
	t.weigh()
}

// weigh keeps some moves of every kind, since a number that does not move this margin
// may move the next.
func (t *tutor) weigh() {
	const evenShare = 0.25
	total, usable := 1e-30, 0.0
	for kind, ok := range t.usable {
		if ok {
			total, usable = total+t.merit(kind), usable+1
		}
	}
	for kind, ok := range t.usable {
		if t.odds[kind] = 0; ok {
			t.odds[kind] = (1-evenShare)*t.merit(kind)/total + evenShare/usable
		}
		if m := &t.kinds[kind]; ok && t.ofFate && m.round <= t.round {
			t.odds[kind] += m.floor / float64(t.round+1)
		}
	}
}

// merit is a power of a kind's mean gain, so that the best few get most of the moves.
func (t *tutor) merit(kind int) float64 {
	gain := t.gains[kind] / t.tries[kind]
	return float64(gain * gain * gain)
}

// AnyMove draws a move that needs no tuning: of any kind that has those sites to change, and of any scale.
func (s *Search) AnyMove(subject *sample.Subject, sites sample.Sites, noise *sample.Stream) sample.Move {
	const scales = 3 // in nepers, on average, under the largest
	k := s.untuned
	size := portable.Exp(float64(scales * portable.Log(noise.Uniform()) * noise.Uniform()))
	for kind, m := range s.moves {
		if k.odds[kind], k.sizes[kind] = 0, size; m.sites&sites != 0 {
			k.odds[kind] = 1
		}
		if m.subject && m.round >= 0 { // the subject's own numbers matter most
			k.odds[kind] *= 4
		}
	}
	_, move := k.draw(s.moves, subject, noise)
	return move
}
