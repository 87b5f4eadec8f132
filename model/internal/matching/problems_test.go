package matching

import (
	"math"
	"math/rand/v2"
	"slices"
)

// A kind draws a rule for the costs among n packets.
type kind struct {
	name string
	draw func(r *rand.Rand, n int) func(i, j int) float64
}

func independent(cost func(r *rand.Rand) float64) func(*rand.Rand, int) func(i, j int) float64 {
	return func(r *rand.Rand, _ int) func(i, j int) float64 {
		return func(_, _ int) float64 { return cost(r) }
	}
}

func drawEach(n int, draw func() float64) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = draw()
	}
	return values
}

func pathLoss(r *rand.Rand) float64 { return math.Pow(20+100*r.Float64(), 2) }

// cell imitates statistical CSI: the nearer packet pays most, and the given
// shares of packets are retransmitted or postponed.
func cell(retransmitted, postponed float64) func(*rand.Rand, int) func(i, j int) float64 {
	return func(r *rand.Rand, n int) func(i, j int) float64 {
		loss := drawEach(n, func() float64 { return pathLoss(r) })
		factor := drawEach(n, func() float64 {
			switch u := r.Float64(); {
			case u < retransmitted:
				return 0.01 * math.Pow(300, r.Float64())
			case u < retransmitted+postponed/100:
				return 1e6
			case u < retransmitted+postponed:
				return 10 * math.Pow(10, r.Float64())
			}
			return 1
		})
		return func(i, j int) float64 {
			near, far := min(loss[i], loss[j]), max(loss[i], loss[j])
			return factor[i] * factor[j] * (760*near + 40*math.Sqrt(near*far) + 2*far)
		}
	}
}

func fading(r *rand.Rand, n int) func(i, j int) float64 {
	loss := drawEach(n, func() float64 { return pathLoss(r) / r.ExpFloat64() })
	return func(i, j int) float64 { return 10 * min(loss[i], loss[j]) * (1 + r.Float64()/2) }
}

var kinds = []kind{
	{"new packets", cell(0, 0)},
	{"light load", cell(0.17, 0)},
	{"heavy load", cell(0.17, 0.25)},
	{"fading", fading},
	{"uniform", independent((*rand.Rand).Float64)},
	{"zeros", independent(func(*rand.Rand) float64 { return 0 })},
	{"all equal", independent(func(*rand.Rand) float64 { return 0.1 })},
	{"ties", independent(func(r *rand.Rand) float64 { return 0.1 * float64(r.IntN(4)) })},
	{"wide", independent(func(r *rand.Rand) float64 { return math.Pow(10, 36*r.Float64()-6) })},
	{"tiny or huge", independent(func(r *rand.Rand) float64 {
		return []float64{1e-6, 1e30, 1e300}[r.IntN(3)] * r.Float64()
	})},
	{"wide rows", func(r *rand.Rand, n int) func(i, j int) float64 {
		scale := drawEach(n, func() float64 { return math.Pow(1e6, float64(r.IntN(4))) })
		return func(i, j int) float64 { return 1e-6 * scale[i] * scale[j] * (1 + r.Float64()) }
	}},
	{"sums", func(r *rand.Rand, n int) func(i, j int) float64 {
		own := drawEach(n, r.Float64)
		return func(i, j int) float64 { return own[i] + own[j] }
	}},
	// Points in a plane make deeply nested blossoms.
	{"plane", func(r *rand.Rand, n int) func(i, j int) float64 {
		x, y := drawEach(n, r.Float64), drawEach(n, r.Float64)
		return func(i, j int) float64 { return math.Hypot(x[i]-y[i]/2-x[j]+y[j]/2, y[i]-y[j]) }
	}},
}

// An instance is a problem that knows its true costs and records refinements.
type instance struct {
	n       int
	truth   []float64
	given   []float64
	bound   []bool
	refined []edge
}

// newInstance forbids one share of the pairs, and gives another only as bounds,
// which are up to looseness too low.
func newInstance(r *rand.Rand, k kind, n int, forbidden, bounded, looseness float64) *instance {
	in := &instance{n: n, truth: make([]float64, n*n), given: make([]float64, n*n)}
	if bounded > 0 {
		in.bound = make([]bool, n*n)
	}
	rule := k.draw(r, n)
	for i := range n {
		for j := range i + 1 {
			cost, given := math.Inf(1), math.Inf(1)
			if i != j && r.Float64() >= forbidden {
				cost = rule(i, j)
				given = cost
				if r.Float64() < bounded {
					given *= 1 - min(1, looseness*float64(r.IntN(8))/7)
					in.bound[i*n+j], in.bound[j*n+i] = true, true
				}
			}
			in.truth[i*n+j], in.truth[j*n+i] = cost, cost
			in.given[i*n+j], in.given[j*n+i] = given, given
		}
	}
	return in
}

// anyInstance also draws how much is forbidden and bounded.
func anyInstance(r *rand.Rand, k kind, n int) *instance {
	pick := func(values ...float64) float64 { return values[r.IntN(len(values))] }
	return newInstance(r, k, n, pick(0, 0, 0.03, 0.3, 0.7, 1-1.5/float64(n+1)), pick(0, 0.3, 1), pick(1e-3, 0.2, 2))
}

func (in *instance) Exact(i, j int) float64 {
	in.refined = append(in.refined, edge{int32(i), int32(j)})
	return in.truth[i*in.n+j]
}

// pose fills p with the problem as it was drawn, reusing p's storage.
func (in *instance) pose(p *Problem, pairs int) *Problem {
	in.refined = in.refined[:0]
	p.Packets, p.Pairs, p.Refiner = in.n, pairs, in
	p.Cost = append(p.Cost[:0], in.given...)
	if p.Bound = append(p.Bound[:0], in.bound...); in.bound == nil {
		p.Bound = nil
	}
	return p
}

func (in *instance) wasRefined(i, j int) bool {
	return slices.Contains(in.refined, edge{int32(i), int32(j)})
}
