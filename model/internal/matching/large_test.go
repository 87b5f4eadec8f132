package matching

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func expectOptimum(t *testing.T, in *instance, mates []int32, wantPairs int, want float64) {
	t.Helper()
	if pairs, total := audit(t, in, mates); pairs != wantPairs || math.Abs(total-want) > promisedAccuracy*want {
		t.Fatalf("%d packets: %d pairs cost %.15g, want %d at %.15g", in.n, pairs, total, wantPairs, want)
	}
}

// bandedOptima returns the least cost of 0, 1, 2... pairs, where only packets
// at most width apart in the given line may pair. It walks the line, keeping
// the set of packets ahead that are taken already.
func bandedOptima(in *instance, line []int, width int) []float64 {
	table := func() [][]float64 {
		byTaken := make([][]float64, 1<<width)
		for taken := range byTaken {
			byTaken[taken] = slices.Repeat([]float64{math.Inf(1)}, in.n/2+2)
		}
		return byTaken
	}
	least := table()
	least[0][0] = 0
	for at, i := range line {
		next := table()
		for taken, byPairs := range least {
			for pairs, cost := range byPairs[:in.n/2+1] {
				next[taken>>1][pairs] = min(next[taken>>1][pairs], cost)
				for step := 1; taken&1 == 0 && step <= width && at+step < in.n; step++ {
					if taken>>step&1 == 0 {
						to := &next[(taken|1<<step)>>1][pairs+1]
						*to = min(*to, cost+in.truth[i*in.n+line[at+step]])
					}
				}
			}
		}
		least = next
	}
	return least[0][:slices.Index(least[0], math.Inf(1))]
}

func TestLargeBandedProblemsEqualDynamicProgramming(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 0))
	var m Matcher
	for trial := range 10 * len(kinds) {
		n, width := 20+r.IntN(130), 2+r.IntN(5)
		in, line := anyInstance(r, kinds[trial%len(kinds)], n), r.Perm(n)
		for a, i := range line {
			for b, j := range line {
				if max(a-b, b-a) > width {
					in.truth[i*n+j], in.given[i*n+j] = math.Inf(1), math.Inf(1)
				}
			}
		}
		least := bandedOptima(in, line, width)
		for _, asked := range []int{n / 2, n/2 - 1, n / 3, r.IntN(n / 2)} {
			want := min(asked, len(least)-1)
			expectOptimum(t, in, m.Match(in.pose(&Problem{}, asked)), want, least[want])
		}
	}
}

// planted builds dense costs around a proof of optimality. Every packet and
// each of a nest of odd sets has a price, and a pair costs at least the prices
// of the sets that it leaves. Every perfect matching leaves each odd set, so
// none is cheaper than all prices together, and 0–1, 2–3... costs just that.
func planted(r *rand.Rand, n int) (k kind, optimum float64) {
	own := drawEach(n, r.Float64)
	for _, price := range own {
		optimum += price
	}
	type oddSet struct {
		from, to int
		price    float64
	}
	var sets []oddSet
	var nest func(from, to int)
	nest = func(from, to int) {
		if to-from < 3 {
			return
		}
		if (to-from)%2 == 1 {
			sets = append(sets, oddSet{from, to, r.Float64()})
			optimum += sets[len(sets)-1].price
		}
		cut := from + 1 + r.IntN(to-from-1)
		nest(from, cut)
		nest(cut, to)
	}
	nest(0, n)
	place := r.Perm(n)
	rule := func(i, j int) float64 {
		a, b := place[i], place[j]
		cost := own[a] + own[b]
		for _, s := range sets {
			if (s.from <= a && a < s.to) != (s.from <= b && b < s.to) {
				cost += s.price
			}
		}
		if a^1 != b {
			cost += r.Float64() / 100
		}
		return cost
	}
	return kind{"planted", func(*rand.Rand, int) func(i, j int) float64 { return rule }}, optimum
}

func TestFindsPlantedOptimum(t *testing.T) {
	r := rand.New(rand.NewPCG(6, 0))
	var m Matcher
	for _, n := range []int{20, 32, 50, 64, 96, 128, 200, 256, 600} {
		k, optimum := planted(r, n)
		in := newInstance(r, k, n, 0, 0.3, 1e-3)
		expectOptimum(t, in, m.Match(in.pose(&Problem{}, n/2)), n/2, optimum)
	}
}

// The two ways share no duals and meet different blossoms.
func TestPerfectMatchingAgreesWithOneByOne(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 0))
	var m Matcher
	for trial := range 40 * len(kinds) {
		n := 18 + r.IntN(50)
		in, asked := anyInstance(r, kinds[trial%len(kinds)], n), n/2-r.IntN(n/4)*r.IntN(2)
		m.matchOneByOne(in.pose(&Problem{}, asked), asked)
		pairs, total := audit(t, in, m.mate)
		expectOptimum(t, in, m.Match(in.pose(&Problem{}, asked)), pairs, total)
	}
}
