package subset

import (
	"math"
	"slices"

	"github.com/fivenines/fivenines/internal/base/portable"
	"github.com/fivenines/fivenines/model/internal/sample"
)

// kernel is a mixture of moves: how often each kind is made, and how large.
type kernel struct {
	odds, sizes []float64
	upTo        []float64 // the running sum of the odds; empty when stale
	// What a pilot run has seen of each kind, at this stage and those before.
	tries, gains []float64
}

// widestTail is the size of one that begins about one standard deviation out.
const widestTail = 0.6

func newKernel(kinds int) kernel {
	ones := func() []float64 { return slices.Repeat([]float64{1}, kinds) }
	const hopefulGain = 0.05
	return kernel{odds: ones(), sizes: slices.Repeat([]float64{0.5}, kinds), tries: ones(), gains: slices.Repeat([]float64{hopefulGain}, kinds)}
}

// inherited returns the kernel with which the next stage starts.
func (k *kernel) inherited() kernel {
	const memory = 0.6
	next := kernel{odds: slices.Clone(k.odds), sizes: slices.Clone(k.sizes), tries: slices.Clone(k.tries), gains: slices.Clone(k.gains)}
	for kind, tries := range next.tries {
		if tries > 1 {
			next.tries[kind], next.gains[kind] = float64(memory*tries), float64(memory*next.gains[kind])
		}
	}
	return next
}

func (k *kernel) draw(kinds []moveKind, subject *sample.Subject, noise *sample.Stream) (kind int, move sample.Move) {
	if total := 0.0; len(k.upTo) == 0 {
		for _, odds := range k.odds {
			total += odds
			k.upTo = append(k.upTo, total)
		}
	}
	u := float64(noise.Uniform() * k.upTo[len(kinds)-1])
	for k.upTo[kind] < u {
		kind++
	}
	m := &kinds[kind]
	if move = m.about(subject); m.tail {
		move.Beyond = math.Sqrt(-2 * portable.Log(min(k.sizes[kind], widestTail)))
		return kind, move
	}
	// Sizes are spread over a factor of four, so that no episode meets only the wrong one.
	size := min(k.sizes[kind]*[...]float64{0.5, 0.8, 1.25, 2}[noise.Below(4)], 1)
	move.Step = size
	if m.blocks > 0 {
		move.Blocks, move.Seed = m.blocks, noise.Uint64()
	}
	if m.sparse {
		move.Share, move.Seed, move.Step = size, noise.Uint64(), [...]float64{1, 0.5}[noise.Below(2)]
	}
	return kind, move
}

// AnyMove draws a move that needs no tuning: of any scale, and of any kind but a tail that has those sites to change.
func (s *Search) AnyMove(subject *sample.Subject, sites sample.Sites, noise *sample.Stream) sample.Move {
	const scales = 3 // in nepers, on average, under the largest
	k := s.untuned
	size := portable.Exp(float64(scales * portable.Log(noise.Uniform()) * noise.Uniform()))
	for kind, m := range s.moves {
		if k.odds[kind], k.sizes[kind] = 0, size; m.sites&sites != 0 && !m.tail {
			k.odds[kind] = 1
		}
		if m.subject && m.round >= 0 { // the subject's own numbers matter most
			k.odds[kind] *= 4
		}
	}
	_, move := k.draw(s.moves, subject, noise)
	return move
}
