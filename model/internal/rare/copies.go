package rare

import (
	"math/bits"

	"github.com/fivenines/fivenines/internal/base/portable"
	"github.com/fivenines/fivenines/model/internal/decode"
	"github.com/fivenines/fivenines/model/internal/packet"
	"github.com/fivenines/fivenines/model/internal/rare/subset"
)

// shortfall is progress under grant-free access. A device cannot suit its power to what the receiver
// lacks, so a copy that barely fails seldom leads to a loss. Each must fall short by enough to leave
// its share of the threshold to the copies after it.
func shortfall(g group, config *decode.Config) watch {
	return towards(float64(g.lastRound), steered, func(s *scene, m *subset.Margin) {
		for i := range s.Events {
			e := &s.Events[i]
			if e.Outcome > packet.Failed || !s.counts(e.Owner) || !s.within(e.User, g.Group) {
				continue
			}
			p := &s.Queue[e.Place]
			link := &config.Links[p.Class]
			later := float64(bits.OnesCount8(link.Rounds >> (e.Round + 1)))
			if float64(g.lastRound)+1-later <= m.Value {
				continue
			}
			// In nepers: how far it is from that, and about how far an ordinary copy is.
			left := portable.Log(min(config.Needs(p)/link.Residual, 1))
			distance := -float64(later*left) - portable.Log(min(e.Nearness/(later+1), 1))
			usual := portable.Log((later + 1) * (float64(e.SNR*float64(config.Antennas))/link.Residual + 1))
			s.raise(m, float64(g.lastRound)+1-later-distance/(usual+0.5), e.Owner)
		}
		s.await(m, g)
	})
}
