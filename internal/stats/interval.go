package stats

import "math"

// Interval is an estimate with its limits.
type Interval struct{ Value, Lower, Upper, StdError float64 }

// Margin is the longer arm of the interval.
func (v Interval) Margin() float64 { return max(v.Upper-v.Value, v.Value-v.Lower) }

// Interval gives the fit of a quantity that is never negative its limits at normal quantile z.
// up and down are the least steps by which an event that has not been seen would move it.
//
// It follows Fay and Feuer's gamma interval for weighted counts: the error is treated as a
// Poisson number of equal jumps, and the limit on the side of the jumps allows for one more
// than were seen. With many events that is Student's interval. With none it is the exact
// Poisson bound.
func (f Fit) Interval(z, down, up float64) Interval {
	t := z
	if f.Variance > 0 {
		t = float64(studentQuantile(z, f.effectiveFreedom()) * math.Sqrt(f.Earliness*(1+float64(f.Caution*f.varianceError()))))
	}
	v := Interval{Value: f.Value, StdError: f.StdError()}
	// The size of a step is known, so it needs no allowance for doubt in the variance.
	v.Upper = f.Value + max(skewedArm(f.Variance, max(f.Jump, 0), t), skewedArm(float64(f.Variance*(t/z)*(t/z)), up, z))
	v.Lower = min(gammaQuantile(f.Value, f.Variance, -t), f.Value-Unseen(z, down))
	if f.Jump < 0 {
		v.Lower = min(v.Lower, f.Value-skewedArm(f.Variance, -f.Jump, t))
	}
	v.Lower = max(v.Lower, 0)
	return v
}

// Unseen is the most that events of that size can add up to when none was seen.
func Unseen(z, size float64) float64 { return skewedArm(0, size, z) }

// effectiveFreedom is that of the variance, which heavy tails lower. It is
// halved, since a run that stops on a narrow interval favours a low variance.
func (f Fit) effectiveFreedom() float64 {
	const least = 8 // under this it is the allowance for jumps that widens the interval
	n := f.freedom + 1
	byKurtosis := 2 / max(1/f.SpreadOver-1/n, 2/n)
	return min(f.freedom, max(byKurtosis/2, least))
}

// varianceError is the relative standard error of the variance. It is capped, since
// with few events it is the allowance for jumps that widens the interval.
func (f Fit) varianceError() float64 {
	const most = 0.25
	return min(math.Sqrt(max(1/f.SpreadOver-1/(f.freedom+1), 0)), most)
}

// skewedArm is the distance from the value to the limit on the side of the jumps.
func skewedArm(variance, jump, t float64) float64 {
	if float64(jump*jump) <= 1e-12*variance {
		return float64(t * math.Sqrt(variance))
	}
	events := variance / jump / jump
	return float64(jump * (gammaQuantile(events+1, events+1, t) - events))
}

// Times scales the interval.
func (v Interval) Times(factor float64) Interval {
	return Interval{v.Value * factor, v.Lower * factor, v.Upper * factor, v.StdError * factor}
}

// AtMost clips the interval to a limit that is certain. A value that chance took past
// it keeps its lower arm.
func (v Interval) AtMost(limit float64) Interval {
	if v.Value > limit {
		v.Value, v.Lower = limit, max(limit-(v.Value-v.Lower), 0)
	}
	v.Upper = min(v.Upper, limit)
	return v
}

// PoissonAgrees reports whether a count lies within that many deviations of its expectation.
func PoissonAgrees(count, expected, deviations float64) bool {
	return expected >= gammaQuantile(count, count, -deviations) && expected <= gammaQuantile(count+1, count+1, deviations)
}
