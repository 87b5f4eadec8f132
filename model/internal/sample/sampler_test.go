package sample

import (
	"math"
	"math/rand/v2"
	"slices"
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
			seen[b.draw(stream.Uint64())]++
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
	if none, all := NewBinomial(7, 0).draw(stream.Uint64()), NewBinomial(7, 1).draw(stream.Uint64()); none != 0 || all != 7 {
		t.Errorf("certain counts are %d and %d, want 0 and 7", none, all)
	}
}

// withTape runs a test on a sampler's own streams, and on a tape. next begins each trial.
func withTape(t *testing.T, users int, test func(t *testing.T, s *Sampler, next func())) {
	s := New(users)
	s.Restart(1, 0, 0)
	t.Run("streams", func(t *testing.T) { test(t, s, s.BeginPhase) })
	var tape Tape
	var noise Stream
	noise.Restart(2, 0, 0)
	s.Use(&tape, AllSites)
	t.Run("tape", func(t *testing.T) { test(t, s, func() { s.BeginPhase(); tape.Record(&noise) }) })
}

func TestUsersAreDistinctAndEquallyLikely(t *testing.T) {
	const draws, subsets = 105000, 210 // of 6 among 10
	withTape(t, 10, func(t *testing.T, s *Sampler, next func()) {
		seen := map[int]int{}
		for range draws {
			set := 0
			next()
			for _, user := range s.Distinct(6) {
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
	})
}

func TestCountsAndNormalsHaveTheirLaws(t *testing.T) {
	const draws = 200000
	law, edges := distuv.Poisson{Lambda: 3}, []float64{math.Inf(-1), -3.7, -2, -0.5, 0, 1, 3, 3.7, math.Inf(1)}
	withTape(t, 1, func(t *testing.T, s *Sampler, next func()) {
		counts, normals, poisson := make([]int, 30), make([]int, len(edges)), NewPoisson(3)
		for range draws {
			next()
			counts[s.Arrivals(poisson)]++
			at, _ := slices.BinarySearch(edges, s.Shadow(0))
			normals[at]++
		}
		for count, n := range counts {
			assertCount(t, "count", count, n, draws*law.Prob(float64(count)))
		}
		for at := 1; at < len(edges); at++ {
			assertCount(t, "normal", at, normals[at], draws*(distuv.UnitNormal.CDF(edges[at])-distuv.UnitNormal.CDF(edges[at-1])))
		}
	})
}

func TestATapeReachesBothTailsOfACount(t *testing.T) {
	law, exact := NewBinomial(400, 0.5), distuv.Binomial{N: 400, P: 0.5}
	for _, tail := range []float64{1e-3, 1e-12, 1e-25} {
		low, high := law.Least+law.at(tail, 1-tail), law.Least+law.at(1-tail, tail)
		if exact.CDF(float64(low)) < tail || exact.CDF(float64(low-1)) > tail || low+high != 400 {
			t.Errorf("the tails of %g are at %d and %d", tail, low, high)
		}
	}
}

func TestStreamsAreTheStandardLibrarysPCG(t *testing.T) {
	var stream Stream
	var blocks blockStream
	stream.Restart(3, 4, 5)
	blocks.restart(3, 4, 5)
	portable, twin := blocks.lanes, rand.NewPCG(stream.high, stream.low)
	var draws [blockLength]uint64
	var units [blockLength]float64
	for i := range 5 * blockLength {
		if i%blockLength == 0 {
			portable.fillPortably(&draws, &units)
		}
		want, got := twin.Uint64(), unit(blocks.uint64())
		if i%3 == 0 {
			blocks.next--
			got = blocks.take(200)[0]
			blocks.next -= 199
		}
		if stream.Uint64() != want || draws[i%blockLength] != want || units[i%blockLength] != unit(want) || got != unit(want) {
			t.Fatalf("number %d differs", i)
		}
	}
}

func TestAMoveChangesOnlyWhatItNames(t *testing.T) {
	var first, second Tape
	var noise Stream
	noise.Restart(1, 0, 0)
	s := New(3)
	play := func(tape *Tape, slots ...uint16) map[[3]int]float64 {
		s.Use(tape, AllSites)
		places := make([]float64, 2)
		s.Places(1, places)
		drawn := map[[3]int]float64{{0, 0, 1}: places[0], {0, 0, 2}: places[1]}
		for phase := 1; phase <= 3; phase++ {
			tape.NextPhase()
			for round := range phase {
				for _, slot := range slots {
					drawn[[3]int{phase, round, int(slot)}] = s.Attempt(Owner{Slot: slot, Round: uint8(round)}, 0.5)
				}
			}
		}
		return drawn
	}
	first.Record(&noise)
	before := play(&first, 0, 1, 2)
	second.Replay(&first, Move{Sites: AllSites, Only: &Subject{Arrival: 2, Slot: 1, User: 2}, Round: -1, Share: 1, Step: 0.5}, &noise)
	for at, u := range play(&second, 2, 1) { // in another order, and with fewer
		if moved := at == [3]int{0, 0, 2} || at == [3]int{2, 0, 1} || at == [3]int{3, 1, 1}; moved == (u == before[at]) {
			t.Errorf("the number at %v went from %g to %g", at, before[at], u)
		}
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

// However often copies meet, each must be on the subject's block as often as chance has it.
func TestMeetingsKeepTheBlocksUniform(t *testing.T) {
	const blocks, copies, steps = 5, 4, 200_000
	var noise Stream
	noise.Restart(1, 0, 0)
	beside := func(tape *Tape) (others float64) {
		tape.NextPhase()
		var picked [copies]int
		for slot := range picked {
			if picked[slot] = int(blocks * tape.Uniform(Draw{Site: Block, Owner: Owner{Slot: uint16(slot)}})); slot > 0 && picked[slot] == picked[0] {
				others++
			}
		}
		return others
	}
	at, next := new(Tape), new(Tape)
	at.Record(&noise)
	others, total := beside(at), 0.0
	for range steps {
		if move := (Move{Only: &Subject{Arrival: 1}, Blocks: blocks, Seed: noise.Uint64()}); at.Changes(&move) {
			next.Replay(at, move, &noise)
			others, at, next = beside(next), next, at
		}
		total += others
	}
	if share := total / steps / (copies - 1); math.Abs(share*blocks-1) > 0.03 {
		t.Errorf("a copy is on the subject's block %.4f of the time", share)
	}
}
