package estimate

import "github.com/fivenines/fivenines/internal/point/shard"

const mostBlocks = 64

// blocks group a series by the numbers of its replications. Replications of one
// number share their random numbers, so the blocks of two points can be paired.
type blocks struct {
	sums  []shard.Row
	shift int // a block holds the rows that start within 2^shift replications
	next  int64
}

func (b *blocks) add(r shard.Row) {
	for ; b.next>>b.shift >= mostBlocks; b.shift++ {
		merged := make([]shard.Row, (len(b.sums)+1)/2)
		for i, sums := range b.sums {
			merged[i/2].Add(sums)
		}
		b.sums = merged
	}
	at := int(b.next >> b.shift)
	b.sums = append(b.sums, make([]shard.Row, at+1-len(b.sums))...)
	b.sums[at].Add(r)
	b.next += r.Replications
}

// errors returns each block's part in the error of a fit.
func (b *blocks) errors(q quantity, f fit, total *shard.Row) []float32 {
	errors, mean := make([]float32, len(b.sums)), q.top(total)/q.bottom(total)
	for i := range b.sums {
		block := &b.sums[i]
		e := q.top(block) - float64(mean*q.bottom(block))
		for _, t := range f.terms {
			e -= float64(t.slope * (t.column(block) - float64(t.column(total)/f.bottom*q.bottom(block))))
		}
		errors[i] = float32(e / (f.value * f.bottom))
	}
	return errors
}
