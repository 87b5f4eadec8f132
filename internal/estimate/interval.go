package estimate

import "math"

// interval is an estimate with its limits.
type interval struct {
	value, lower, upper float64
	stdError            float64
	method              string
	doubt               string // why it cannot count as converged; may be empty
	// About how much of the margin is owed to rare congestion, which splitting
	// would measure.
	congestion float64
}

// margin is the longer arm of the interval.
func (v interval) margin() float64 { return max(v.upper-v.value, v.value-v.lower) }

// bound gives a fit its limits at normal quantile z. leastStep is the smallest
// move, in units of the ratio's top, that an event not yet seen would cause.
//
// It follows Fay and Feuer's gamma interval for weighted counts: the error is
// treated as a Poisson number of equal jumps, and the limit on the side of the
// jumps allows for one more than were seen. With many events that is Student's
// interval. With none it is the exact Poisson bound.
func (f fit) bound(z, leastStep float64) interval {
	t := z
	if f.variance > 0 {
		t = studentQuantile(z, f.effectiveFreedom())
	}
	least := leastStep / f.bottom
	v := interval{value: f.value, stdError: f.stdError()}
	v.upper = f.value + skewedArm(f.variance, max(f.jump, least), t)
	v.lower = gammaQuantile(f.value, f.variance, -t)
	if f.jump < 0 {
		v.lower = min(v.lower, max(f.value-skewedArm(f.variance, -f.jump, t), 0))
	}
	return v
}

// effectiveFreedom is that of the variance, which heavy tails lower. It is
// halved, since a run that stops on a narrow interval favours a low variance.
func (f fit) effectiveFreedom() float64 {
	const least = 8 // under this it is the allowance for jumps that widens the interval
	n := f.freedom + 1
	byKurtosis := 2 / max(1/f.spreadOver-1/n, 2/n)
	return min(f.freedom, max(byKurtosis/2, least))
}

// skewedArm is the distance from the value to the limit on the side of the jumps.
func skewedArm(variance, jump, t float64) float64 {
	if float64(jump*jump) <= 1e-12*variance {
		return float64(t * math.Sqrt(variance))
	}
	events := variance / (jump * jump)
	return float64(jump * (gammaQuantile(events+1, events+1, t) - events))
}

// sum is the interval of a sum of estimates. The arms add in quadrature, as the
// parts rest on different events (Zou and Donner's method of variance recovery).
func sum(parts ...interval) (total interval) {
	var below, above, variance float64
	for _, p := range parts {
		total.value += p.value
		total.congestion += p.congestion
		below += float64((p.value - p.lower) * (p.value - p.lower))
		above += float64((p.upper - p.value) * (p.upper - p.value))
		variance += float64(p.stdError * p.stdError)
		if total.doubt == "" {
			total.doubt = p.doubt
		}
	}
	total.lower, total.upper = max(total.value-math.Sqrt(below), 0), total.value+math.Sqrt(above)
	total.stdError = math.Sqrt(variance)
	return total
}

func (v interval) times(factor float64) interval {
	v.value, v.lower, v.upper = v.value*factor, v.lower*factor, v.upper*factor
	v.stdError, v.congestion = v.stdError*factor, v.congestion*factor
	return v
}

// atMost clips the interval to a limit that is certain.
func (v interval) atMost(limit float64) interval {
	v.value, v.lower, v.upper = min(v.value, limit), min(v.lower, limit), min(v.upper, limit)
	v.congestion = min(v.congestion, v.upper-v.value)
	return v
}
