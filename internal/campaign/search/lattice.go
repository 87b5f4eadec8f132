package search

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/fivenines/fivenines/sweep"
)

// lattice numbers the values that a search may probe: the ends of the range, and
// between them the multiples of a decimal step of at most half the tolerance.
// Where a range spans many decades, its low end has ten values a decade instead,
// since "between 1e-9 and 1e-3" is within the tolerance but no answer.
type lattice struct {
	digit, exponent int // the step is digit × 10^exponent
	first, last     int64
	low, high       float64
	span            int64     // how many steps fit in the tolerance
	fine            []float64 // the values under position fineBelow, rising
}

// Under this many steps, neighbours in a decade are at most a step apart.
const fineBelow = 4

var decade = []int64{10, 12, 15, 20, 25, 30, 40, 50, 60, 80}

// finestRelativeStep keeps neighbouring values distinct in a float64.
const finestRelativeStep = 1e-13

func newLattice(f sweep.Find) lattice {
	widest := max(f.Tolerance/2, finestRelativeStep*max(math.Abs(f.Low), math.Abs(f.High)))
	if f.Integer {
		widest = max(widest, 1)
	}
	widest = min(widest, f.High-f.Low)
	l := lattice{low: f.Low, high: f.High}
	l.digit, l.exponent = leadingDigit(widest)
	switch {
	case l.digit >= 5:
		l.digit = 5
	case l.digit >= 2:
		l.digit = 2
	default:
		l.digit = 1
	}
	step := l.multiple(1)
	l.first, l.last = int64(math.Round(f.Low/step)), int64(math.Round(f.High/step))
	if l.multiple(l.first) > f.Low {
		l.first--
	}
	if l.multiple(l.last) < f.High {
		l.last++
	}
	if 0 < f.Low && f.Low < step && l.last > fineBelow && !f.Integer {
		l.fine = decadesBetween(f.Low, l.multiple(fineBelow))
		l.first = fineBelow - int64(len(l.fine)) - 1
	}
	l.span = max(1, int64(min(f.Tolerance/step, float64(l.last-l.first))+1e-9))
	return l
}

func decadesBetween(low, high float64) (values []float64) {
	for _, exponent := leadingDigit(low); ; exponent++ {
		for _, digits := range decade {
			x := decimal(digits, exponent-1)
			if x >= high {
				return values
			}
			if x > low {
				values = append(values, x)
			}
		}
	}
}

// multiple returns k steps, as the number that a user would have typed.
func (l lattice) multiple(k int64) float64 { return decimal(k*int64(l.digit), l.exponent) }

// decimal returns the float64 nearest to digits × 10^exponent.
func decimal(digits int64, exponent int) float64 {
	x, _ := strconv.ParseFloat(fmt.Sprintf("%de%d", digits, exponent), 64)
	return x
}

// leadingDigit rounds a positive x down to digit × 10^exponent, forgiving the
// last few bits.
func leadingDigit(x float64) (digit, exponent int) {
	digits, power, _ := strings.Cut(strconv.FormatFloat(x, 'e', 9, 64), "e")
	exponent, _ = strconv.Atoi(power)
	return int(digits[0] - '0'), exponent
}

func (l lattice) value(k int64) float64 {
	switch {
	case k == l.first:
		return l.low
	case k == l.last:
		return l.high
	case l.fine != nil && k < fineBelow:
		return l.fine[k-l.first-1]
	}
	return l.multiple(k)
}

// between returns the position with the roundest value near the given
// thousandths of the way from a to b, which must be at least two steps apart.
func (l lattice) between(a, b, thousandths int64) int64 {
	ideal := a + nearest((b-a)*thousandths, 1000)/1000
	ideal = min(max(ideal, min(a, b)+1), max(a, b)-1)
	slack := abs(b-a) / 16
	roundest := ideal
	for power := int64(1); power <= abs(b-a)*int64(l.digit); power *= 10 {
		for _, grain := range []int64{power, 5 * power} {
			if grain%int64(l.digit) != 0 {
				continue
			}
			if k := nearest(ideal, grain/int64(l.digit)); abs(k-ideal) <= slack {
				roundest = k
			}
		}
	}
	return roundest
}

func nearest(k, multipleOf int64) int64 {
	if k < 0 {
		return -nearest(-k, multipleOf)
	}
	return (k + multipleOf/2) / multipleOf * multipleOf
}

func abs(k int64) int64 { return max(k, -k) }
