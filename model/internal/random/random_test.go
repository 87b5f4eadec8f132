package random

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
)

func assertCount(t *testing.T, what string, index, got int, want float64) {
	t.Helper()
	if math.Abs(float64(got)-want) > 5*math.Sqrt(want)+1 {
		t.Errorf("%s %d came %d times, want about %.1f", what, index, got, want)
	}
}

func TestBinomialFollowsItsLaw(t *testing.T) {
	const draws = 200000
	var stream Stream
	stream.Restart(1, 0, 0)
	for _, law := range []distuv.Binomial{{N: 40, P: 0.2}, {N: 1, P: 0.5}, {N: 10000, P: 0.03}, {N: 40, P: 0.999}} {
		b := NewBinomial(int(law.N), law.P)
		seen := make([]int, int(law.N)+1)
		for range draws {
			seen[b.Draw(&stream)]++
		}
		for k, p := range b.Probability {
			if want := law.Prob(float64(b.Least + k)); math.Abs(p-want) > 1e-9*want {
				t.Errorf("%v: P(%d) = %g, want %g", law, b.Least+k, p, want)
			}
		}
		for count, n := range seen {
			assertCount(t, "count", count, n, draws*law.Prob(float64(count)))
		}
	}
	if none, all := NewBinomial(7, 0).Draw(&stream), NewBinomial(7, 1).Draw(&stream); none != 0 || all != 7 {
		t.Errorf("certain counts are %d and %d, want 0 and 7", none, all)
	}
}

func TestSubsetsAreDistinctAndEquallyLikely(t *testing.T) {
	const draws, subsets = 210000, 210 // of 6 among 10
	var stream Stream
	stream.Restart(1, 0, 0)
	sampler, seen := NewSubset(10), map[int]int{}
	for range draws {
		set := 0
		for _, user := range sampler.Draw(&stream, 6) {
			set |= 1 << user
		}
		seen[set]++
	}
	if len(seen) != subsets {
		t.Fatalf("saw %d sets, want %d", len(seen), subsets)
	}
	for set, n := range seen {
		assertCount(t, "set", set, n, draws/subsets)
	}
}

func TestEveryKeyNamesItsOwnStream(t *testing.T) {
	seen := map[uint64]bool{}
	var stream Stream
	for key := range uint64(4096) {
		stream.Restart(key&15, key>>4&15, key>>8)
		seen[stream.Uint64()] = true
	}
	if len(seen) != 4096 {
		t.Errorf("4096 keys gave %d streams", len(seen))
	}
}
