package matching

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"
)

const promisedAccuracy = 1e-9

// exhaustive returns the least cost of 0, 1, 2... pairs, as far as they exist,
// by dynamic programming over the subsets of packets.
func exhaustive(in *instance) []float64 {
	bySubset := make([]float64, 1<<in.n)
	byPairs := []float64{0}
	for set := uint(1); set < 1<<in.n; set++ {
		size := bits.OnesCount(set)
		if size%2 == 1 {
			continue
		}
		i, least := bits.TrailingZeros(set), math.Inf(1)
		for rest := set & (set - 1); rest != 0; rest &= rest - 1 {
			j := bits.TrailingZeros(rest)
			least = min(least, in.truth[i*in.n+j]+bySubset[set&^(1<<i|1<<j)])
		}
		bySubset[set] = least
		if size/2 < len(byPairs) {
			byPairs[size/2] = min(byPairs[size/2], least)
		} else if !math.IsInf(least, 1) {
			byPairs = append(byPairs, least)
		}
	}
	return byPairs
}

// audit checks that mates is a matching and that the refiner was used as
// promised, and returns the number of pairs and their true cost.
func audit(t *testing.T, in *instance, mates []int32) (pairs int, total float64) {
	t.Helper()
	if len(mates) != in.n {
		t.Fatalf("%d mates for %d packets", len(mates), in.n)
	}
	seen := map[edge]bool{}
	for _, e := range in.refined {
		if e.from >= e.to || seen[e] || !in.bound[int(e.from)*in.n+int(e.to)] {
			t.Fatalf("refined %v, which is out of order, repeated or exact", e)
		}
		seen[e] = true
	}
	for i, mate := range mates {
		j := int(mate)
		if j == unmatched {
			continue
		}
		if int(mates[j]) != i || math.IsInf(in.truth[i*in.n+j], 1) {
			t.Fatalf("%v is not a matching of allowed pairs", mates)
		}
		if i < j {
			if in.bound != nil && in.bound[i*in.n+j] && !in.wasRefined(i, j) {
				t.Fatalf("chose (%d, %d) without refining it", i, j)
			}
			pairs++
			total += in.truth[i*in.n+j]
		}
	}
	return pairs, total
}

func TestEqualsExhaustiveSearch(t *testing.T) {
	for seed, k := range kinds {
		t.Run(k.name, func(t *testing.T) {
			r := rand.New(rand.NewPCG(1, uint64(seed)))
			var m Matcher
			for trial := range 1500 {
				n := trial % 14
				if trial%100 == 0 {
					n = 14 + r.IntN(5)
				}
				in := anyInstance(r, k, n)
				least := exhaustive(in)
				for asked := range n/2 + 2 {
					pairs, total := audit(t, in, m.Match(in.pose(&Problem{}, asked)))
					want := min(asked, len(least)-1)
					if pairs != want || math.Abs(total-least[want]) > promisedAccuracy*least[want] {
						t.Fatalf("trial %d, %d packets, %d asked: %d pairs cost %g, want %d at %g",
							trial, n, asked, pairs, total, want, least[want])
					}
				}
			}
		})
	}
}

func TestGreedyStartMatchesAllNewPackets(t *testing.T) {
	r := rand.New(rand.NewPCG(8, 0))
	var m Matcher
	for n := 4; n <= 40; n += 2 {
		p := newInstance(r, kinds[0], n, 0, 0, 0).pose(&Problem{}, n/2)
		m.reset(p, n, p.Cost)
		if m.startGreedily(n / 2); slices.Contains(m.mate, unmatched) {
			t.Errorf("the start left %v", m.mate)
		}
	}
}

// Only the rare blossom search refines a pair that it does not choose.
func TestTightBoundsSpareUnchosenPairs(t *testing.T) {
	r := rand.New(rand.NewPCG(10, 0))
	var m Matcher
	chosen, refined := 0, 0
	for trial := range 400 {
		in := newInstance(r, kinds[trial%4], 20, 0.01, 1, 0)
		pairs, _ := audit(t, in, m.Match(in.pose(&Problem{}, 10)))
		chosen, refined = chosen+pairs, refined+len(in.refined)
	}
	if refined > chosen+chosen/5 {
		t.Errorf("refined %d pairs to choose %d", refined, chosen)
	}
}

func TestEarlierCallsLeaveNoTrace(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 0))
	var used Matcher
	for trial := range 3000 {
		n := r.IntN(40)
		in, pairs := anyInstance(r, kinds[trial%len(kinds)], n), n/2-r.IntN(n/2+1)*r.IntN(2)
		want := new(Matcher).Match(in.pose(&Problem{}, pairs))
		wantRefined := slices.Clone(in.refined)
		got := used.Match(in.pose(&Problem{}, pairs))
		if !slices.Equal(got, want) || !slices.Equal(in.refined, wantRefined) {
			t.Fatalf("trial %d: a used matcher gave %v after refining %v, a new one %v after %v",
				trial, got, in.refined, want, wantRefined)
		}
	}
}

func TestDoesNotAllocateOnceGrown(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 0))
	var instances []*instance
	for trial := range 200 {
		instances = append(instances, newInstance(r, kinds[trial%len(kinds)], 2+r.IntN(30), 0.2, 0.5, 0.2))
	}
	// The count has the runtime's own in it, which seldom come three times in a row. A matcher's come every time.
	allocations := 1.0
	for try := 0; try < 3 && allocations != 0; try++ {
		var m Matcher
		var p Problem
		allocations = testing.AllocsPerRun(1, func() { // which does not count its first call
			for _, in := range instances {
				for pairs := range in.n/2 + 1 {
					m.Match(in.pose(&p, pairs))
				}
			}
		})
	}
	if allocations != 0 {
		t.Errorf("%v allocations", allocations)
	}
}
