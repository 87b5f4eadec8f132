package figure

import "math"

// extent is a range of positions.
type extent struct{ low, high float64 }

func noExtent() extent { return extent{math.Inf(1), math.Inf(-1)} }

func (e extent) empty() bool   { return e.low > e.high }
func (e extent) span() float64 { return max(e.high-e.low, 0) }

func (e *extent) include(position float64) {
	if finite(position) {
		e.low, e.high = min(e.low, position), max(e.high, position)
	}
}

func (f Figure) xExtent() extent {
	e := noExtent()
	f.eachDrawable(func(p Point) {
		if e.include(f.X.position(p.X)); p.Across != nil && p.Kind == Converged {
			e.include(f.X.position(p.Across[0]))
			e.include(f.X.position(p.Across[1]))
		}
	})
	return e
}

// yExtent covers every estimate, limit and arrow, and the intervals as far as
// they do not squeeze the rest.
func (f Figure) yExtent() extent {
	values := noExtent()
	f.eachDrawable(func(p Point) { values.include(f.Y.position(p.Y)) })
	reach := values.span() / 4
	if f.Y.Log {
		reach = max(reach/2, 1)
	}
	e := values
	f.eachDrawable(func(p Point) {
		for _, end := range []float64{f.Y.position(p.Low), f.Y.position(p.High)} {
			if p.isBound() || !finite(end) {
				continue
			}
			if f.Y.Log || p.Kind == Unconverged && reach > 0 {
				end = min(max(end, values.low-reach), values.high+reach)
			}
			e.include(end)
		}
	})
	for _, limit := range f.Limits {
		e.include(f.Y.position(limit))
	}
	arrow := e.span() * 0.06
	f.eachDrawable(func(p Point) {
		if y := f.Y.position(p.Y); p.Kind == AtMost && f.Y.Log {
			e.include(y - max(arrow, 0.5))
			e.include(y + 0.2)
		} else if p.isBound() {
			e.include(y + arrow*p.direction())
		}
	})
	return e
}
