package traffic

import "github.com/fivenines/fivenines/model/internal/sample"

// Random is Bernoulli or Poisson traffic, with or without alarms.
type Random struct {
	Counts  [Regimes]*sample.Count // of a phase's packets
	Repeats bool                   // a user may get several packets in one phase
	// The probabilities that an alarm starts and ends, at the start of a phase.
	AlarmStart, AlarmEnd float64

	latest [1]float64 // 1 + the regime of the latest phase; 0 before the first
}

// State implements [Model].
func (r *Random) State() []float64 { return r.latest[:] }

func (r *Random) alarmChance() float64 {
	switch {
	case r.AlarmStart == 0:
		return 0
	case r.latest[0] == 0:
		return r.AlarmStart / (r.AlarmStart + r.AlarmEnd)
	case r.latest[0] == 1+Alarm:
		return 1 - r.AlarmEnd
	}
	return r.AlarmStart
}

// Arrive implements [Model].
func (r *Random) Arrive(s *sample.Sampler) (users []uint16, alarm bool) {
	regime := Calm
	if r.AlarmStart > 0 && s.Alarm(r.alarmChance()) {
		regime = Alarm
	}
	r.latest[0] = float64(1 + regime)
	count := s.Arrivals(r.Counts[regime])
	if r.Repeats {
		return s.Independent(count), regime == Alarm
	}
	return s.Distinct(count), regime == Alarm
}

// Forecast implements [Forecaster].
func (r *Random) Forecast(*sample.Sampler) (f Forecast) {
	f[Alarm].Chance = r.alarmChance()
	f[Calm].Chance = 1 - f[Alarm].Chance
	for regime, count := range r.Counts {
		if count != nil {
			f[regime].Probability, f[regime].Least = count.Probability, count.Least
		}
	}
	return f
}
