package optimize

import (
	"math"
	"math/rand/v2"
)

// merit orders points: the smaller violation first, and among the feasible the smaller cost.
type merit struct{ violation, cost float64 }

func (m merit) beats(other merit) bool {
	return m.violation < other.violation || m.violation == other.violation && m.cost < other.cost
}

// evolve minimises a cheap function within a region, by Storn and Price's differential evolution.
// It follows the ridge of a constraint, and gives the same bits on every processor.
func evolve(r region, snap func([]float64), judge func([]float64) merit) (best []float64, itsMerit merit) {
	const crossover = 0.9
	dimensions, random := len(r.centre), rand.New(rand.NewPCG(1, 2))
	members, merits := make([][]float64, 10+4*dimensions), make([]merit, 10+4*dimensions)
	for i := range members {
		if members[i] = r.spread(i); i == 0 {
			copy(members[i], r.centre)
		}
		snap(members[i])
		merits[i] = judge(members[i])
	}
	trial := make([]float64, dimensions)
	for range 30 * (1 + dimensions) {
		for i, member := range members {
			a, b, c := members[random.IntN(len(members))], members[random.IntN(len(members))], members[random.IntN(len(members))]
			weight := 0.4 + float64(0.5*random.Float64())
			for k := range trial {
				if trial[k] = member[k]; random.Float64() < crossover {
					trial[k] = min(max(a[k]+float64(weight*(b[k]-c[k])), r.low(k)), r.high(k))
				}
			}
			snap(trial)
			if m := judge(trial); !merits[i].beats(m) {
				copy(member, trial)
				merits[i] = m
			}
		}
	}
	winner := 0
	for i := range merits {
		if merits[i].beats(merits[winner]) {
			winner = i
		}
	}
	return members[winner], merits[winner]
}

// spread returns the nth point of a sequence that fills a region evenly: a Kronecker sequence on the roots of primes.
func (r region) spread(n int) []float64 {
	x := make([]float64, len(r.centre))
	for i := range x {
		_, share := math.Modf(0.5 + float64(float64(n)*math.Sqrt([MostDimensions]float64{2, 3, 5, 7, 11, 13, 17, 19}[i])))
		x[i] = r.low(i) + float64(share*(r.high(i)-r.low(i)))
	}
	return x
}
