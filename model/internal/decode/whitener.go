package decode

import "math"

// whitener holds the Cholesky factor L of a covariance R = I + Σ hhᴴ. Complex numbers are pairs of
// floats, whose products are rounded alike on every processor.
type whitener struct {
	size   int       // of a vector
	factor []float64 // by columns
}

func newWhitener(antennas int) whitener {
	return whitener{2 * antennas, make([]float64, 2*antennas*antennas)}
}

// column returns L's from its diagonal down, which is at that place of a vector.
func (w *whitener) column(k int) []float64 { return w.factor[k/2*w.size:][k:w.size] }

func (w *whitener) reset() {
	clear(w.factor)
	for k := 0; k < w.size; k += 2 {
		w.column(k)[0] = 1
	}
}

// add adds hhᴴ by Givens rotations, which stay accurate however strong h is. It destroys h.
func (w *whitener) add(h []float64) {
	for k := 0; k < w.size; k += 2 {
		l, rest := w.column(k), h[k:w.size]
		diagonal := math.Sqrt(float64(l[0]*l[0]) + float64(rest[0]*rest[0]) + float64(rest[1]*rest[1]))
		cos, re, im := l[0]/diagonal, rest[0]/diagonal, rest[1]/diagonal
		l[0] = diagonal
		for i := 2; i+1 < len(l); i += 2 {
			a, b, x, y := l[i], l[i+1], rest[i], rest[i+1]
			l[i], l[i+1] = float64(cos*a)+float64(re*x)+float64(im*y), float64(cos*b)+float64(re*y)-float64(im*x)
			rest[i], rest[i+1] = float64(cos*x)-float64(re*a)+float64(im*b), float64(cos*y)-float64(re*b)-float64(im*a)
		}
	}
}

// whitenedNorm returns hᴴR⁻¹h = |L⁻¹h|². It destroys h.
func (w *whitener) whitenedNorm(h []float64) (norm float64) {
	for k := 0; k < w.size; k += 2 {
		l, rest := w.column(k), h[k:w.size]
		re, im := rest[0]/l[0], rest[1]/l[0]
		norm += float64(re*re) + float64(im*im)
		for i := 2; i+1 < len(l); i += 2 {
			rest[i] -= float64(l[i]*re) - float64(l[i+1]*im)
			rest[i+1] -= float64(l[i]*im) + float64(l[i+1]*re)
		}
	}
	return norm
}
