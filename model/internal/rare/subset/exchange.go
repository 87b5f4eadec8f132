package subset

import (
	"math"
	"slices"

	"github.com/fivenines/fivenines/internal/base/portable"
	"github.com/fivenines/fivenines/model/internal/rare/flat"
)

// Write adds the ladder to a list. A task carries it, so the kernels are rounded to small whole numbers.
func (l *Ladder) Write(list *flat.List) {
	count := func(n int) { list.Count(&n) }
	list.Numbers(&l.Roots)
	count(len(l.Stages))
	for _, rungs := range l.Stages {
		for route, rung := range rungs {
			if rung.Level == closed {
				continue
			}
			count(1 + route)
			list.Numbers(&rung.Level, &rung.Effort)
			for kind := 0; kind < len(rung.kernel.odds) && rung.Effort > 0; kind++ {
				if odds := rung.kernel.odds[kind]; odds > 0 {
					count(1 + kind)
					count(int(math.Ceil(oddsSteps * odds)))
					count(int(math.Round(-portable.Log(rung.kernel.sizes[kind]) / sizeStep)))
				}
			}
			count(0)
		}
		count(0)
	}
}

const oddsSteps, sizeStep = 100, 0.25

// ReadLadder is the inverse of [Ladder.Write], for a search of the same system.
func (s *Search) ReadLadder(list *flat.List) (l Ladder) {
	count := func() (n int) {
		list.Count(&n)
		return n
	}
	list.Numbers(&l.Roots)
	for range min(count(), mostStages) {
		rungs := slices.Repeat([]Rung{{Level: closed}}, len(s.Routes))
		for route := count(); route > 0 && route <= len(rungs); route = count() {
			rung := &rungs[route-1]
			list.Numbers(&rung.Level, &rung.Effort)
			rung.kernel = kernel{odds: make([]float64, len(s.moves)), sizes: make([]float64, len(s.moves))}
			for kind := count(); kind > 0 && kind <= len(s.moves); kind = count() {
				rung.kernel.odds[kind-1] = float64(count())
				rung.kernel.sizes[kind-1] = portable.Exp(float64(-sizeStep * float64(count())))
			}
		}
		l.Stages = append(l.Stages, rungs)
	}
	return l
}
