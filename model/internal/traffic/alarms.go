package traffic

import "github.com/fivenines/fivenines/model/internal/sample"

// Alarms are the Markov chain of a cell's regimes.
type Alarms struct {
	Start, End float64 // their probabilities, at the start of a phase
}

// chance is that of an alarm in the next phase. latest is 1 + the regime of the one before, or 0 if there was none.
func (a Alarms) chance(latest float64) float64 {
	switch {
	case a.Start == 0:
		return 0
	case latest == 0:
		return a.Start / (a.Start + a.End)
	case latest == 1+Alarm:
		return 1 - a.End
	}
	return a.Start
}

func (a Alarms) next(s *sample.Sampler, latest *float64) (regime int) {
	if a.Start > 0 && s.Alarm(a.chance(*latest)) {
		regime = Alarm
	}
	*latest = float64(1 + regime)
	return regime
}
