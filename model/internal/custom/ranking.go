package custom

import (
	"math"
	"math/bits"
	"slices"

	"github.com/fivenines/fivenines/internal/point/formula"
	"github.com/fivenines/fivenines/model/internal/cell"
	"github.com/fivenines/fivenines/model/internal/paper"
)

// rank puts each ticket's strength into its upper bits.
func (f *formulas) rank(phase *cell.Phase) error {
	priorities := f.result(formula.Priority)
	if priorities == nil {
		for i, t := range f.tickets {
			if p := &phase.Queue[t]; p.Round == f.cell.LastRound {
				f.tickets[i] = paper.LastRoundTicket(t.Place(), p.Plan.SNR*p.Price)
			} else {
				f.tickets[i] = paper.RegretTicket(t.Place(), f.regrets[t])
			}
		}
		return nil
	}
	if len(f.tickets) > f.cell.Blocks && f.rankShort(phase, priorities) {
		return nil
	}
	for _, t := range f.tickets {
		if math.IsNaN(priorities[t]) {
			return f.fault(phase, formula.Priority, t.Place(), "a number")
		}
	}
	if len(f.tickets) <= f.cell.Blocks { // all are served
		return nil
	}
	// A ticket has no room for both a longer priority and a random number, so it gets its rank by the two.
	f.keys = slices.Grow(f.keys[:0], 2*len(f.tickets))
	for _, t := range f.tickets {
		b := math.Float64bits(priorities[t] + 0)
		ordered := b ^ (uint64(int64(b)>>63) | 1<<63)
		f.keys = append(f.keys, ordered&^uint64(cell.PlaceMask)|phase.Random.Uint64()&uint64(cell.PlaceMask))
	}
	rankBy(f.keys, f.tickets)
	return nil
}

// rankShort gives each ticket its priority and a random number. It reports false, and
// changes nothing, unless all the priorities fit 32 bits, as whole numbers do.
func (f *formulas) rankShort(phase *cell.Phase, priorities []float64) bool {
	const drawsPerNumber = 4
	for _, priority := range priorities {
		if float64(float32(priority)) != priority {
			return false
		}
	}
	var draws uint64
	for i, t := range f.tickets {
		if draws >>= 64 / drawsPerNumber; i%drawsPerNumber == 0 {
			draws = phase.Random.Uint64()
		}
		b := math.Float32bits(float32(priorities[t]) + 0)
		ordered := b ^ (uint32(int32(b)>>31) | 1<<31)
		f.tickets[i] = t | cell.Ticket(uint64(ordered)<<32|uint64(uint32(draws)<<16))&^cell.PlaceMask
	}
	return true
}

// rankBy counts, for each key, those below it. It uses the room after the keys.
func rankBy(keys []uint64, tickets []cell.Ticket) {
	const mostToCount, one = 64, cell.PlaceMask + 1
	if len(keys) > mostToCount {
		sorted := append(keys[len(keys):], keys...)
		slices.Sort(sorted)
		for i, key := range keys {
			below, _ := slices.BinarySearch(sorted, key)
			tickets[i] += cell.Ticket(below) * one
		}
		return
	}
	for i, key := range keys {
		var below uint64
		for _, other := range keys {
			_, less := bits.Sub64(other, key, 0)
			below += less
		}
		tickets[i] += cell.Ticket(below) * one
	}
}
