package outlook

import (
	"github.com/fivenines/fivenines/internal/base/portable"
	"github.com/fivenines/fivenines/model"
)

// backlogTail is a generous large-deviation estimate of how often the queue gets
// long. It only decides how much room to leave for bursts that were not seen.
type backlogTail struct {
	scenario model.Scenario
	levels   []backlogLevel
}

// backlogLevel is how probable it is that so many packets wait between phases.
type backlogLevel struct{ packets, probability float64 }

// newBacklogTail multiplies up the Cramér–Lundberg decay from level to level. The
// decay steepens as the backlog grows, because the packets then served have been
// postponed more often, have the stricter targets given, and so fail less.
func newBacklogTail(s model.Scenario, targets []float64) backlogTail {
	const stepsPerRound = 10
	capacity := float64(s.Capacity())
	step := capacity / stepsPerRound
	// Ordinary failures leave this many waiting with no burst at all.
	usual := float64(min(float64(s.Retransmissions), 1) * (1 + float64(2*targets[0]*s.Load)))
	tail, probability := backlogTail{s, []backlogLevel{{usual, 1}}}, 1.0
	for i := range s.Retransmissions * stepsPerRound {
		round, older := i/stepsPerRound, float64(i%stepsPerRound)/stepsPerRound
		failure := float64((1-older)*targets[round]) + float64(older*targets[round+1])
		if packets := float64(float64(i+1) * step); packets > usual {
			probability *= portable.Exp(float64(-min(step, packets-usual) * decay(s, failure)))
			tail.levels = append(tail.levels, backlogLevel{packets, probability})
		}
	}
	return tail
}

// decay is the θ > 0 at which E[exp(θ × growth of the backlog)] = 1 in a full
// phase, or 0 where the backlog does not drift down.
func decay(s model.Scenario, failure float64) float64 {
	users, capacity := float64(s.Users), float64(s.Capacity())
	low, high := 0.0, 40.0
	for range 24 {
		theta := (low + high) / 2
		odds := portable.Expm1(theta)
		arriving := float64(users * portable.Log1p(float64(s.Load/users*odds)))
		failing := float64(capacity * portable.Log1p(float64(failure*odds)))
		if arriving+failing < theta*capacity {
			low = theta
		} else {
			high = theta
		}
	}
	return low
}

// queueExceeds is the probability that, with the new arrivals, more than that
// many packets are queued. It takes the likeliest backlog to start from.
func (b backlogTail) queueExceeds(packets float64) (probability float64) {
	for _, level := range b.levels {
		probability = max(probability, level.probability*arrivalTail(b.scenario, packets+1-level.packets))
	}
	return probability
}
