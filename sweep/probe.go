package sweep

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/fivenines/fivenines/model"
	"github.com/fivenines/fivenines/sweep/internal/expr"
)

// Probe returns the point that differs from one of the sweep's in having the
// parameter of its Find at value. A default fade_drop follows target_bler, and
// a load given as activation follows users.
func (s *Sweep) Probe(from Point, value float64) (Point, error) {
	if s.Find == nil {
		return Point{}, fmt.Errorf("sweep %q has no find block", s.Name)
	}
	scenario, err := s.Find.probe(from.Scenario, value)
	if err != nil {
		return Point{}, err
	}
	return newPoint(scenario), nil
}

func (f *Find) probe(from model.Scenario, value float64) (model.Scenario, error) {
	s := from
	catalog := cmp.Or(f.known, builtIn)
	slot, known := catalog.slots[f.Parameter]
	if !known || math.IsNaN(value) || math.IsInf(value, 0) {
		return s, fmt.Errorf("cannot set %s to %g", f.Parameter, value)
	}
	if err := store(&catalog.parameters[slot], &s, expr.Decimal(value)); err != nil {
		return s, err
	}
	switch {
	case f.Parameter == "target_bler" && !f.fixedFadeDrop:
		s.FadeDrop = defaultFadeDrop(value)
	case f.Parameter == "users" && f.fixedActivation:
		var exact expr.Evaluator
		share, errShare := exact.Arithmetic(expr.Decimal(from.Load), '/', expr.Decimal(float64(from.Users)))
		load, errLoad := exact.Arithmetic(share, '*', expr.Decimal(value))
		if err := errors.Join(errShare, errLoad); err != nil {
			return s, err
		}
		s.Load = load.Float()
	}
	if err := catalog.bind(&s, new(expr.Evaluator)); err != nil {
		return s, err
	}
	if found := faults(s); len(found) > 0 {
		return s, found[0]
	}
	return s, nil
}
