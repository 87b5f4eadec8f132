package progress

import "time"

const (
	rateMemory  = time.Minute // several of the longest shards
	leastSample = time.Second
)

// Rate measures how fast a total grows, over about the last minute.
type Rate struct{ samples []sample }

type sample struct {
	at    time.Time
	total float64
}

// Observe takes the total at a time and returns its growth a second, or 0 while
// it is too early to tell.
func (r *Rate) Observe(at time.Time, total float64) float64 {
	r.samples = append(r.samples, sample{at, total})
	for len(r.samples) > 2 && at.Sub(r.samples[1].at) >= rateMemory {
		r.samples = r.samples[1:]
	}
	oldest := r.samples[0]
	if at.Sub(oldest.at) < leastSample {
		return 0
	}
	return (total - oldest.total) / at.Sub(oldest.at).Seconds()
}
