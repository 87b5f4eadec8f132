package sweep

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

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
	return s.Find.variation.point(from, []string{s.Find.Parameter}, []float64{value})
}

// Candidate is [Sweep.Probe] for the parameters of its Optimize, in the order of their ranges.
func (s *Sweep) Candidate(from Point, values []float64) (Point, error) {
	if s.Optimize == nil || len(values) != len(s.Optimize.Over) {
		return Point{}, fmt.Errorf("sweep %q has no optimize block over %d parameters", s.Name, len(values))
	}
	return s.Optimize.variation.point(from, s.Optimize.parameters(), values)
}

// variation is what it takes to make one of a sweep's points from another.
type variation struct {
	known   *catalog
	classes []class
	// What the file set, and another point therefore keeps.
	fixedFadeDrop, fixedActivation bool
	calm                           bool // it sets burst_start, which may be 0
}

// unlessPlain is nil where a point needs nothing but its parameters.
func (v *variation) unlessPlain() *variation {
	if v.known == builtIn && !v.fixedFadeDrop && !v.fixedActivation {
		return nil
	}
	return v
}

func (v *variation) point(from Point, names []string, values []float64) (Point, error) {
	s, err := v.vary(from.Scenario, names, values)
	if err != nil {
		return Point{}, err
	}
	return newPoint(s), nil
}

// vary works without a variation too, as for a Find that a program has made.
func (v *variation) vary(from model.Scenario, names []string, values []float64) (model.Scenario, error) {
	s := from
	v = cmp.Or(v, &variation{known: builtIn})
	for i, name := range names {
		slot, known := v.known.slots[name]
		if !known || math.IsNaN(values[i]) || math.IsInf(values[i], 0) {
			return s, fmt.Errorf("cannot set %s to %g", name, values[i])
		}
		if err := v.known.store(&v.known.parameters[slot], &s, expr.Decimal(values[i])); err != nil {
			return s, err
		}
	}
	if slices.Contains(names, "target_bler") && !slices.Contains(names, "fade_drop") && !v.fixedFadeDrop {
		s.FadeDrop = defaultFadeDrop(s.TargetBLER)
	}
	evaluator := &expr.Evaluator{Column: v.known.column}
	if s.Users != from.Users && v.fixedActivation {
		share, errShare := evaluator.Arithmetic(expr.Decimal(from.Load), '/', expr.Decimal(float64(from.Users)))
		load, errLoad := evaluator.Arithmetic(share, '*', expr.Decimal(float64(s.Users)))
		if err := errors.Join(errShare, errLoad); err != nil {
			return s, err
		}
		s.Load = load.Float()
	}
	if err := v.complete(&s, evaluator); err != nil {
		return s, err
	}
	if found := faults(s); len(found) > 0 {
		return s, found[0]
	}
	return s, nil
}

// complete gives a point what follows from its parameters: its classes, and its policy's formulas.
func (v *variation) complete(s *model.Scenario, e *expr.Evaluator) error {
	if v.classes != nil {
		s.Classes = nil
	}
	point := *s
	for _, c := range v.classes {
		r := classResolver{v, c, e, &point, map[string]expr.Value{}}
		own, err := r.resolve()
		if err = cmp.Or(err, e.Spend(pointSteps+distanceSteps*(len(own.Distances)+len(own.PathlossesDB)))); err != nil {
			return err
		}
		s.Classes = append(s.Classes, own)
	}
	return v.known.bind(s, e)
}
