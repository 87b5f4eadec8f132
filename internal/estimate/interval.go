package estimate

import "math"

// interval is an estimate with its limits.
type interval struct {
	value, lower, upper float64
	stdError            float64
	method              string
	doubt               string // why it cannot count as converged; may be empty
	// The doubt is not only that the truth may be higher, so no verdict can stand.
	blind bool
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
		t = float64(studentQuantile(z, f.effectiveFreedom()) * math.Sqrt(f.earliness*(1+float64(f.caution*f.varianceError()))))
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

// mean is for a metric whose events are not all of one size, so that a few large
// ones hint at larger ones unseen.
func (f fit) mean(z, leastStep float64, method string) interval {
	const handful, negligibleError = 3, 0.01
	v := f.bound(z, leastStep)
	v.method = method
	if f.controlled {
		v.method += "+control_variate"
	}
	if f.spreadOver < handful && f.jump > 0 && f.stdError() > negligibleError*f.value {
		v.doubt = "rests on a handful of replications; the true mean may be higher"
	}
	return v
}

// count is for events of bounded size, whose interval holds however few were seen.
// The size of a burst is assumed at first, and left to the data as they grow.
func (f fit) count(z, burst float64) interval {
	const telling = 30 // bursts
	v := f.bound(z, max(burst*min(telling/f.events(), 1), 1))
	v.method = "count"
	if f.value > 0.5 { // then it is the exceptions that may not have been seen
		v = v.orLess(f, z, burst)
	}
	return v
}

// orLess leaves room below for unseen events that would each take that step off
// the ratio's top.
func (v interval) orLess(f fit, z, step float64) interval {
	v.lower = max(min(v.lower, f.value-unseen(z, step/f.bottom)), 0)
	return v
}

// unseen is the most that events of that size can add up to when none was seen.
func unseen(z, size float64) float64 { return skewedArm(0, size, z) }

// effectiveFreedom is that of the variance, which heavy tails lower. It is
// halved, since a run that stops on a narrow interval favours a low variance.
func (f fit) effectiveFreedom() float64 {
	const least = 8 // under this it is the allowance for jumps that widens the interval
	n := f.freedom + 1
	byKurtosis := 2 / max(1/f.spreadOver-1/n, 2/n)
	return min(f.freedom, max(byKurtosis/2, least))
}

// varianceError is the relative standard error of the variance. It is capped, since
// with few events it is the allowance for jumps that widens the interval.
func (f fit) varianceError() float64 {
	const most = 0.25
	return min(math.Sqrt(max(1/f.spreadOver-1/(f.freedom+1), 0)), most)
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
	v.stdError *= factor
	return v
}

// atMost clips the interval to a limit that is certain. A value that chance took past
// it keeps its lower arm.
func (v interval) atMost(limit float64) interval {
	if v.value > limit {
		v.value, v.lower = limit, max(limit-(v.value-v.lower), 0)
	}
	v.upper = min(v.upper, limit)
	return v
}
