package blocklength

import (
	"math"

	"github.com/fivenines/fivenines/internal/base/portable"
)

const (
	tailSteps = 32 // table entries for each unit of t
	// TailEnd is where the table ends, and the tail is under 1e-32.
	TailEnd = 12
	// InverseRoot2Pi is the normal density at 0.
	InverseRoot2Pi = 1 / (math.Sqrt2 * math.SqrtPi)
)

// tailSeries[i] is the Taylor series of Q about the middle of step i. The
// derivatives of Q are the density times Hermite polynomials.
var tailSeries = func() (table [tailSteps * TailEnd][8]float64) {
	for i := range table {
		t := (float64(i) + 0.5) / tailSteps
		tail, density := slowTail(t)
		table[i][0] = tail
		previous, hermite, factor := 0.0, 1.0, density
		for n := 1; n < len(table[i]); n++ {
			factor /= -float64(n)
			table[i][n] = factor * hermite
			previous, hermite = hermite, float64(t*hermite)-float64(float64(n-1)*previous)
		}
	}
	return table
}()

// slowTail returns Q(t) and the normal density for t ≥ 0, by the power series
// near 0 and by Laplace's continued fraction beyond.
func slowTail(t float64) (tail, density float64) {
	density = InverseRoot2Pi * portable.Exp(float64(-0.5*t*t))
	if t < 2.5 {
		sum := 1.0
		for n := 81.0; n > 1; n -= 2 {
			sum = 1 + sum*t*t/n
		}
		return 0.5 - float64(density*t*sum), density
	}
	fraction := t
	for n := 6 + int(200/t); n > 0; n-- {
		fraction = t + float64(n)/fraction
	}
	return density / fraction, density
}

// NormalTail returns Q(t) for t ≥ 0 to a relative 1e-10, and the normal density
// to 1e-4, which is enough for Newton steps.
func NormalTail(t float64) (tail, density float64) {
	if !(t < TailEnd) {
		return slowTail(t)
	}
	i := int(t * tailSteps)
	c := &tailSeries[i]
	d := t - float64((float64(i)+0.5)*(1.0/tailSteps))
	d2 := d * d
	low := c[0] + float64(d*c[1]) + float64(d2*(c[2]+float64(d*c[3])))
	high := c[4] + float64(d*c[5]) + float64(d2*(c[6]+float64(d*c[7])))
	slope := c[1] + float64(2*d*c[2]) + float64(d2*(float64(3*c[3])+float64(4*d*c[4])))
	return low + float64(d2*d2*high), -slope
}

// UpperTail returns Q(t) for any t.
func UpperTail(t float64) float64 {
	tail, _ := NormalTail(math.Abs(max(t, 1-TailEnd)))
	return float64(math.Float64bits(t)>>63) + math.Copysign(tail, t)
}
