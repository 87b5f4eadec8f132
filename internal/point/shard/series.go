package shard

import "github.com/fivenines/fivenines/model"

const (
	// FullSeconds is the nominal CPU time of a shard once a point has run for
	// some minutes: the default size on a long campaign. With the ack wait, it is
	// how long a dead worker's shard may wait for a free slot.
	FullSeconds = 8
	// Under this, the queue and the disk would take a noticeable share of the time.
	efficientSeconds = 0.25
	// A shard adds a fraction to those before it, which bounds how far a point
	// overshoots its rule: a half up to the efficient size, then a sixteenth.
	earlyDivisor, lateDivisor = 2, 16
	// A tiny budget should finish at once.
	firstSeconds = 0.05
	// The first shard has at least this many replications where they take under
	// a second each, so that even the smallest budget gives an interval.
	leastFirst = 4

	surveySeconds      = 0.1
	surveyReplications = 24
)

// Series is the sizes of the shards of one scenario and method. They start
// small, so that an easy point stops early, and grow with the index.
type Series struct {
	first, efficient, full int64 // replications a shard
	measured               int64 // phases a replication
}

// NewSeries returns the series of a valid scenario.
func NewSeries(s model.Scenario, m Method) Series {
	if m.Task != "" {
		return Series{1, 1, 1, 1}
	}
	seconds := ReplicationSeconds(s, m)
	_, measured := m.Phases(s)
	series := Series{
		first:     max(min(int64(firstSeconds/seconds), MaxRows), min(int64(leastFirst/seconds), leastFirst), 1),
		efficient: int64(efficientSeconds / seconds),
		full:      max(int64(FullSeconds/seconds), 1), measured: int64(measured),
	}
	if m.Estimator != model.Plain { // a survey should take one shard
		series.first = max(series.first, min(int64(surveySeconds/seconds), surveyReplications))
	}
	return series
}

// sizeAfter is the size of the shard that follows that many replications.
func (s Series) sizeAfter(before int64) int64 {
	return min(max(s.first, min(before/earlyDivisor, s.efficient), before/lateDivisor), s.full)
}

// span returns a shard's first replication and how many it has.
func (s Series) span(index int) (first, count int64) {
	for count = s.sizeAfter(0); index > 0 && count < s.full; index-- {
		first += count
		count = s.sizeAfter(first)
	}
	return first + int64(index)*count, count
}

// ShardsFor returns how many shards it takes to measure at least that many phases.
func (s Series) ShardsFor(phases int64) int {
	wanted, done, shards := (phases+s.measured-1)/s.measured, int64(0), 0
	for ; done < wanted && s.sizeAfter(done) < s.full; shards++ {
		done += s.sizeAfter(done)
	}
	return shards + int((max(wanted-done, 0)+s.full-1)/s.full)
}
