package rare

import (
	"github.com/fivenines/fivenines/internal/point/formula"
	"github.com/fivenines/fivenines/model/internal/packet"
	"github.com/fivenines/fivenines/model/internal/rare/subset"
	"github.com/fivenines/fivenines/model/internal/sample"
)

// A way through a policy may be common enough for one packet to take it in any run, while a backlog
// needs several to take it at once.

// frequency counts the packets of ordinary episodes, and those of them that met a condition.
type frequency struct{ seen, met int }

// isCommon reports whether many that meet the condition are little more than many packets.
func (f *frequency) isCommon() bool {
	const commonShare = 0.3
	return f != nil && float64(f.met) > commonShare*float64(f.seen)
}

// coincidences has a watch for each condition on what a packet draws for itself, if a backlog can form.
func (r *Randomness) coincidences(lastRound uint8) (watches []watch) {
	const drawn = 1<<formula.Random | 1<<formula.Distance | 1<<formula.PathlossDB | 1<<formula.Gain
	for _, c := range r.Conditions {
		if r.Congests && c.Round < lastRound && c.Reads()&drawn != 0 {
			watches = append(watches, together(formula.NewGauge(r.Machine, c.Condition), kindOf(c.Reads())))
		}
	}
	return watches
}

// together is how many packets of one phase meet a condition and can still wait, and then how near another came.
func together(gauge *formula.Gauge, kind watchKind) watch {
	met := &frequency{}
	w := tail(kind, func(s *scene, m *subset.Margin) {
		count, nearness, nearest := 0, closeness(s.leans[s.phase].MoreArrivals)/2, sample.Owner{}
		for i := range s.Events {
			e := &s.Events[i]
			if e.InLastRound() || !s.counts(e.Owner) {
				continue
			}
			distance := gauge.Distance(int(e.Place), float64(oneIf(e.Outcome != packet.Decoded)))
			if near := (1 + 1/(1+distance)) / 2; distance > 0 && near > nearness {
				nearness, nearest = near, e.Owner
			}
			if count += oneIf(distance <= 0); s.ordinary {
				met.seen, met.met = met.seen+1, met.met+oneIf(distance <= 0)
			}
		}
		s.raise(m, float64(count)+nearness, nearest)
	})
	w.frequency = met
	return w
}
