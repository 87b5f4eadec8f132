package shard

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/fivenines/fivenines/internal/base/detach"
	"github.com/fivenines/fivenines/internal/point/parameter"
)

// policyPatience is how long a policy in Go may take over a few phases.
const policyPatience = 20 * time.Second

// stuck holds the identities of the points whose policy has not returned. Each try would take another core for good.
var stuck sync.Map

// Guard runs the work of a shard. It returns soon after ctx ends, however long a phase takes,
// and fails a shard whose policy in Go does not return.
func Guard[T any](ctx context.Context, s Spec, work func(context.Context) (T, error)) (result T, err error) {
	policy := s.Scenario.Policy
	if policy.Version == 0 {
		return detach.Run(ctx, 0, work)
	}
	point := parameter.ID(s.Scenario)
	if _, known := stuck.Load(point); !known {
		if result, err = detach.Run(ctx, policyPatience, work); !errors.Is(err, detach.ErrStuck) {
			return result, err
		}
		stuck.Store(point, true)
	}
	return result, fmt.Errorf("the policy %s has not returned within %v; look for an endless loop in it", policy.Name, policyPatience)
}

// ComputeGuarded is [Compute] under [Guard].
func ComputeGuarded(ctx context.Context, s Spec) ([]Row, error) {
	return Guard(ctx, s, func(ctx context.Context) ([]Row, error) { return Compute(ctx, s) })
}
