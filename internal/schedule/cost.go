package schedule

import "github.com/fivenines/fivenines/internal/shard"

// Cost is an amount of work.
type Cost struct {
	Shards  float64
	Seconds float64 // nominal CPU time
}

func (c *Cost) add(other Cost, times float64) {
	c.Shards += other.Shards * times
	c.Seconds += other.Seconds * times
}

// costOf returns the cost of the shards from first up to the index end.
func costOf(first shard.Spec, end int) Cost {
	cost := Cost{Shards: float64(max(0, end-first.Index))}
	last := first
	last.Index = max(0, end-1)
	largest := last.Seconds()
	for spec := first; spec.Index < end; spec.Index++ {
		seconds := spec.Seconds()
		if seconds >= largest { // shards never shrink, so the rest are alike
			cost.Seconds += seconds * float64(end-spec.Index)
			break
		}
		cost.Seconds += seconds
	}
	return cost
}
