// Package stats estimates ratios of means from independent batches, and gives them
// intervals. It imports nothing of the model.
package stats

import "math"

// MostBatches bounds a sample. With this many, the uncertainty of the variance widens an
// interval by under 2%.
const MostBatches = 128

// Sample has, for each batch, the top and the bottom of a ratio.
type Sample struct {
	Top, Bottom []float64
	Size        []float64 // in proportion to which a batch's variance grows
	// Controls are sums with a mean of 0 that may explain some of the spread. The first
	// Trusted of them are known to, and need not prove it.
	Controls [][]float64
	Trusted  int
}

// Fit is a ratio's estimate and the shape of its error.
type Fit struct {
	Value, Variance float64
	Bottom          float64 // its total
	// Jump is the typical step, up or (if negative) down, by which one more of the events
	// that make the variance would move the value: the third cumulant over the second.
	Jump float64
	// SpreadOver is the effective number of batches that make the variance.
	SpreadOver float64
	Controlled bool // by a trusted control
	// The variance is taken to be too low by the factor Earliness, and then by Caution of its
	// own standard errors.
	Earliness, Caution float64

	freedom float64   // degrees of freedom of the variance
	slopes  []float64 // of the controls that were regressed out
	excess  []float64 // their totals
}

// Fit returns the ratio estimate, with the sandwich variance, which holds for batches of
// unequal size. The total of Bottom must be positive.
func (s Sample) Fit() Fit {
	f := Fit{Bottom: total(s.Bottom), freedom: float64(len(s.Top) - 1), Earliness: 1}
	f.Value = total(s.Top) / f.Bottom
	errors := make([]float64, len(s.Top))
	for i := range errors {
		errors[i] = s.Top[i] - float64(f.Value*s.Bottom[i])
	}
	s.regress(errors, &f)

	var second, third, fourth float64
	for _, e := range errors {
		if f.Value != 0 {
			e /= f.Value * f.Bottom // relative, so that its fourth power stays in range
		}
		square := float64(e * e)
		second, third, fourth = second+square, third+float64(square*e), fourth+float64(square*square)
	}
	n := float64(len(errors))
	f.SpreadOver = n
	if fourth > 0 && f.freedom > 0 {
		f.Variance = second * f.Value * f.Value * n / (n - 1)
		f.Jump = third / second * f.Value
		f.SpreadOver = second * second / fourth
	}
	return f
}

func total(values []float64) (sum float64) {
	for _, x := range values {
		sum += x
	}
	return sum
}

// Errors returns each batch's part in the relative error of a fit, where the sample is the
// fit's own, cut into other batches.
func (f Fit) Errors(s Sample) []float32 {
	errors, mean := make([]float32, len(s.Top)), total(s.Top)/f.Bottom
	for i := range errors {
		e := s.Top[i] - float64(mean*s.Bottom[i])
		for k, slope := range f.slopes {
			e -= float64(slope * (s.Controls[k][i] - float64(f.excess[k]/f.Bottom*s.Bottom[i])))
		}
		errors[i] = float32(e / (f.Value * f.Bottom))
	}
	return errors
}

// Events is how many independent, equal events would give this relative error. It says that
// there were that many, and nothing of those that have not been seen.
func (f Fit) Events() float64 {
	if f.Value <= 0 {
		return 0
	}
	return f.Value * f.Value / f.Variance
}

// Grown is the fit to expect from that many times the data.
func (f Fit) Grown(factor float64) Fit {
	f.Variance, f.Jump, f.Bottom = f.Variance/factor, f.Jump/factor, f.Bottom*factor
	if factor > 1 {
		f.freedom = min(f.freedom*factor, MostBatches)
		f.SpreadOver = min(f.SpreadOver*factor, MostBatches/3)
	}
	return f
}

// StdError is the square root of the variance.
func (f Fit) StdError() float64 { return math.Sqrt(f.Variance) }

// RestsOnAHandful reports whether a few large values make both the variance and a
// noticeable error, which hints at larger ones unseen.
func (f Fit) RestsOnAHandful() bool {
	const handful, negligibleError = 3, 0.01
	return f.SpreadOver < handful && f.Jump > 0 && f.StdError() > negligibleError*f.Value
}
