package model

import (
	"errors"
	"fmt"

	"github.com/fivenines/fivenines/model/internal/paper/finite"
)

// Targets returns the error targets, round by round, of a packet that is never
// postponed. Under [IR] it returns only the first, since later ones depend on
// what has been received. [FiniteIR] has none: see [FinitePlan].
func Targets(s Scenario) ([]float64, error) {
	if err := s.Validate(); err != nil {
		return nil, err
	}
	if s.Policy = (PolicyChoice{}); s.Access == GrantFree || len(s.Classes) > 0 || s.Validate() != nil {
		return nil, errors.New("the paper has no plan for grant-free access, for a cell with classes, or for one that only another policy can run")
	}
	switch s.HARQ {
	case CC:
		all, _ := new(s.paperConfig()).Targets()[0].Chase(s.TargetBLER, s.Retransmissions+1)
		return all, nil
	case IR:
		return []float64{new(s.paperConfig()).Targets()[0].New.Target}, nil
	default:
		return nil, errors.New("finite_ir has no fixed error targets: they depend on the channel gain")
	}
}

// FinitePlan returns the transmit power, at σ² = d = 1, and the failure
// probability of a new packet that sees that channel gain under [FiniteIR].
// A power of 0 is a postponement or, without retransmissions, a fade drop.
func FinitePlan(s Scenario, gain float64) (power, failure float64, err error) {
	const leastGain, greatestGain = 1e-19, 45
	if err := s.Validate(); err != nil {
		return 0, 0, err
	}
	if s.HARQ != FiniteIR {
		return 0, 0, fmt.Errorf("under %s the plan does not depend on the channel gain", s.HARQ)
	}
	if !(gain >= leastGain && gain <= greatestGain) {
		return 0, 0, fmt.Errorf("the gain must be from %g to %d, not %g", leastGain, greatestGain, gain)
	}
	policy := new(s.paperConfig()).Finite()[0]
	plan := policy.Plan(&finite.State{}, 0, gain)
	if plan.SNR == 0 || s.Retransmissions == 0 && gain < policy.FadeThreshold() {
		return 0, 1, nil
	}
	return plan.SNR / gain, plan.Failure, nil
}
