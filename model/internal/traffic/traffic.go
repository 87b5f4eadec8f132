// Package traffic is who has a packet, and when.
package traffic

import "github.com/fivenines/fivenines/model/internal/sample"

// Model gives a cell its new packets.
type Model interface {
	// Arrive returns the users of the next phase's packets, in a random order, and whether
	// that phase is in an alarm. The slice is valid until the next call.
	Arrive(*sample.Sampler) (users []uint16, alarm bool)
	// State is all that the model remembers. The cell copies it with a trajectory, and
	// clears it to start as at a random time.
	State() []float64
}

// The regimes of the traffic.
const (
	Calm = iota
	Alarm
	Regimes
)

// Forecast is the law of the next phase's number of packets, in each regime.
type Forecast [Regimes]struct {
	Chance      float64
	Probability []float64 // of the counts from Least on
	Least       int
}

// Forecaster is a model that knows the law of its next count. Splitting needs that.
type Forecaster interface {
	Model
	Forecast(*sample.Sampler) Forecast
}

// Clocked is a model with periodic classes.
type Clocked interface {
	// Nearness is how near the latest phase came to a packet of such a class, up to 1. It is 0 if it had one.
	Nearness(class int) float64
}
