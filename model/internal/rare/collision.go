package rare

import (
	"math"
	"slices"

	"github.com/fivenines/fivenines/internal/base/portable"
	"github.com/fivenines/fivenines/model/internal/decode"
	"github.com/fivenines/fivenines/model/internal/packet"
	"github.com/fivenines/fivenines/model/internal/rare/subset"
)

// hasStrongCopies reports whether one more copy on a block may multiply a loss by so much that the SINR
// alone would not lead from a few to a crowd. Under that, following the crowd too takes twice the time.
func (s *Subset) hasStrongCopies() bool {
	const strong = 50
	return s.GivesPowers || slices.ContainsFunc(s.Links, func(l decode.Link) bool { return l.SNR > strong })
}

// collision is how far a grant-free packet got towards being lost in a crowd: its round, then the other
// copies on its block, and then those that could join them. Its SINR says little of these until they
// outnumber the antennas. Each counts by its decibels over the noise, as it does in the chance of failing.
func collision(g group, config *decode.Config, blocks int) watch {
	const perRound = 1 << 20
	strongest := 1.0
	for _, link := range config.Links {
		strongest = max(strongest, link.SNR)
	}
	scale := 1 / portable.Log1p(strongest)
	// In whole steps, so that taking one from a sum is exact.
	weight := func(snr float64) float64 { return math.Ceil(float64(64*scale*portable.Log1p(snr))) / 64 }
	var ofClass []float64
	for _, link := range config.Links {
		ofClass = append(ofClass, weight(link.SNR))
	}
	onBlock := make([]float64, blocks+1)
	return tail(passing, func(s *scene, m *subset.Margin) {
		all, coming := 0.0, 0.0
		for i := range s.Events {
			if e := &s.Events[i]; e.Block > 0 {
				w := weight(e.SNR)
				onBlock[e.Block], all = onBlock[e.Block]+w, all+w
			}
		}
		for class, w := range ofClass {
			coming = max(coming, float64(w*closeness(s.leans[s.phase].MoreOfClass[class])))
		}
		for i := range s.Events {
			if e := &s.Events[i]; e.Block > 0 && e.Outcome != packet.Redundant && s.counts(e.Owner) && s.within(e.User, g.Group) {
				elsewhere := all - onBlock[e.Block] + coming
				s.raise(m, float64(float64(e.Round)*perRound)+(onBlock[e.Block]-weight(e.SNR))+elsewhere/(1+elsewhere), e.Owner)
			}
		}
		for i := range s.Events {
			onBlock[s.Events[i].Block] = 0
		}
		s.await(m, g)
	})
}
