package traffic

import "github.com/fivenines/fivenines/model/internal/sample"

// Periodic gives user i a packet in the phases t ≡ i modulo the period.
type Periodic struct {
	Users, Period uint64

	next [1]float64 // 1 + the next phase's place in the period; 0 before the first
}

// State implements [Model].
func (p *Periodic) State() []float64 { return p.next[:] }

// due returns the next phase's place in the period, and how many users it has.
func (p *Periodic) due(s *sample.Sampler) (turn uint64, count int) {
	if p.next[0] == 0 {
		p.next[0] = float64(1 + s.Clock(p.Period))
	}
	turn = uint64(p.next[0]) - 1
	return turn, int((p.Users + p.Period - 1 - turn) / p.Period)
}

// Arrive implements [Model].
func (p *Periodic) Arrive(s *sample.Sampler) (users []uint16, alarm bool) {
	turn, count := p.due(s)
	if p.next[0]++; turn+1 == p.Period {
		p.next[0] = 1
	}
	return s.Every(count, turn, p.Period), false
}

var certainly = []float64{1}

// Forecast implements [Forecaster].
func (p *Periodic) Forecast(s *sample.Sampler) (f Forecast) {
	_, f[Calm].Least = p.due(s)
	f[Calm].Chance, f[Calm].Probability = 1, certainly
	return f
}

// Nearness implements [Clocked].
func (p *Periodic) Nearness(int) float64 {
	return nearness(p.Users, p.Period, (uint64(p.next[0])+p.Period-2)%p.Period)
}

// nearness is the share with packets among the turns from this one to the last user's.
func nearness(users, period, turn uint64) float64 {
	if turn < users {
		return 0
	}
	return float64(users) / float64(users+period-turn)
}
