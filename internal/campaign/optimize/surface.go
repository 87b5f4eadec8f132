package optimize

import (
	"math"
	"slices"
)

// surface is a quadratic response surface about a centre, in units of a region's radii.
type surface struct {
	region
	coefficients []float64
	factor       []float64 // Cholesky's, of the inverse of their covariance
	misfit       float64   // about how far it is from the truth within the region, beyond the noise
}

// region is a box within the unit cube.
type region struct{ centre, radii []float64 }

func (r region) low(i int) float64  { return max(r.centre[i]-r.radii[i], 0) }
func (r region) high(i int) float64 { return min(r.centre[i]+r.radii[i], 1) }

// reach is 1 at the region's sides.
func (r region) reach(x []float64) (reach float64) {
	for i := range x {
		reach = max(reach, math.Abs(x[i]-r.centre[i])/r.radii[i])
	}
	return reach
}

func (r region) scaled(factor float64) region {
	radii := slices.Clone(r.radii)
	for i := range radii {
		radii[i] = float64(radii[i] * factor)
	}
	return region{r.centre, radii}
}

// surroundings are as far as a surface of the region is followed.
func (r region) surroundings() region { return r.scaled(1.5) }

// terms appends 1, then each coordinate, and then each product of two.
func (r region) terms(terms, x []float64) []float64 {
	terms = append(terms, 1)
	for i := range x {
		terms = append(terms, (x[i]-r.centre[i])/r.radii[i])
	}
	for i := range x {
		for j := range i + 1 {
			terms = append(terms, float64(terms[1+i]*terms[1+j]))
		}
	}
	return terms
}

const mostTerms = (MostDimensions + 1) * (MostDimensions + 2) / 2

func (s *surface) at(x []float64) (value float64) {
	var room [mostTerms]float64
	for i, term := range s.terms(room[:0], x) {
		value += float64(s.coefficients[i] * term)
	}
	return value
}

// stdError is that of the surface at a point. It grows quickly beyond the observations.
func (s *surface) stdError(x []float64) float64 {
	var room [mostTerms]float64
	terms, variance := s.terms(room[:0], x), 0.0
	for i := range terms {
		substitute(s.factor, terms, i)
		variance += float64(terms[i] * terms[i])
	}
	return math.Sqrt(variance)
}

// observation is a value with the variance that a surface may be expected to miss it by.
type observation struct {
	x               []float64
	value, variance float64
	noise           float64 // the part of that which is sampling error
}

// fit is weighted least squares. Where the observations leave a term open, it is drawn to 0.
func fit(r region, observations []observation) *surface {
	const slopeScale, bendScale = 20, 2 // the sizes of coefficients that take no evidence
	n := len(r.terms(nil, r.centre))
	normal, right := make([]float64, n*n), make([]float64, n)
	for i := range n {
		if normal[i*n+i] = 1.0 / (bendScale * bendScale); i <= len(r.centre) {
			normal[i*n+i] = 1.0 / (slopeScale * slopeScale)
		}
	}
	normal[0] = 1e-12
	for _, o := range observations {
		terms := r.terms(nil, o.x)
		for i, a := range terms {
			right[i] += a * o.value / o.variance
			for j, b := range terms[:i+1] {
				normal[i*n+j] += a * b / o.variance
			}
		}
	}
	s := &surface{region: r, coefficients: solveSymmetric(normal, right), factor: normal}
	excess, weights := 0.0, 0.0
	for _, o := range observations {
		if miss := o.value - s.at(o.x); r.reach(o.x) <= 1 {
			excess, weights = excess+(float64(miss*miss)-o.noise)/o.variance, weights+1/o.variance
		}
	}
	s.misfit = math.Sqrt(max(excess, 0) / max(weights, 1e-300))
	return s
}

// solveSymmetric takes the lower half of a positive definite matrix, and leaves its factor there. It is
// Cholesky's method, written out because gonum's kernels round differently on different processors.
func solveSymmetric(a, b []float64) []float64 {
	n := len(b)
	for i := range n {
		for j := range i + 1 {
			sum := a[i*n+j]
			for k := range j {
				sum -= float64(a[i*n+k] * a[j*n+k])
			}
			if j < i {
				a[i*n+j] = sum / a[j*n+j]
			} else {
				a[i*n+i] = math.Sqrt(max(sum, 1e-14*a[i*n+i]))
			}
		}
		substitute(a, b, i)
	}
	for i := n - 1; i >= 0; i-- {
		for k := i + 1; k < n; k++ {
			b[i] -= float64(a[k*n+i] * b[k])
		}
		b[i] /= a[i*n+i]
	}
	return b
}

// substitute solves row i of a lower triangular system in place, after the rows before it.
func substitute(lower, b []float64, i int) {
	row := lower[i*len(b):]
	for k := range i {
		b[i] -= float64(row[k] * b[k])
	}
	b[i] /= row[i]
}
