package pairpower

import "math"

// A basin is the part of the feasible set's boundary where packet j is strong
// (rate x) and k is weak (rate y). From x = 0 the boundary follows k's
// constraint, the arc, until j's constraint cuts it at a corner or an error
// floor ends it. The cheapest point is the corner or a tangent to the arc.
type basin struct {
	strong, weak constraint
	// end is the ratio x/y at which the arc ends, or 0 if that was not found.
	end float64
	// relaxed allows all that the arc allows, so its least power is a lower bound.
	relaxed hyperbola

	corner    point
	hasCorner bool
	// The corner is a local minimum once w.j/w.k reaches cornerHolds, and beats
	// the whole arc once it reaches cornerWins.
	cornerHolds, cornerWins float64
}

func (b *basin) reset(strong, weak *constraint) {
	b.strong, b.weak, b.end, b.hasCorner = *strong, *weak, 0, false
}

// findEnd ends the arc of a pair that has an error floor; target is the weak packet's.
func (b *basin) findEnd(target float64) {
	// A strong packet with the laxer target seldom binds, so its corner is left to cheapest.
	if b.endAtFloor(target) && b.strong.limit >= b.weak.limit {
		return
	}
	if c, ok := b.findCorner(); ok && (b.end == 0 || c.x <= b.end*c.y) {
		b.endAtCorner(c)
	}
}

// endAtFloor ends the arc where the weak packet's error floor reaches its
// target, and reports whether there is such a place.
func (b *basin) endAtFloor(target float64) bool {
	c := &b.weak
	// The lesser root of −slack·r = target·(1 + own·r)(other + r).
	half := float64((-c.Slack/target - (2 - c.Slack)) / 2)
	discriminant := float64(half*half) - (1 - c.Slack)
	if !(half > 0 && discriminant > 0) {
		return false
	}
	b.end = c.Other / (half + math.Sqrt(discriminant))
	// Each term of the constraint is at its least, for each unit of x, at the end.
	saturation := (1 + float64(c.Own*b.end)) * (1 + float64((1+c.Own)*b.end*c.limit))
	b.relaxed = hyperbola{(1 + c.Own) / saturation, target / b.end, c.limit}
	return true
}

// endAtCorner ends the arc at a crossing. Interference saturates as x grows, so
// the hyperbola through both ends of the arc relaxes it.
func (b *basin) endAtCorner(at crossing) {
	c := &b.weak
	b.corner, b.hasCorner, b.end = point{1 / at.x, 1 / at.y}, true, at.x/at.y
	// Next to an error floor, the margin would pass for a large noise term.
	blocked := max(float64(c.limit*(1-at.margin))-at.y, 0)
	floor := min(blocked, c.Floor(b.end))
	b.relaxed = hyperbola{(blocked - floor) * b.corner.j, floor / b.end, c.limit}
	b.cornerHolds, b.cornerWins = math.Inf(1), math.Inf(1)
	if at.ky > 0 {
		b.cornerHolds = b.end * at.kx / at.ky
	}
	if at.y > floor {
		b.cornerWins = max(b.cornerHolds, b.end*blocked/(at.y-floor))
	}
}

// survey returns the corner's power, and a lower bound for any cheaper point of
// the basin. Each is +Inf if there is no such point.
func (b *basin) survey(w weights) (corner, bound float64) {
	corner = math.Inf(1)
	if b.hasCorner {
		corner = w.power(b.corner)
		if w.j >= b.cornerWins*w.k {
			return corner, math.Inf(1)
		}
	} else if b.end == 0 {
		return corner, 0
	}
	return corner, b.relaxed.leastPower(w)
}

// cheapest returns the basin's tangent or corner. It reports failure unless it
// finds a local minimum that meets both constraints.
func (b *basin) cheapest(w weights) (p point, ok bool) {
	if b.end == 0 {
		return point{}, false
	}
	cornerHolds := b.hasCorner && w.j >= b.cornerHolds*w.k
	p, outcome := b.findTangent(w, cornerHolds)
	switch {
	case outcome != found:
		return b.corner, outcome == noTangent && cornerHolds
	case b.hasCorner && p.k > b.end*p.j:
		return b.corner, true
	case b.hasCorner || b.strong.allows(1/p.j, 1/p.k):
		return p, true
	}
	c, ok := b.findCorner()
	return point{1 / c.x, 1 / c.y}, ok && c.x*p.j <= c.y*p.k
}
