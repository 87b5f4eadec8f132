// Package curve is a code's block error rate B against the SINR, on a channel with no fading.
package curve

import (
	"math"
	"sort"

	"github.com/fivenines/fivenines/internal/base/portable"
	"github.com/fivenines/fivenines/model/internal/blocklength"
)

// Never is a threshold that no SINR reaches.
const Never = 1e150

// Curve gives packets their hidden thresholds T, with P(T > x) = B(x). It never changes.
type Curve struct {
	// LastRow is the error rate under which the curve is extrapolated; 0 if it is a formula.
	LastRow float64

	floor  float64
	invert func(errorRate float64) (sinr float64)
	// table has the error rates under a half, and then those over it by their distance from 1.
	table [2][octaves << stepBits]segment
}

// segment is T over a narrow range of error rates, as a parabola. It is NaN where that would not do.
type segment struct{ start, rise, bend float64 }

func (s segment) at(within float64) float64 {
	return s.start + float64(within*(s.rise+float64(within*s.bend)))
}

const (
	stepBits, octaves = 6, 12
	stepShift         = 52 - stepBits
	firstSegment      = (1022 - octaves) << stepBits
)

// FromRows takes rising SINRs, and positive error rates that never rise and fall somewhere.
func FromRows(snrDB, errorRates []float64, floor float64) *Curve {
	logs, last, slope := make([]float64, len(errorRates)), len(errorRates)-1, 0.0
	for i, rate := range errorRates {
		if logs[i] = portable.Log(rate); i > 0 && logs[i] < logs[i-1] {
			slope = (snrDB[i] - snrDB[i-1]) / (logs[i] - logs[i-1])
		}
	}
	return tabulate(&Curve{LastRow: errorRates[last], floor: floor, invert: func(rate float64) float64 {
		log := portable.Log(rate)
		dB := snrDB[0]
		switch row := sort.Search(len(logs), func(i int) bool { return logs[i] <= log }); {
		case row > last:
			dB = snrDB[last] + float64(slope*(log-logs[last]))
		case row > 0:
			dB = snrDB[row] + float64((snrDB[row-1]-snrDB[row])*((log-logs[row])/(logs[row-1]-logs[row])))
		}
		return min(portable.FromDecibels(min(dB, 2000)), Never)
	}})
}

// Normal is the normal approximation for a block of that many symbols, at that rate.
func Normal(symbols int, rate, floor float64) *Curve {
	return tabulate(&Curve{floor: floor, invert: func(errorRate float64) float64 {
		// With y = ln(1 + x) this is (y − R ln 2)/√(1 − e^−2y) = t/√n, whose left side rises.
		needed, wanted := float64(rate*math.Ln2), blocklength.MarginFor(errorRate)/math.Sqrt(float64(symbols))
		low, high := 0.0, needed+max(wanted, 0)
		y := high
		for range 100 {
			spread := -portable.Expm1(-2 * y)
			deviation := math.Sqrt(spread)
			surplus := y - needed - float64(wanted*deviation)
			if math.Abs(surplus) < 1e-13*needed {
				break
			}
			if surplus > 0 {
				high = y
			} else {
				low = y
			}
			if y -= surplus / (1 - wanted*(1-spread)/deviation); !(y > low && y < high) {
				y = (low + high) / 2
			}
		}
		return portable.Expm1(y)
	}})
}

func tabulate(c *Curve) *Curve {
	const tolerance = 1e-6
	for half := range c.table {
		at := func(quarterSteps int) float64 {
			return c.Exactly(math.Abs(float64(half) - math.Float64frombits(uint64(4*firstSegment+quarterSteps)<<(stepShift-2))))
		}
		for i := range c.table[half] {
			start, middle, end := at(4*i), at(4*i+2), at(4*i+4)
			bend := float64(2 * (start + end - middle - middle))
			s := segment{start, end - start - bend, bend}
			if max(math.Abs(s.at(0.25)-at(4*i+1)), math.Abs(s.at(0.75)-at(4*i+3))) > tolerance/2*middle {
				s.start = math.NaN()
			}
			c.table[half][i] = s
		}
	}
	return c
}

// Exactly is the least SINR at which B is at most that error rate, or [Never].
func (c *Curve) Exactly(errorRate float64) float64 {
	if errorRate < c.floor {
		return Never
	}
	return c.invert(errorRate)
}

// Threshold is Exactly to within a millionth, and faster.
func (c *Curve) Threshold(errorRate float64) float64 {
	bits, table := min(math.Float64bits(errorRate), math.Float64bits(1-errorRate)), &c.table[math.Float64bits(0.5-errorRate)>>63]
	if i := bits>>stepShift - firstSegment; i < uint64(len(table)) && !math.IsNaN(table[i].start) {
		return table[i].at(float64(float64(int64(bits&(1<<stepShift-1))) * (1.0 / (1 << stepShift))))
	}
	return c.Exactly(errorRate)
}
