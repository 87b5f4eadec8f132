package cell

import (
	"math"

	"github.com/fivenines/fivenines/internal/base/portable"
)

// Counts are the events that a cell counts one by one.
type Counts struct {
	Decoded, Undecoded, FadeDropped, BlocksUsed, Delay int64
}

// Amounts are the sums that rare events can dominate, and that splitting weights.
type Amounts struct {
	UndecodedExpected, FadeDroppedExpected float64
	Outages, Dropped                       float64
	Power, Loss                            []float64 // by user; Loss has all three kinds
}

// Tally is what a cell counts as it runs.
type Tally struct {
	Counts
	Amounts
	Arrived []int64 // by user
}

func newAmounts(users int) Amounts {
	return Amounts{Power: make([]float64, users), Loss: make([]float64, users)}
}

func newTally(users int) Tally {
	return Tally{Amounts: newAmounts(users), Arrived: make([]int64, users)}
}

func (a *Amounts) reset() {
	clear(a.Power)
	clear(a.Loss)
	*a = Amounts{Power: a.Power, Loss: a.Loss}
}

// Reset empties the tally.
func (t *Tally) Reset() {
	t.Counts = Counts{}
	t.reset()
	clear(t.Arrived)
}

// LeastDBm is the power of Tails.ByDBm[0], which also takes all below it.
const LeastDBm = -350

// Tails are the sums that take time to collect, and so are collected on request.
type Tails struct {
	NoiseDBm float64
	Levels   bool // fill in ByDBm

	Waiting       [MostRounds]float64 // the packets that began each round
	Sent, Limited float64             // transmissions
	ByDBm         []float64           // the same, by the next whole dBm at or above their power
}

// Add counts a phase with that weight.
func (t *Tails) Add(r *Report, weight float64) {
	const rounding = 1e-9
	for i := range r.Queue {
		t.Waiting[r.Queue[i].Round] += weight
	}
	for _, a := range r.Attempts {
		if a.Missed {
			continue
		}
		t.Sent += weight
		if a.Limited {
			t.Limited += weight
		}
		if t.Levels {
			dBm := float64(portable.DBPerNeper*portable.Log(larger(a.Power, 1e-300))) + t.NoiseDBm
			level := max(int(math.Ceil(dBm-rounding))-LeastDBm, 0)
			t.ByDBm = append(t.ByDBm, make([]float64, max(level+1-len(t.ByDBm), 0))...)
			t.ByDBm[level] += weight
		}
	}
}

// Reset empties the sums.
func (t *Tails) Reset() { *t = Tails{NoiseDBm: t.NoiseDBm, Levels: t.Levels, ByDBm: t.ByDBm[:0]} }

// Follow adds each of a cell's phases from now on.
func (t *Tails) Follow(c *Cell) { c.watch = func(r *Report) { t.Add(r, 1) } }
