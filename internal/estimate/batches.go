package estimate

import (
	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/internal/stats"
)

// batches are disjoint groups of replications, so they are independent. Intervals
// come from the spread between them.
type batches struct {
	rows  []shard.Row
	total shard.Row
}

// add gives a row a batch of its own, or adds it to the smallest. The choice
// does not look at outcomes.
func (b *batches) add(row shard.Row) {
	b.total.Add(row)
	if len(b.rows) < stats.MostBatches {
		b.rows = append(b.rows, shard.Row{})
		b.rows[len(b.rows)-1].Add(row)
		return
	}
	smallest := 0
	for i := range b.rows {
		if b.rows[i].Phases < b.rows[smallest].Phases {
			smallest = i
		}
	}
	b.rows[smallest].Add(row)
}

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
