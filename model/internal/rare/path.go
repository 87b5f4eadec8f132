// Package rare finds rare events by splitting, in any system whose state can be
// copied, stepped and scored.
package rare

import (
	"context"

	"github.com/fivenines/fivenines/model/internal/random"
)

// Laws is the number of tilted laws that a path can step under.
const Laws = 3

const natural = -1

// Path is one trajectory of a system.
type Path interface {
	Save(slot int)
	Load(slot int)
	Uniform() float64
	Arrivals() int
	Census() Census
	Weigh(weight float64, arrivals, near int)
	Step(arrivals, law int) (meanLikelihood float64)
}

// System is what splitting needs to run replications.
type System struct {
	Trunk, Branch, Scout          Path
	Arrivals                      *random.Binomial
	LastRound, Capacity, Measured int
	WarmUp                        func(ctx context.Context, seed, number uint64)
	Measure                       func(seed, number uint64)
}
