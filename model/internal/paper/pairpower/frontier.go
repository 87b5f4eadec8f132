package pairpower

import "math"

// A frontier is the boundary of the set of SNRs at which two packets both meet
// their targets. It does not depend on where the users are, so one frontier
// serves a packet against every partner of a class.
type frontier struct {
	j, k demand
	// In basins[0] packet j is the strong one; basins[1] is seen with the two swapped.
	basins [2]basin
}

func (f *frontier) reset(j, k demand) {
	f.j, f.k = j, k
	forJ, forK := newConstraint(j, k), newConstraint(k, j)
	first, second := &f.basins[0], &f.basins[1]
	first.reset(&forJ, &forK)
	second.reset(&forK, &forJ)
	if forJ.Slack < 0 {
		first.findEnd(k.target)
		second.findEnd(j.target)
		return
	}
	// Without an error floor the constraints cross once, and the basins share that corner.
	if j.limit > k.limit {
		first, second = second, first
	}
	if c, ok := first.findCorner(); ok {
		first.endAtCorner(c)
		second.endAtCorner(c.swapped())
	}
}

// survey returns what is known without iterating: the cheaper corner, its power
// (+Inf if there is none), and each basin's bound.
func (f *frontier) survey(w weights) (corner point, power, bound0, bound1 float64) {
	corner = f.basins[0].corner
	power, bound0 = f.basins[0].survey(w)
	other, bound1 := f.basins[1].survey(w.swapped())
	if other < power {
		corner, power = f.basins[1].corner.swapped(), other
	}
	return corner, power, bound0, bound1
}

// cheapest returns the feasible point of least power.
func (f *frontier) cheapest(w weights) point {
	if p, ok := f.descend(w); ok {
		return p
	}
	return scan(f.j, f.k, w)
}

// descend takes the best of the corners and tangents, or reports that it cannot
// account for both basins.
func (f *frontier) descend(w weights) (best point, ok bool) {
	best, least, bound0, bound1 := f.survey(w)
	for min(bound0, bound1) < least {
		var p point
		if bound0 <= bound1 {
			p, ok = f.basins[0].cheapest(w)
			bound0 = math.Inf(1)
		} else {
			p, ok = f.basins[1].cheapest(w.swapped())
			p, bound1 = p.swapped(), math.Inf(1)
		}
		if !ok {
			return point{}, false
		}
		if power := w.power(p); power < least {
			best, least = p, power
		}
	}
	return best, least < math.Inf(1)
}

// solveOnce returns the cheapest point of a pair that shares its frontier with no other.
func solveOnce(j, k demand, w weights) point {
	var f frontier
	f.reset(j, k)
	return f.cheapest(w)
}

// confirmed returns p if the closed form shows that it meets both targets, and
// otherwise the point of a scan, which always does.
func confirmed(j, k demand, w weights, p point) point {
	forJ, forK := newConstraint(j, k), newConstraint(k, j)
	if x, y := 1/p.j, 1/p.k; forJ.allows(x, y) && forK.allows(y, x) {
		return p
	}
	return scan(j, k, w)
}
