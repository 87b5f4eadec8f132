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
	if forJ.slack < 0 {
		first.findEnd(k.target)
		second.findEnd(j.target)
		return
	}
	// Without an error floor the constraints cross once, and the basins share that corner.
	if j.limit > k.limit {
		first, second = second, first
	}
	if x, y, at, ok := first.findCorner(); ok {
		first.endAtCorner(x, y, at.kx, at.ky)
		second.endAtCorner(y, x, at.jy, at.jx)
	}
}

func (b *basin) findEnd(target float64) {
	if b.endAtFloor(target) && b.strong.limit >= b.weak.limit {
		return
	}
	b.tryCorner()
}

func (b *basin) tryCorner() bool {
	x, y, at, ok := b.findCorner()
	if !ok || b.end > 0 && x > b.end*y {
		return false
	}
	b.endAtCorner(x, y, at.kx, at.ky)
	return true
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
	least := math.Inf(1)
	views := [2]weights{w, {w.k, w.j}}
	bounds := [2]float64{least, least}
	offer := func(side int, p point) {
		if power := views[side].power(p); power < least {
			best, least = p, power
			if side == 1 {
				best = p.swapped()
			}
		}
	}
	for side := range f.basins {
		b, w := &f.basins[side], views[side]
		if b.end == 0 {
			return point{}, false
		}
		if b.hasCorner {
			offer(side, b.corner)
			if w.j >= b.cornerWins*w.k {
				continue
			}
		}
		bounds[side] = b.relaxed.leastPower(w)
	}
	side := 0
	if bounds[1] < bounds[0] {
		side = 1
	}
	for range f.basins {
		if !(bounds[side] < least) {
			break
		}
		p, ok := f.basins[side].cheapest(views[side])
		if !ok {
			return point{}, false
		}
		offer(side, p)
		side = 1 - side
	}
	return best, least < math.Inf(1)
}

func (b *basin) cheapest(w weights) (point, bool) {
	p, outcome := b.findTangent(w)
	if b.hasCorner {
		if outcome == found {
			if p.k > b.end*p.j {
				return b.corner, true
			}
			return p, true
		}
		return b.corner, outcome == beyondEnd && w.j >= b.cornerHolds*w.k
	}
	if outcome != found {
		return point{}, false
	}
	if b.strong.allows(1/p.j, 1/p.k) {
		return p, true
	}
	if !b.tryCorner() || p.k < b.end*p.j {
		return point{}, false
	}
	return b.corner, true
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
