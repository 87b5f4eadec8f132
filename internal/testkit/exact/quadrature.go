package exact

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat/distuv"
)

type node struct{ at, weight float64 }

// nodes integrate over a range with Gauss-Legendre panels, which also end at each cut.
func nodes(low, high float64, panels int, cuts []float64, density func(float64) float64) (all []node) {
	const order = 6
	edges := slices.DeleteFunc(slices.Clone(cuts), func(x float64) bool { return x <= low || x >= high })
	for i := range panels {
		edges = append(edges, low+(high-low)*float64(i)/float64(panels))
	}
	edges = slices.Compact(slices.Sorted(slices.Values(append(edges, high))))
	var at, weight [order]float64
	for i := range len(edges) - 1 {
		quad.Legendre{}.FixedLocations(at[:], weight[:], edges[i], edges[i+1])
		for j, x := range at {
			all = append(all, node{x, weight[j] * density(x)})
		}
	}
	return all
}

func geometric(from, factor float64, count int) (cuts []float64) {
	for i := range count {
		cuts = append(cuts, from*math.Pow(factor, float64(i)))
	}
	return cuts
}

func flat(float64) float64 { return 1 }

// place is a packet with only its place filled in.
type place struct {
	Packet
	weight float64
}

func (c *Cell) places() (places []place) {
	add := func(distance, shadow, weight float64) {
		p := place{weight: weight}
		p.Has[Distance], p.Has[PathlossDB] = distance, 10*c.PathlossExponent*math.Log10(distance)+shadow
		places = append(places, p)
	}
	near, far := c.MinDistance, c.MaxDistance
	if near == far && c.ShadowingDB == 0 {
		add(near, 0, 1)
		return places
	}
	var cuts []float64
	if c.ShadowingDB > 0 {
		for _, cut := range c.Policy.Cuts[PathlossDB] {
			cuts = append(cuts, cut-10*c.PathlossExponent*math.Log10(near))
		}
		for _, n := range nodes(-12*c.ShadowingDB, 12*c.ShadowingDB, 32, cuts, distuv.Normal{Sigma: c.ShadowingDB}.Prob) {
			add(near, n.at, n.weight)
		}
		return places
	}
	for _, cut := range c.Policy.Cuts[PathlossDB] {
		cuts = append(cuts, math.Pow(10, cut/10/c.PathlossExponent))
	}
	density := func(d float64) float64 {
		if c.Disc {
			return 2 * d / (far*far - near*near)
		}
		return 1 / (far - near)
	}
	for _, n := range nodes(near, far, 12, append(cuts, c.Policy.Cuts[Distance]...), density) {
		add(n.at, 0, n.weight)
	}
	return places
}

func (c *Cell) randoms(round int) []node {
	if !c.Policy.reads(Random, round) {
		return []node{{0.5, 1}}
	}
	return nodes(0, 1, 1, c.Policy.Cuts[Random], flat)
}

// gainDensity is that of a sum of as many exponentials as there are antennas.
func (c *Cell) gainDensity(z float64) float64 {
	density := math.Exp(-z)
	for k := 1; k < c.Antennas; k++ {
		density *= z / float64(k)
	}
	return density
}

// gains are those that a policy knows beforehand.
func (c *Cell) gains() []node {
	if c.HARQ != "finite_ir" {
		return []node{{1, 1}}
	}
	return nodes(0, 100, 50, append(geometric(2, 0.7, 110), c.Policy.Cuts[Gain]...), c.gainDensity)
}

// shortfalls are the SNRs under the threshold, with no density yet.
func (c *Cell) shortfalls() []node {
	need := c.threshold()
	cuts := geometric(need, 0.3, 4)
	if c.Policy.Round == 0 && c.Policy.Cuts != nil { // its power may be very low
		cuts = geometric(need, 0.3, 12)
	}
	for _, residual := range c.Policy.Cuts[Residual] {
		if c.HARQ == "ir" {
			cuts = append(cuts, (need-residual)/(1+residual))
		} else {
			cuts = append(cuts, need-residual)
		}
	}
	return nodes(0, need, 2, cuts, flat)
}
