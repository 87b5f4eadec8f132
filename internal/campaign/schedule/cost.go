package schedule

import "github.com/fivenines/fivenines/internal/point/shard"

// Cost is an amount of work.
type Cost struct {
	Shards  float64
	Seconds float64 // nominal CPU time
	Bytes   float64 // of the sums
}

func (c *Cost) add(other Cost, times float64) {
	c.Shards += other.Shards * times
	c.Seconds += other.Seconds * times
	c.Bytes += other.Bytes * times
}

// costOf returns the cost of the shards from first up to the index end.
func costOf(first shard.Spec, end int) Cost {
	return Cost{Shards: float64(max(0, end-first.Index)), Seconds: first.SecondsUpTo(end), Bytes: first.BytesUpTo(end)}
}

// Charge takes what an attempt at a shard really cost.
func (s *Scheduler) Charge(spec shard.Spec, seconds float64) { s.uncounted[keyOf(spec)] += seconds }

// Uncounted is the part of those charges that no point has counted.
func (s *Scheduler) Uncounted() (seconds float64) {
	for _, charge := range s.uncounted {
		seconds += charge
	}
	return seconds
}
