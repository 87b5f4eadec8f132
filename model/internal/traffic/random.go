package traffic

import "github.com/fivenines/fivenines/model/internal/sample"

// Random is Bernoulli or Poisson traffic, with or without alarms.
type Random struct {
	Counts  [Regimes]*sample.Count // of a phase's packets
	Repeats bool                   // a user may get several packets in one phase
	Alarms  Alarms

	latest [1]float64 // 1 + the regime of the latest phase; 0 before the first
}

// State implements [Model].
func (r *Random) State() []float64 { return r.latest[:] }

// Arrive implements [Model].
func (r *Random) Arrive(s *sample.Sampler) (users []uint16, alarm bool) {
	regime := r.Alarms.next(s, &r.latest[0])
	count := s.Arrivals(r.Counts[regime])
	if r.Repeats {
		return s.Independent(count), regime == Alarm
	}
	return s.Distinct(count), regime == Alarm
}

// Forecast implements [Forecaster].
func (r *Random) Forecast(*sample.Sampler) (f Forecast) {
	f[Alarm].Chance = r.Alarms.chance(r.latest[0])
	f[Calm].Chance = 1 - f[Alarm].Chance
	for regime, count := range r.Counts {
		if count != nil {
			f[regime].Probability, f[regime].Least = count.Probability, count.Least
		}
	}
	return f
}
