package matching

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestOfferEqualsItsPlainTwin(t *testing.T) {
	t.Logf("vector instructions in use: %v", hasVectors)
	r := rand.New(rand.NewPCG(9, 0))
	var fast, plain graph
	for trial := range 2000 {
		n := 1 + r.IntN(70)
		fast.reset(nil, n, nil)
		plain.reset(nil, n, nil)
		for v := range n {
			offset := []float64{r.NormFloat64(), 0, math.Inf(-1)}[r.IntN(3)]
			pace := []float64{1, outerPace}[r.IntN(2)]
			fast.due[v], fast.offset[v], fast.pace[v] = never, offset, pace
			plain.due[v], plain.offset[v], plain.pace[v] = never, offset, pace
		}
		for range 4 {
			row := drawEach(n, func() float64 { return []float64{9 * r.Float64(), 1, math.Inf(1)}[r.IntN(3)] })
			u, dual := r.Int32N(int32(n)), r.NormFloat64()
			got, want := fast.offer(u, dual, row), plain.offerPlainly(u, dual, row)
			if got != want || got != plain.earliest() || !slices.Equal(fast.due, plain.due) {
				t.Fatalf("trial %d: first event %x of %x, want %x of %x", trial, got, fast.due, want, plain.due)
			}
		}
	}
}
